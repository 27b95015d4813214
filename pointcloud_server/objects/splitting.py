"""Robots that touch form one cluster. This cuts it into bodies.

An upright plane separates any two boxes, and the right one leaves the least volume in the boxes
round its two sides. That uses the notch between two robots and their difference in height alike.
"""

import math
from typing import NamedTuple

import numpy as np

from pointcloud_server.objects.boxes import Box, directions, fit_box, robots_needed
from pointcloud_server.objects.grid import CELL_M, thin
from pointcloud_server.objects.settings import ObjectSettings
from vision_core.arrays import Array, Floats

CUT_STEPS = 24  # to a half turn
CUT_POINTS = 300
MIN_CELL_POINTS = 3
MIN_BODY_POINTS = 40
MAX_ROBOTS_IN_CLUSTER = 12
BALANCE = 1.1  # a power above 1 halves a block that shows no seam
EXTRA_ROBOT_COST = 0.1  # as a share of the volume

_CUTS = directions(np.arange(CUT_STEPS) * math.pi / CUT_STEPS)


class Body(NamedTuple):
    """A box, and the indices of its points."""

    box: Box
    members: Array


def split(points: Floats, members: Array, settings: ObjectSettings) -> list[Body]:
    """The bodies in the cluster `points[:, members]`."""
    whole = _body(points, members)
    needed = robots_needed(np.array(whole.box.sides), np.array(whole.box.height), settings)
    if needed == 1:
        return [whole]
    waiting, bodies = [whole], []
    for _ in range(MAX_ROBOTS_IN_CLUSTER):
        if not waiting:
            break
        for part in _cut(points, waiting.pop().members, settings):
            (waiting if part.box.is_too_large(settings) else bodies).append(part)
    return _settle(points, members, bodies)


def _body(points: Floats, members: Array) -> Body:
    return Body(fit_box(points.take(members, axis=1)), members)


def _settle(points: Floats, members: Array, bodies: list[Body]) -> list[Body]:
    if len(bodies) < 2:
        return bodies
    own = points.take(members, axis=1)
    nearest = np.argmin([body.box.outside_m(own) for body in bodies], axis=0)
    groups = (members[nearest == index] for index in range(len(bodies)))
    return [_body(points, group) for group in groups if len(group) >= MIN_BODY_POINTS]


def _cut(points: Floats, members: Array, settings: ObjectSettings) -> list[Body]:
    own = points.take(members, axis=1)
    tops = thin(_cell_tops(own), CUT_POINTS)
    if tops.shape[1] < 2:
        return []
    along = _CUTS @ tops[:2]
    order = along.argsort(axis=1).T
    reaches = np.vstack([along, -along, tops[2:]]).T.copy().take(order, axis=0)
    before, count_before = _cost(np.maximum.accumulate(reaches[:-1]), settings)
    after, count_after = _cost(np.maximum.accumulate(reaches[:0:-1])[::-1], settings)
    cost = (before + after) * (1 + EXTRA_ROBOT_COST * (count_before + count_after))
    place, cut = np.unravel_index(cost.argmin(), cost.shape)
    is_before = _CUTS[cut] @ own[:2] < along[cut, order[place : place + 2, cut]].mean()
    sides = members[is_before], members[~is_before]
    return [_body(points, side) for side in sides if len(side) >= MIN_BODY_POINTS]


def _cost(reaches: Floats, settings: ObjectSettings) -> tuple[Floats, Array]:
    widths = reaches[..., :CUT_STEPS] + reaches[..., CUT_STEPS:-1]
    half = CUT_STEPS // 2
    best = (widths[..., :half] * widths[..., half:]).argmin(axis=-1)
    best += np.arange(0, widths.size, CUT_STEPS).reshape(best.shape)
    sides, heights = widths.take([best, best + half]), reaches[..., -1]
    count = robots_needed(sides, heights, settings)
    volume = np.maximum(sides, settings.robot_width_m[0]).prod(axis=0) * heights
    return count * (volume / count) ** BALANCE, count


def _cell_tops(points: Floats) -> Floats:
    """(3, m): the mean x and y and the highest z in each grid cell that is well filled."""
    x, y = ((points[:2] - points[:2].min(axis=1, keepdims=True)) / CELL_M).astype(np.intp)
    cell = x * (y.max() + 1) + y
    counts = np.bincount(cell)
    top = np.zeros(len(counts), np.float32)
    np.maximum.at(top, cell, points[2])
    kept = np.flatnonzero(counts >= MIN_CELL_POINTS)
    means = [np.bincount(cell, axis)[kept] / counts[kept] for axis in points[:2]]
    return np.array([*means, top[kept]], np.float32)
