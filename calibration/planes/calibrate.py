"""From a view of a corner to the camera's pose on the field, with the evidence."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

from calibration.planes.corners import (
    Corner,
    angles_deg,
    check_corner,
    choose_corner,
    find_corners,
    find_walls,
)
from calibration.planes.faces import choose_floor, find_faces
from calibration.planes.fit import CornerFit, fit_corner
from calibration.planes.hirai import fit_largest_planes
from calibration.planes.patches import Patches
from calibration.planes.stacking import stack_depths
from vision_core import Camera, Image, InputError, backproject
from vision_core.arrays import Array, Floats
from vision_core.poses import invert, make_pose

MIN_POINTS, MAX_POINTS = 2000, 400_000  # of more, an even sample is used
MIN_PATCHES = 100
NOISY, COARSER = 0.35, 1.6  # a view whose patches are this rough gets larger ones
PLAUSIBLE_RANGE_M = (0.35, 8.0)  # of the median point
PLAUSIBLE_HEIGHT_M = (0.15, 4.0)
MAX_THICKNESS_M, MAX_OFFSET_M = 0.3, 100.0
SMALL_FLOOR_M2, ROUGH_MM = 0.5, 10.0


class Method(str, Enum):
    joint = "joint"
    hirai = "hirai"


@dataclass(frozen=True)
class Placement:
    """Where the corner is on the field.

    quadrant: in which the camera stands, as seen from the corner: 1 is +x +y, 2 is -x +y.
    offset_m: the field's (x, y) at which the boards' middle planes cross.
    thickness_m: the boards'. The camera sees their faces, which are half of it nearer.
    """

    quadrant: int = 1
    offset_m: tuple[float, float] = (0.0, 0.0)
    thickness_m: float = 0.0

    def __post_init__(self) -> None:
        if self.quadrant not in (1, 2, 3, 4):
            raise InputError(f"the quadrant is 1, 2, 3 or 4, not {self.quadrant}")
        if not 0 <= self.thickness_m <= MAX_THICKNESS_M:
            raise InputError(
                f"the boards' thickness is {self.thickness_m:g}; "
                f"give it in metres, from 0 to {MAX_THICKNESS_M:g}"
            )

    @property
    def world_from_corner(self) -> Floats:
        turn = Rotation.from_euler("z", 90 * (self.quadrant - 1), degrees=True).as_matrix().round()
        return make_pose(turn, turn @ (1, 1, 0) * self.thickness_m / 2 + (*self.offset_m, 0))


def parse_offset(text: str) -> tuple[float, float]:
    try:
        x, y = map(float, text.split(","))
        if abs(x) <= MAX_OFFSET_M and abs(y) <= MAX_OFFSET_M:
            return x, y
    except ValueError:
        pass
    raise InputError(f"give x,y in metres, such as 1.5,-0.5, not {text!r}")


@dataclass(frozen=True, eq=False)
class PlaneCalibration:
    """points: (n, 3) in the camera's frame; `labels` says which plane each is on, or -1, and
        `residuals_mm` how far in front of it.

    planes_rms_mm, angles_deg: by the names of the planes, which are those of the field: yz, xz, xy.
    uncertainty_mm, uncertainty_deg: the root mean square error to expect in the camera's place and
        direction, from this view's noise and skew; None from the paper's method.
    corners: all that were found, of which `corner`, from 1, was used.
    """

    world_from_camera: Floats
    rms_mm: float
    planes_rms_mm: dict[str, float]
    angles_deg: dict[str, float]
    uncertainty_mm: float | None
    uncertainty_deg: float | None
    warnings: list[str]
    corners: list[Corner]
    corner: int | None
    points: Floats
    labels: Array
    residuals_mm: Floats
    plane_names: tuple[str, str, str]

    def applied_to(self, camera: Camera) -> Camera:
        return replace(camera, world_from_camera=self.world_from_camera)

    def summary(self) -> str:
        position = "({:.4f}, {:.4f}, {:.4f}) m".format(*self.world_from_camera[:3, 3])
        if self.uncertainty_mm is not None:
            position += f", to {self.uncertainty_mm:.1f} mm and {self.uncertainty_deg:.3f} degrees"
        planes = ", ".join(f"{name} {rms:.1f}" for name, rms in self.planes_rms_mm.items())
        return (
            f"The camera is at {position}.\n"
            f"The points lie {self.rms_mm:.1f} mm RMS from their planes ({planes}).\n"
            "The walls meet at {:.2f} degrees, and the floor at {:.2f} and {:.2f}."
        ).format(*self.angles_deg.values())

    def to_dict(self) -> dict[str, Any]:
        keys = ("rms_mm", "planes_rms_mm", "angles_deg", "uncertainty_mm", "uncertainty_deg")
        corners = [
            {
                "point": corner.point.tolist(),
                "distance_m": corner.distance_m,
                "angle_deg": angles_deg(corner.planes)[0],
                "fault": corner.fault or None,
            }
            for corner in self.corners
        ]
        return {
            "world_from_camera": self.world_from_camera.tolist(),
            **{key: getattr(self, key) for key in (*keys, "warnings", "corner")},
            "corners": corners,
        }


def camera_points(camera: Camera, depth_m: Floats) -> Floats:
    """A depth image's points in the camera's own frame, whatever pose it had."""
    return backproject(replace(camera, world_from_camera=None), depth_m).points


def calibrate_planes(
    points: Floats,
    placement: Placement | None = None,
    *,
    method: Method = Method.joint,
    corner: int | None = None,
) -> PlaneCalibration:
    """The pose of an upright camera from (n, 3) points in its frame that show a corner.

    Raises InputError, with what it saw and what to change, if they do not.
    """
    points = _usable(points)
    if Method(method) is Method.hirai:
        return _assess(points, fit_largest_planes(points), placement or Placement(), [], None)
    patches = Patches(points)
    if patches.roughness > NOISY:
        patches = Patches(points, COARSER)
    faces = find_faces(patches) if len(patches) >= MIN_PATCHES else []
    if (floor := choose_floor(patches, faces)) is None:
        raise InputError(
            f"none of its {len(faces)} planes is a floor, which faces up and has nothing beneath "
            "it; hold the camera upright, and tilt it down to see the floor at the corner"
        )
    _check_scale("the camera is {:.3g} m above the floor", floor.plane.offset, PLAUSIBLE_HEIGHT_M)
    walls = find_walls(faces, floor)
    corners = find_corners(patches, walls, floor)
    chosen = choose_corner(corners, walls, corner)
    regions = [patches.widened(face.members)[patches.of_point] for face in chosen.faces]
    fit = fit_corner(points, chosen.planes, regions)
    check_corner(chosen.with_planes(fit.planes), corners)
    return _assess(points, fit, placement or Placement(), corners, chosen)


def calibrate_images(
    depths: Sequence[Image],
    intrinsics: Camera | None,
    placement: Placement,
    *,
    method: Method = Method.joint,
    corner: int | None = None,
) -> tuple[Camera, PlaneCalibration]:
    """The camera with its new pose, from depth images as ports carry them, and the evidence."""
    if (camera := intrinsics or depths[0].camera) is None:
        raise InputError(
            "the depth image carries no intrinsics; name a camera file in the setting `camera`"
        )
    camera = camera.fit(*depths[0].size)
    depth_m = stack_depths([depth.pixels / np.float32(1000) for depth in depths])
    result = calibrate_planes(
        camera_points(camera, depth_m), placement, method=method, corner=corner
    )
    return result.applied_to(camera), result


def _usable(points: Floats) -> Floats:
    points = np.asarray(points, float)[:: 1 + len(points) // MAX_POINTS]
    points = points[np.isfinite(points).all(axis=1) & points.any(axis=1)]
    if len(points) < MIN_POINTS:
        raise InputError(
            f"it is {'all but ' * bool(len(points))}empty, with {len(points)} readings; uncover "
            "the camera, give it a moment to start, and keep the boards within its range"
        )
    if np.mean(is_ahead := points[:, 2] > 0) < 0.9:
        raise InputError(
            "its points are not in front of the camera; give a cloud in the camera's frame, "
            "with x right, y down and z forward"
        )
    points = points[is_ahead]
    _check_scale("the scene is {:.3g} m away", float(np.median(points[:, 2])), PLAUSIBLE_RANGE_M)
    return points


def _check_scale(what: str, metres: float, plausible: Sequence[float]) -> None:
    if not plausible[0] <= metres <= plausible[1]:
        raise InputError(
            f"{what.format(metres)}, which is not plausible; set the depth scale to the units per "
            "metre (1000 for millimetres, 5000 for TUM's files)"
        )


def _assess(
    points: Floats, fit: CornerFit, placement: Placement, corners: list[Corner], used: Corner | None
) -> PlaneCalibration:
    names = ("yz", "xz", "xy") if placement.quadrant % 2 else ("xz", "yz", "xy")
    heights_mm = [1000 * plane.heights(points) for plane in fit.planes]
    residuals_mm = np.choose(fit.labels + 1, [np.nan, *heights_mm])
    pairs = ("walls", f"{names[0]}_floor", f"{names[1]}_floor")
    # An error in the corner's direction swings the camera round the corner.
    lever = np.hstack([np.cross(np.eye(3), fit.camera_from_corner[:3, 3]).T, -np.eye(3)])
    place_mm = 1000 * float(np.sqrt((lever @ fit.covariance @ lever.T).trace()))
    turn_deg = float(np.degrees(np.sqrt(fit.covariance[:3, :3].trace())))
    result = PlaneCalibration(
        world_from_camera=placement.world_from_corner @ invert(fit.camera_from_corner),
        rms_mm=_rms(residuals_mm[fit.labels >= 0]),
        planes_rms_mm={name: _rms(residuals_mm[fit.labels == n]) for n, name in enumerate(names)},
        angles_deg=dict(zip(pairs, angles_deg(fit.planes), strict=True)),
        uncertainty_mm=None if used is None else place_mm,
        uncertainty_deg=None if used is None else turn_deg,
        warnings=[],
        corners=corners,
        corner=None if used is None else corners.index(used) + 1,
        points=points,
        labels=fit.labels,
        residuals_mm=residuals_mm,
        plane_names=names,
    )
    return result if used is None else replace(result, warnings=_warnings(result, fit, used))


def _rms(residuals: Floats) -> float:
    return float(np.sqrt(np.mean(residuals**2)))


def _warnings(result: PlaneCalibration, fit: CornerFit, corner: Corner) -> list[str]:
    skew = max(abs(angle - 90) for angle in result.angles_deg.values())
    roughest = max(result.planes_rms_mm, key=result.planes_rms_mm.__getitem__)
    checks = {
        f"the corner is {skew:.1f} degrees out of square, so the floor alone decides z, and the "
        "walls share the error in the heading": not fit.is_square,
        f"only {corner.faces[2].area_m2:.2f} square metres of floor are in view; show more of it, "
        "or the far side of the field may tilt": corner.faces[2].area_m2 < SMALL_FLOOR_M2,
        f"the plane {roughest} is rough, at {result.planes_rms_mm[roughest]:.0f} mm; combine more "
        "frames, and check the intrinsics": result.planes_rms_mm[roughest] > ROUGH_MM,
        "the edge between the walls is hidden; check the picture": not corner.is_seen,
    }
    return [warning for warning, holds in checks.items() if holds]
