"""What calibrated cameras are for: a pixel's place on the floor, and a point seen by several."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from vision_core import Camera, InputError
from vision_core.arrays import Array, Floats

TOLERANCE_PX = 5.0
MIN_PARALLAX_RAD = 1e-3  # rays closer to parallel than this give no distance
STEPS = 4
NUDGE = 1e-5  # of a point's distance: the step of the finite differences


@dataclass(frozen=True)
class Triangulation:
    """points: (..., 3) in the world; NaN where no two rays meet in front of their cameras.
    errors_px: (..., c) each camera's reprojection error; NaN where it gave no pixel.
    used: (..., c) the cameras that agree on the point.
    m_per_px: (...) its standard deviation, the worst way, for errors of 1 px in u and v.
    """

    points: Floats
    errors_px: Floats
    used: Array
    m_per_px: Floats


def floor_positions(camera: Camera, pixels: ArrayLike, height: float = 0.0) -> Floats:
    """(..., 3) where the rays of (..., 2) pixels meet the plane z = `height`; NaN if they miss."""
    origin, directions = _rays(camera, pixels)
    with np.errstate(all="ignore"):
        reach = (height - origin[2]) / directions[..., 2:]
    positions: Floats = (
        origin + np.where((reach > 0) & (reach < np.inf), reach, np.nan) * directions
    )
    positions[..., 2] = np.where(np.isnan(positions[..., 2]), np.nan, height)
    return positions


def floor_resolution(camera: Camera, pixels: ArrayLike, height: float = 0.0) -> Floats:
    """(...) the most metres that an error of one pixel moves each of `floor_positions`."""
    here = floor_positions(camera, pixels, height)
    moves = [floor_positions(camera, pixels + step, height) - here for step in 1e-3 * np.eye(2)]
    slopes = np.stack(moves, axis=-1) / 1e-3
    worst = np.linalg.norm(np.nan_to_num(slopes), ord=2, axis=(-2, -1))
    return np.where(np.isnan(slopes).any(axis=(-2, -1)), np.nan, worst)


def triangulate(
    cameras: Sequence[Camera], pixels: ArrayLike, *, tolerance_px: float = TOLERANCE_PX
) -> Triangulation:
    """The points with the least reprojection error, from (..., c, 2) pixels, NaN where unseen.

    A camera that is more than `tolerance_px` off is left out, if the others outvote it.
    """
    given = np.asarray(pixels, dtype=float)
    if len(cameras) < 2 or given.shape[-2:] != (len(cameras), 2):
        raise InputError("triangulation needs two or more cameras, and a pixel for each")
    seen = given.reshape(-1, len(cameras), 2)
    used = np.isfinite(seen).all(axis=2)
    points, spreads = _fit(cameras, seen, used)
    disputed = ((_errors(cameras, seen, points) <= tolerance_px) != used).any(axis=1)
    if disputed.any():
        used[disputed] = _majority(cameras, seen[disputed], tolerance_px)
        points[disputed], spreads[disputed] = _fit(cameras, seen[disputed], used[disputed])
    shape = given.shape[:-1]
    return Triangulation(
        points.reshape(*shape[:-1], 3),
        _errors(cameras, seen, points).reshape(shape),
        used.reshape(shape),
        spreads.reshape(shape[:-1]),
    )


def check_placed(camera: Camera) -> Camera:
    if camera.world_from_camera is None:
        raise InputError(
            "the camera has no pose (world_from_camera); find it with rtvision calibrate points, "
            "survey or planes"
        )
    return camera


def _rays(camera: Camera, pixels: ArrayLike) -> tuple[Floats, Floats]:
    """The camera's position, and (..., 3) unit directions in the world."""
    pose = check_placed(camera).pose
    directions = camera.unproject(pixels) @ pose[:3, :3].T
    return pose[:3, 3], directions / np.linalg.norm(directions, axis=-1, keepdims=True)


def _fit(cameras: Sequence[Camera], pixels: Floats, used: Array) -> tuple[Floats, Floats]:
    """(n, 3) points and their m_per_px: nearest to the rays, then by Gauss and Newton's method."""
    rays = [_rays(camera, pixels[:, at]) for at, camera in enumerate(cameras)]
    origins, directions = np.array([r[0] for r in rays]), np.stack([r[1] for r in rays], axis=1)
    across = np.eye(3) - directions[..., None] * directions[..., None, :]
    across = np.where(used[..., None, None], across, 0)
    offsets = np.einsum("ncij,cj->ni", across, origins - origins[0])
    points = origins[0] + _solve(across.sum(axis=1), offsets, MIN_PARALLAX_RAD**2 / 2)[0]

    def misses(points: Floats) -> Floats:
        residuals = np.where(used[..., None], _project(cameras, points) - pixels, 0)
        return residuals.reshape(len(points), 2 * len(cameras))

    nudge = NUDGE * np.linalg.norm(points[:, None] - origins, axis=2).min(axis=1, keepdims=True)
    for _ in range(STEPS):
        here = misses(points)
        with np.errstate(invalid="ignore"):  # at a camera's own centre
            slopes = np.stack([(misses(points + nudge * a) - here) / nudge for a in np.eye(3)], 1)
        normal = slopes @ slopes.transpose(0, 2, 1)
        step, weakest = _solve(normal, np.einsum("nik,nk->ni", slopes, here), 0)
        points = points - step
    return points, weakest**-0.5


def _solve(normal: Floats, right: Floats, floor: float) -> tuple[Floats, Floats]:
    """Solutions of symmetric systems, and their least eigenvalues. NaN unless above `floor`."""
    values, vectors = np.linalg.eigh(np.nan_to_num(normal))
    values = np.where(values[:, :1] > floor, values, np.nan)
    return np.einsum("nij,nj,nkj,nk->ni", vectors, 1 / values, vectors, right), values[:, 0]


def _majority(cameras: Sequence[Camera], pixels: Floats, tolerance_px: float) -> Array:
    """(n, c) the cameras that agree with the best pair; none, if another set does about as well."""
    is_seen = np.isfinite(pixels.sum(axis=2))
    best = np.zeros_like(is_seen)
    is_tied = np.zeros(len(pixels), dtype=bool)
    for pair in map(list, combinations(range(len(cameras)), 2)):
        points, _ = _fit([cameras[at] for at in pair], pixels[:, pair], is_seen[:, pair])
        agree = _errors(cameras, pixels, points) <= tolerance_px
        agree &= agree[:, pair].all(axis=1, keepdims=True)
        lead = agree.sum(axis=1) - best.sum(axis=1)
        is_tied = (lead <= 0) & (is_tied | ((lead == 0) & (agree != best).any(axis=1)))
        best[lead > 0] = agree[lead > 0]
    majority: Array = best & ~is_tied[:, None]
    return majority


def _project(cameras: Sequence[Camera], points: Floats) -> Floats:
    return np.stack([camera.project(points) for camera in cameras], axis=1)


def _errors(cameras: Sequence[Camera], pixels: Floats, points: Floats) -> Floats:
    errors: Floats = np.linalg.norm(_project(cameras, points) - pixels, axis=2)
    return errors
