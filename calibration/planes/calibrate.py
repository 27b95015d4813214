"""From a view of a corner to the camera's pose on the field, with the evidence."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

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
from calibration.planes.placement import Placement
from calibration.planes.result import PlaneCalibration
from calibration.planes.stacking import stack_depths
from vision_core import Camera, Image, InputError, backproject
from vision_core.arrays import Floats
from vision_core.parsing import choose
from vision_core.poses import invert
from vision_core.residuals import rms

METHODS = ("joint", "hirai")
MIN_POINTS, MAX_POINTS = 2000, 400_000  # of more, an even sample is used
MIN_PATCHES = 100
NOISY, COARSER = 0.35, 1.6  # a view whose patches are this rough gets larger ones
PLAUSIBLE_RANGE_M = (0.35, 8.0)  # of the median point
PLAUSIBLE_HEIGHT_M = (0.15, 4.0)
SMALL_FLOOR_M2, ROUGH_MM = 0.5, 10.0


def camera_points(camera: Camera, depth_m: Floats) -> Floats:
    """A depth image's points in the camera's own frame, whatever pose it had."""
    return backproject(replace(camera, world_from_camera=None), depth_m).points


def calibrate_planes(
    points: Floats,
    placement: Placement | None = None,
    *,
    method: str = "joint",
    corner: int | None = None,
) -> PlaneCalibration:
    """The pose of an upright camera from (n, 3) points in its frame that show a corner.

    Raises InputError, with what it saw and what to change, if they do not.
    """
    points = _usable(points)
    if choose(method, METHODS, "method") == "hirai":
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
    method: str = "joint",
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
        rms_mm=rms(residuals_mm[fit.labels >= 0]),
        planes_rms_mm={name: rms(residuals_mm[fit.labels == n]) for n, name in enumerate(names)},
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
