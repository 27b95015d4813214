"""A sphere of known size, fitted where the ball's colour or height is densest."""

import numpy as np

from pointcloud_server.objects.field_object import FieldObject
from pointcloud_server.objects.grid import distances, thin
from vision_core.arrays import Array, Floats

MAX_CANDIDATES, SEEDS, FIT_POINTS = 2000, 48, 96
ATTEMPTS, FIT_STEPS = 3, 3
SHELL_M = 0.008  # range noise and misalignment keep a point this near to the surface
MIN_POINTS_BY_COLOR, MIN_POINTS_BY_SHAPE, CONFIDENT_POINTS = 5, 25, 40
MIN_ON_SHELL = 0.6  # of the candidates near the ball; a larger thing of its colour has fewer
MIN_CANDIDATE_SHARE = 0.5  # of the points on the shell; noise on a label colours fewer
NEAR_RADII = 2.0
MIN_SPAN_RADII = 0.5  # a smaller speck lies on any sphere
DAMPING = 0.5

_STARTS = np.mgrid[-1:1:9j, -1:1:9j, 0:1].reshape(3, -1).astype(np.float32)  # in radii


def find_ball(
    points: Floats, is_candidate: Array, diameter_m: float, *, by_color: bool
) -> FieldObject | None:
    """The ball among (3, n) points, of which the (n,) mask picks those that may belong to it."""
    radius = diameter_m / 2
    least = MIN_POINTS_BY_COLOR if by_color else MIN_POINTS_BY_SHAPE
    candidates = points.take(thin(np.flatnonzero(is_candidate), MAX_CANDIDATES), axis=1)
    for _ in range(ATTEMPTS):
        if candidates.shape[1] < least:
            break
        is_close = distances(thin(candidates, SEEDS), candidates) < NEAR_RADII * radius
        is_close = is_close[is_close.sum(axis=1).argmax()]
        center = _fit_sphere(thin(candidates[:, is_close], FIT_POINTS), radius)
        distance = distances(center[:, None], points)[0]
        is_on_shell = np.abs(distance - radius) < SHELL_M
        count = np.count_nonzero(is_on_shell & is_candidate)
        near = np.count_nonzero((distance < NEAR_RADII * radius) & is_candidate)
        on_shell = np.count_nonzero(is_on_shell)
        is_ball = count >= max(least, MIN_ON_SHELL * near, MIN_CANDIDATE_SHARE * on_shell)
        if is_ball and np.ptp(points[:, is_on_shell], axis=1).max() >= MIN_SPAN_RADII * radius:
            confidence = float(count) / max(int(near), int(count), CONFIDENT_POINTS)
            return FieldObject(
                "ball", center.astype(float), confidence=confidence, height=diameter_m
            )
        candidates = candidates[:, ~is_close]
    return None


def _fit_sphere(points: Floats, radius: float) -> Floats:
    """The best of a grid of centres, refined by Gauss-Newton steps on the points near its shell.

    A descent from the points' middle could settle on the wrong side of a cap seen by one camera.
    """
    middle = np.sort(points, axis=1)[:, points.shape[1] // 2]
    is_on_floor = middle[2] < 2 * radius
    middle[2] = radius if is_on_floor else middle[2] - radius / 3  # cameras see the upper part
    starts = middle[:, None] + radius * _STARTS
    misfit = np.minimum((distances(starts, points) - radius) ** 2, SHELL_M**2).sum(axis=1)
    center: Floats = starts[:, misfit.argmin()]
    for _ in range(FIT_STEPS):
        offsets = points - center[:, None]
        distance = np.sqrt((offsets * offsets).sum(axis=0)) + 1e-9
        normals = offsets / distance * (np.abs(distance - radius) < SHELL_M)
        stiffness = normals @ normals.T + DAMPING * np.eye(3)
        center = center + np.linalg.solve(stiffness, normals @ (distance - radius))
        center[2] = max(center[2], radius)
    return center.astype(np.float32)
