"""Rigid motions as 4x4 arrays. Name one `a_from_b`, so that `a_from_b @ b_from_c` reads true."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from vision_core.arrays import Floats
from vision_core.errors import InputError

# Wide enough for a rotation that was typed with three decimals, or has drifted in a tracker.
ORTHONORMAL_TOLERANCE = 5e-3


def make_pose(rotation: ArrayLike, translation: ArrayLike) -> Floats:
    pose = np.eye(4)
    pose[:3, :3] = rotation
    pose[:3, 3] = translation
    return pose


def check_pose(matrix: ArrayLike, name: str = "the pose") -> Floats:
    """`matrix` as a new float array, if it is a rigid, right-handed motion."""
    pose = np.array(matrix, dtype=float)
    if pose.shape != (4, 4) or not np.isfinite(pose).all():
        raise InputError(f"{name} must be a 4x4 matrix of finite numbers")
    if np.abs(pose[3] - (0, 0, 0, 1)).max() > 1e-6:
        raise InputError(f"{name} must end with the row 0 0 0 1; is it transposed?")
    rotation = pose[:3, :3]
    if (
        np.abs(rotation).max() > 2
        or np.abs(rotation.T @ rotation - np.eye(3)).max() > ORTHONORMAL_TOLERANCE
    ):
        raise InputError(f"{name} scales or shears; its upper left 3x3 must be a rotation")
    if np.linalg.det(rotation) < 0:
        raise InputError(f"{name} is left-handed (a mirror image); reverse one axis")
    return pose


def invert(a_from_b: Floats) -> Floats:
    """`b_from_a`. A true inverse, so that a slightly imperfect rotation still comes back."""
    rotation = np.linalg.inv(a_from_b[:3, :3])
    return make_pose(rotation, -rotation @ a_from_b[:3, 3])


def transform(a_from_b: Floats, points_b: ArrayLike) -> Floats:
    """(..., 3) points of frame b, in frame a."""
    points_a: Floats = np.asarray(points_b) @ a_from_b[:3, :3].T + a_from_b[:3, 3]
    return points_a


def look_at(position: ArrayLike, target: ArrayLike) -> Floats:
    """`world_from_camera` of an upright camera at `position` that faces `target`; world z is up."""
    forward = np.subtract(target, position, dtype=float)
    right = np.cross(forward, (0.0, 0.0, 1.0))
    if np.linalg.norm(right) < 1e-9:
        raise InputError("a camera that looks straight up or down has no upright pose")
    axes = np.column_stack([right, np.cross(forward, right), forward])
    return make_pose(axes / np.linalg.norm(axes, axis=0), position)


def level_pose(place: Sequence[float] | Floats, height: float = 0.0) -> Floats:
    """The 4x4 pose of something upright at (x, y, heading)."""
    x, y, heading = place
    cos, sin = np.cos(heading), np.sin(heading)
    return make_pose([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]], (x, y, height))
