"""What one camera sees standing on the field, as points with normals, and the pairs between two."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from vision_core.arrays import Array, Floats
from vision_core.planes import local_planes, noise_growth
from vision_core.poses import transform

NEIGHBORS = 14
MAX_POINTS = 12_000
MAX_ROUGHNESS = 2.5  # times the typical point's; edges and flying pixels are rougher
FLATNESS = 0.5  # the most roughness, against the width
SIDEWAYS_NOISE = 0.5  # as a share of that along the ray
GRAZING = 0.1  # a cosine. Flying pixels make false faces that lie along the rays
NORMAL_AGREEMENT = np.cos(np.radians(30))
NORMAL_WEIGHT_M = 0.06  # in the search for a partner, a right angle counts as 85 mm


@dataclass(frozen=True, eq=False)
class Surface:
    """(n, 3) points, and their local planes' normals, which face the camera.

    heights: (n,) of each point above its local plane.
    noises: (n,) how much each errs along its normal, against a near point seen head on.
    """

    points: Floats
    normals: Floats
    heights: Floats
    noises: Floats

    def __len__(self) -> int:
        return len(self.points)

    def moved(self, new_from_old: Floats) -> "Surface":
        normals = self.normals @ new_from_old[:3, :3].T
        return replace(self, points=transform(new_from_old, self.points), normals=normals)

    def smoothed(self) -> "Surface":
        points = self.points - self.heights[:, None] * self.normals
        return replace(self, points=points, heights=np.zeros(len(self)))

    @cached_property
    def keys(self) -> Floats:
        return np.hstack([self.points, NORMAL_WEIGHT_M * self.normals])

    @cached_property
    def tree(self) -> Any:
        return KDTree(self.keys)


def make_surface(points: Floats, viewpoint: Floats) -> Surface:
    """Each point takes the flattest plane among its neighbours', which keeps edges sharp."""
    points = points[:: 1 + len(points) // MAX_POINTS]
    if len(points) < 2 * NEIGHBORS:
        return Surface(np.empty((0, 3)), np.empty((0, 3)), np.empty(0), np.empty(0))
    neighbors = KDTree(points).query(points, NEIGHBORS)[1]
    centers, normals, deviations = local_planes(points, neighbors)
    normals *= np.sign(((viewpoint - centers) * normals).sum(axis=1))[:, None]
    ranges = np.linalg.norm(viewpoint - centers, axis=1)
    cosines = ((viewpoint - centers) * normals).sum(axis=1) / ranges
    is_flat = deviations[:, 0] < FLATNESS * deviations[:, 1]
    roughness = np.where(is_flat & (cosines > GRAZING), deviations[:, 0], np.inf)

    heights = np.einsum("nkj,nkj->nk", points[:, None] - centers[neighbors], normals[neighbors])
    choice = (roughness[neighbors] ** 2 + heights**2 / NEIGHBORS).argmin(axis=1)
    rows = np.arange(len(points))
    source, height = neighbors[rows, choice], heights[rows, choice]
    growth = noise_growth(ranges)
    limit = MAX_ROUGHNESS * growth * max(float(np.median(deviations[:, 0] / growth)), 2e-4)
    is_good = (roughness[source] < limit) & (np.abs(height) < 1.5 * limit)
    noises = growth * np.hypot(cosines[source], SIDEWAYS_NOISE)
    return Surface(*(each[is_good] for each in (points, normals[source], height, noises)))


class Pairs(NamedTuple):
    """Places where two cameras see one face. `gaps` are from the second's face to the first's.

    A far camera's point is the partner of many of a near one's, which then weigh less.
    """

    places: Floats
    first_normals: Floats
    second_normals: Floats
    gaps: Floats
    noises: Floats
    weights: Floats

    @property
    def normals(self) -> Floats:
        return _mean_direction(self.first_normals, self.second_normals)


def find_pairs(first: Surface, second: Surface, reach_m: float) -> Pairs:
    """Only faces that look the same way pair up, and so never a robot's front with its back."""
    ours: Array = np.arange(len(first) if len(second) else 0)
    bound = np.hypot(reach_m, NORMAL_WEIGHT_M / 2)
    theirs = second.tree.query(first.keys[ours], distance_upper_bound=bound)[1]
    ours, theirs = ours[theirs < len(second)], theirs[theirs < len(second)]
    cosines = (first.normals[ours] * second.normals[theirs]).sum(axis=1)
    is_near = np.linalg.norm(first.points[ours] - second.points[theirs], axis=1) < reach_m
    ours, theirs = (each[is_near & (cosines > NORMAL_AGREEMENT)] for each in (ours, theirs))
    normals = first.normals[ours], second.normals[theirs]
    gaps = ((first.points[ours] - second.points[theirs]) * _mean_direction(*normals)).sum(axis=1)
    own, other = first.noises[ours] ** 2, second.noises[theirs] ** 2
    spreads = np.sqrt(own + other), 1 / (own + other * np.bincount(theirs)[theirs])
    return Pairs((first.points[ours] + second.points[theirs]) / 2, *normals, gaps, *spreads)


def _mean_direction(first: Floats, second: Floats) -> Floats:
    mean: Floats = (first + second) / np.linalg.norm(first + second, axis=1, keepdims=True)
    return mean
