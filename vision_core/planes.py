"""Planes, and fitting one to points."""

from typing import NamedTuple

import numpy as np

from vision_core.arrays import Array, Floats
from vision_core.residuals import robust_deviation, tukey_weights

FLOOR_TRIALS = 64
FLOOR_SAMPLE = 1000
FLOOR_BAND_M = 0.015
FLOOR_MAX_TILT = np.radians(25)
FLOOR_MIN_SHARE = 0.3
FLOOR_MIN_POINTS = 100


class Plane(NamedTuple):
    """The points p with `normal @ p + offset == 0`. The normal has unit length."""

    normal: Floats
    offset: float

    def heights(self, points: Floats) -> Floats:
        """How far (..., 3) points are from it, on the normal's side."""
        heights: Floats = points @ self.normal + self.offset
        return heights

    def facing(self, viewpoint: Floats) -> "Plane":
        return self if self.heights(viewpoint) >= 0 else Plane(-self.normal, -self.offset)


def fit_plane(points: Floats, weights: Floats | None = None) -> Plane:
    """The least-squares plane of (n, 3) points. Its normal faces the origin."""
    weights = np.ones(len(points)) if weights is None else weights
    center = weights @ points / weights.sum()
    spread = points - center
    normal = np.linalg.eigh((spread.T * weights) @ spread)[1][:, 0]
    return Plane(normal, -float(normal @ center)).facing(np.zeros(3))


def local_planes(points: Floats, neighbors: Array) -> tuple[Floats, Floats, Floats]:
    """For (n, k) indices: each group's centre, its normal, and its deviations along its axes.

    The (n, 3) deviations ascend, so the first is the roughness. Normals point either way.
    """
    groups = points[neighbors]
    centers = groups.mean(axis=1)
    groups -= centers[:, None]
    variances, axes = np.linalg.eigh(groups.transpose(0, 2, 1) @ groups / neighbors.shape[1])
    return centers, axes[:, :, 0], np.sqrt(variances.clip(0))


def noise_growth(depths_m: Floats) -> Floats:
    """A depth camera's noise at these depths, against its noise close up."""
    return 1 + depths_m**2 / 4


def find_floor(points: Floats) -> Plane | None:
    """The floor among (n, 3) points whose z is roughly up; None if too few are on a level plane."""
    if len(points) < FLOOR_MIN_POINTS:
        return None
    random = np.random.default_rng(0)
    sample = points[random.integers(len(points), size=FLOOR_SAMPLE)]
    first, second, third = sample[: 3 * FLOOR_TRIALS].reshape(3, -1, 3)
    normals = np.cross(second - first, third - first)
    normals /= np.linalg.norm(normals, axis=1, keepdims=True).clip(1e-12)
    offsets = -(normals * first).sum(axis=1)
    shares = (np.abs(sample @ normals.T + offsets) < FLOOR_BAND_M).mean(axis=0)
    shares[np.abs(normals[:, 2]) < np.cos(FLOOR_MAX_TILT)] = 0
    if shares[best := shares.argmax()] < FLOOR_MIN_SHARE:
        return None
    floor = Plane(normals[best], offsets[best])
    for _ in range(4):
        heights = floor.heights(points)
        deviation = robust_deviation(heights[np.abs(heights) < 2 * FLOOR_BAND_M], least=3e-4)
        floor = fit_plane(points, tukey_weights(heights / deviation))
    return floor if floor.normal[2] > 0 else Plane(-floor.normal, -floor.offset)
