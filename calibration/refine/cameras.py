"""The floor fixes each camera's height and tilt, and what stands on it fixes the rest."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

from calibration.refine.alignment import REACHES_M, Alignment, align, disagreement_m
from calibration.refine.surfaces import make_surface
from vision_core import FIELD_BOUNDS, Bounds, Camera, Cloud, InputError, backproject
from vision_core.arrays import Floats
from vision_core.captures import View
from vision_core.errors import naming
from vision_core.planes import find_floor
from vision_core.poses import invert, make_pose, transform

MAX_CAMERAS = 32
FLOOR_WITHIN_M = 0.4  # of z = 0, before the camera is levelled
ABOVE_FLOOR_M = 0.02
MAX_AFTER_MM = 10.0
WEAK_MM = 5.0


@dataclass(frozen=True, eq=False)
class Refinement:
    """before_mm, after_mm: the median gap between upright faces that two cameras see, or None.

    floor_before_mm: for each camera, how far from z = 0 its floor was at most, within the bounds.
    moved_mm, turned_deg: each camera's correction.
    uncertainty_mm: the disagreement to expect at the bounds' corners, in what was determined.
    warnings: what the scene could not determine, and was left as it was.
    """

    cameras: dict[str, Camera]
    before_mm: float | None
    after_mm: float | None
    floor_before_mm: dict[str, float]
    moved_mm: dict[str, float]
    turned_deg: dict[str, float]
    uncertainty_mm: float
    warnings: list[str]

    def to_dict(self) -> dict[str, Any]:
        return {**vars(self), "cameras": {name: c.to_dict() for name, c in self.cameras.items()}}


def refine_cameras(views: Mapping[str, View], bounds: Bounds = FIELD_BOUNDS) -> Refinement:
    """`views` are of one still scene, by cameras whose poses are right to a few degrees.

    Only what stands within `bounds` is used. The corrections along the floor sum to nothing, so
    the frame stays where it was.
    """
    if not 1 <= len(views) <= MAX_CAMERAS:
        raise InputError(f"it has {len(views)} cameras; give 1 to {MAX_CAMERAS}")
    if not np.isfinite(bounds[:4]).all():
        raise InputError(f"the bounds {bounds} are open; give the field's ends in x and y")
    area = bounds._replace(z0=-FLOOR_WITHIN_M, z1=FLOOR_WITHIN_M)
    standing = bounds._replace(z0=max(bounds.z0, ABOVE_FLOOR_M))
    levellings, floor_errors_mm, surfaces = [], {}, []
    for name, view in views.items():
        cloud = backproject(view.camera, view.depth_mm / 1000)
        with naming(name):
            levelling, floor_errors_mm[name] = _levelling(cloud.crop(area), view.camera)
        levellings.append(levelling)
        viewpoint = (levelling @ view.camera.pose)[:3, 3]
        surfaces.append(make_surface(cloud.moved(levelling).crop(standing).points, viewpoint))

    alignment = align(surfaces, np.append((bounds.low + bounds.high)[:2] / 2, 0))
    before = disagreement_m([s.moved(invert(m)) for s, m in zip(surfaces, levellings, strict=True)])
    after = disagreement_m([s.moved(m) for s, m in zip(surfaces, alignment.motions, strict=True)])
    if after is not None and 1000 * after > MAX_AFTER_MM and alignment.determined.any():
        raise InputError(
            f"the cameras still disagree by {1000 * after:.0f} mm after the fit. Capture a scene "
            f"that stands still, and calibrate any camera anew that is over {REACHES_M[0]:g} m off"
        )
    cameras, moved_mm, turned_deg = {}, {}, {}
    for (name, view), motion, levelling in zip(
        views.items(), alignment.motions, levellings, strict=True
    ):
        pose = motion @ levelling @ view.camera.pose
        cameras[name] = replace(view.camera, world_from_camera=pose)
        moved_mm[name] = 1000 * float(np.linalg.norm(pose[:3, 3] - view.camera.pose[:3, 3]))
        turn = Rotation.from_matrix((motion @ levelling)[:3, :3])
        turned_deg[name] = float(np.degrees(turn.magnitude()))
    reach = (bounds.high - bounds.low)[:2] / 2
    uncertainty_mm = 1000 * alignment.deviation_m(reach * [(1, 1), (1, -1), (-1, 1), (-1, -1)])
    return Refinement(
        cameras,
        before_mm=None if before is None else 1000 * before,
        after_mm=None if after is None else 1000 * after,
        floor_before_mm=floor_errors_mm,
        moved_mm=moved_mm,
        turned_deg=turned_deg,
        uncertainty_mm=uncertainty_mm,
        warnings=_warnings(list(views), alignment, uncertainty_mm),
    )


def _levelling(cloud: Cloud, camera: Camera) -> tuple[Floats, float]:
    """The motion that takes its floor to z = 0 and keeps its x and y; and the error in mm."""
    if (floor := find_floor(cloud.points)) is None:
        raise InputError(
            "it sees no floor near z = 0 within the bounds; check its pose and the depth's unit, "
            "or calibrate it anew with `rtvision calibrate planes`"
        )
    tilt = Rotation.align_vectors([(0, 0, 1)], [floor.normal])[0].as_matrix()
    position = camera.pose[:3, 3]
    motion = make_pose(tilt, (*position[:2], floor.heights(position)) - tilt @ position)
    return motion, 1000 * float(
        np.abs((transform(motion, cloud.points) - cloud.points)[:, 2]).max()
    )


def _warnings(names: list[str], alignment: Alignment, uncertainty_mm: float) -> list[str]:
    cure = "stand boxes or robots across the field, turned every way, so that two cameras see each"
    if not alignment.determined.any():
        return [
            "no two cameras see the same upright face, as on a bare floor. Heights and tilts "
            f"are mended; x, y and the headings are as they were. To mend those, {cure}"
        ]
    if not (missing := 3 * (len(names) - 1) - round(alignment.determined.trace())):
        weak = f"the scene fixes the cameras to only {uncertainty_mm:.0f} mm; {cure}"
        return [weak] if uncertainty_mm > WEAK_MM else []
    # When all is determined, each camera's share of it is 3 (n - 1) / n.
    shares = alignment.determined.diagonal().reshape(-1, 3).sum(axis=1)
    lacks = 3 * (len(names) - 1) / len(names) - shares
    loose = ", ".join(
        name for name, lack in zip(names, lacks, strict=True) if lack > lacks.max() / 2
    )
    return [
        f"the scene does not determine {missing} of the {3 * (len(names) - 1)} motions between "
        f"the cameras, chiefly those of {loose}; they are as they were. To mend them, {cure}"
    ]
