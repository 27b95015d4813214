"""Where to cut a cluster of robots in two.

An upright plane separates any two boxes, and the right one leaves the least volume in the boxes
round its two sides. That uses the notch between two robots and their difference in height alike.
"""

import math

import numpy as np

from pointcloud_server.objects.boxes import directions, robots_needed
from pointcloud_server.objects.grid import CELL_M, thin
from pointcloud_server.objects.settings import ObjectSettings
from vision_core.arrays import Array, Floats

CUT_STEPS = 24  # directions in a half turn, of the cut and of the boxes' sides
PLACES = 32  # of the cut, in each direction
MAX_CELLS = 8 * PLACES
MIN_CELL_POINTS = 3
MIN_CELL_SHARE = 0.3  # of the points in the median cell; flying pixels fill the notches thinly
HEIGHT_POWER = 4  # a power mean follows the highest cells, but not a stray one
BALANCE = 1.1  # a power above 1 prefers halves to a sliver and the rest
EXTRA_ROBOT_COST = 0.1  # as a share of the volume

_CUTS = directions(np.arange(CUT_STEPS) * math.pi / CUT_STEPS)


def best_cut(points: Floats, settings: ObjectSettings) -> Floats | None:
    """The (n,) signed distances of (3, n) points from the cut; None if they are too few to cut."""
    tops = _cell_tops(points)
    if tops.shape[1] < PLACES:
        return None
    tops = thin(tops, min(tops.shape[1] // PLACES * PLACES, MAX_CELLS))
    along = _CUTS @ tops[:2]
    # In each direction, the cells in order make slices of equal size: (cell, slice, direction).
    slices = along.argsort(axis=1).reshape(CUT_STEPS, PLACES, -1).T
    reaches = np.hstack([along.T, -along.T]).copy().take(slices, axis=0).max(axis=0)
    powers = (tops[2] ** HEIGHT_POWER).take(slices).mean(axis=0)
    volumes, counts = _volumes(
        np.stack([reaches[:-1], reaches[:0:-1]], axis=1),
        np.stack([powers[:-1], powers[:0:-1]], axis=1),
        settings,
    )
    cost = volumes[:, 0] + volumes[::-1, 1]
    cost *= 1 + EXTRA_ROBOT_COST * (counts[:, 0] + counts[::-1, 1])
    place, cut = divmod(int(cost.argmin()), CUT_STEPS)
    offset = (along[cut, slices[-1, place, cut]] + along[cut, slices[0, place + 1, cut]]) / 2
    distances: Floats = _CUTS[cut] @ points[:2] - offset
    return distances


def _volumes(reaches: Floats, powers: Floats, settings: ObjectSettings) -> tuple[Floats, Array]:
    """The cost of the box round the first 1, 2, ... slices, and how many robots it must hold.

    The last axis of `reaches` is how far a slice reaches in each direction of a whole turn.
    """
    for index in range(1, len(reaches)):  # several times as fast as np.maximum.accumulate
        np.maximum(reaches[index], reaches[index - 1], out=reaches[index])
    widths = reaches[..., :CUT_STEPS] + reaches[..., CUT_STEPS:]
    quarter = CUT_STEPS // 2
    tightest = (widths[..., :quarter] * widths[..., quarter:]).argmin(axis=-1)
    tightest += np.arange(0, widths.size, CUT_STEPS).reshape(tightest.shape)
    sides = widths.take([tightest, tightest + quarter])
    mean_powers = powers.cumsum(axis=0) / np.arange(1, PLACES, dtype=np.float32)[:, None, None]
    heights = mean_powers ** (1 / HEIGHT_POWER)
    counts = robots_needed(sides, heights, settings)
    volumes = np.maximum(sides, settings.robot_width_m[0]).prod(axis=0) * heights
    return counts * (volumes / counts) ** BALANCE, counts


def _cell_tops(points: Floats) -> Floats:
    """(3, m): the mean x and y and the highest z in each grid cell that is well filled."""
    x, y = ((points[:2] - points[:2].min(axis=1, keepdims=True)) / CELL_M).astype(np.intp)
    cell = x * (y.max() + 1) + y
    counts = np.bincount(cell)
    top = np.zeros(len(counts), points.dtype)
    np.maximum.at(top, cell, points[2])
    filled = np.sort(counts[counts > 0])
    kept = np.flatnonzero(counts >= max(MIN_CELL_POINTS, MIN_CELL_SHARE * filled[len(filled) // 2]))
    means = [np.bincount(cell, axis)[kept] / counts[kept] for axis in points[:2]]
    return np.array([*means, top[kept]], np.float32)
