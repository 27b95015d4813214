"""Marks as points of a frame, placed together so that faces are flat."""

import numpy as np
from scipy.linalg import block_diag

from vision_core.arrays import Array, Floats
from visual_servo.planning import epipolar
from visual_servo.planning.frame import Frame

_ROUNDS = 4
_FLATNESS = 0.1  # how far a face may bend, as a share of what the marks' noise would bend it


def triangulate(
    frame: Frame, marks: Floats, quads: Array, noise_px: float
) -> tuple[Floats, Floats]:
    """The (n, 3) points of (n, 4) marks, and the (n, 3, 3) semi-axes of their errors per pixel.

    A mark near the line through both cameras has no depth of its own. It takes one from its faces,
    and else lies among the others, with an error as large as the scene.
    """
    points = frame.lift(marks)
    ray = frame.rays(np.zeros((1, 3)))[0, 0]
    along = ray / ray[2]
    size = np.ptp(points - points[:, 2:] * along, axis=0).max() + 1
    points -= (points[:, 2:] - np.clip(points[:, 2:], -size, size)) * along
    prior = np.diag([0, 0, (noise_px / size) ** 2])
    for _ in range(_ROUNDS):
        slopes = frame.slopes(points)
        covariances = np.linalg.inv(slopes.swapaxes(1, 2) @ slopes + prior)
        pulls = (marks - frame.project(points))[:, None] @ slopes - (points @ prior)[:, None]
        steps = (pulls @ covariances).ravel()
        covariance = block_diag(*covariances)

        volumes, gradients = epipolar.volumes(points[quads])
        bends = np.zeros((len(quads), *points.shape))
        bends[np.arange(len(quads))[:, None], quads] = gradients
        bends = bends.reshape(len(quads), points.size)
        spread = bends @ covariance @ bends.T
        spread += np.diag(_FLATNESS**2 * spread.diagonal() + 1e-9)
        gain = np.linalg.solve(spread, bends @ covariance).T
        points = points + (steps - gain @ (volumes + bends @ steps)).reshape(-1, 3)
    covariance = (covariance - gain @ bends @ covariance).reshape(len(points), 3, len(points), 3)
    variances, axes = np.linalg.eigh(np.einsum("iaib->iab", covariance))
    return points, axes * np.sqrt(np.abs(variances))[:, None]
