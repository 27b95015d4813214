"""The cloud as columns of a top-down grid: what is surface, how high it is, and what adjoins.

Points are (3, n) here and below, since numpy is far faster along a long last axis.
"""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from vision_core import Bounds, Cloud
from vision_core.arrays import Array, Bytes, Floats

CELL_M = 0.02  # a Kinect v2's pixels are this far apart at 7 m
MAX_POINTS = 60_000  # bounds the cost, and keeps the labels of clusters within 16 bits
# Of the 27 voxels round a point, a surface fills about 9, and flying pixels 1 or 2.
MIN_FILLED_VOXELS = 5


def crop(cloud: Cloud, bounds: Bounds, ceiling_m: float) -> tuple[Floats, Bytes | None]:
    """The (3, n) float32 points in the bounds, MAX_POINTS at most, and their colours."""
    z = cloud.points[:, 2]
    kept = np.flatnonzero((z >= max(bounds.z0, 0)) & (z <= min(bounds.z1, ceiling_m)))
    x, y = cloud.points[:, 0].take(kept), cloud.points[:, 1].take(kept)
    kept = kept[(x >= bounds.x0) & (x <= bounds.x1) & (y >= bounds.y0) & (y <= bounds.y1)]
    kept = thin(kept, MAX_POINTS)
    points = np.ascontiguousarray(cloud.points.take(kept, axis=0).T, np.float32)
    return points, None if cloud.colors is None else cloud.colors.take(kept, axis=0)


def thin(items: Array, most: int) -> Array:
    """At most `most` items, spread evenly along the last axis."""
    count = items.shape[-1]
    if count <= most:
        return items
    some: Array = items.take((np.arange(most) * (count / most)).astype(np.intp), axis=-1)
    return some


def distances(first: Floats, second: Floats) -> Floats:
    """(m, n) distances between (3, m) and (3, n) points."""
    offsets = first[:, :, None] - second[:, None]
    offsets *= offsets
    lengths: Floats = np.sqrt(offsets[0] + offsets[1] + offsets[2])
    return lengths


@dataclass(frozen=True)
class Columns:
    """cells: (m,) each column's flat index in a grid of `shape`, which has an empty rim.
    top_m: (m,) the height of its highest surface, rounded up to a voxel; 0 if it has none.
    of_point: (n,) each point's column.
    is_surface: (n,) False for a flying pixel.
    """

    shape: tuple[int, int]
    cells: Array
    top_m: Floats
    of_point: Array
    is_surface: Array

    @classmethod
    def of(cls, points: Floats) -> "Columns":
        """For (3, n) points with z >= 0, at least one."""
        voxels = np.floor(points * (1 / CELL_M)).astype(np.int32)
        voxels -= np.array([[voxels[0].min() - 1], [voxels[1].min() - 1], [-1]], np.int32)
        rows, width, layers = (int(most) + 2 for most in voxels.max(axis=1))
        cell = (voxels[0] * width + voxels[1]).astype(np.intp)
        is_used = np.zeros(rows * width, bool)
        is_used[cell] = True
        cells = np.flatnonzero(is_used)
        column_at = np.full(rows * width, len(cells), np.int32)  # one empty column stands for all
        column_at[cells] = np.arange(len(cells))
        of_point = column_at.take(cell).astype(np.intp)

        voxel = of_point * layers + voxels[2]
        filled = np.zeros((len(cells) + 1) * layers, np.uint8)
        filled[voxel] = 1
        upright = filled.copy()
        upright[1:-1] += filled[2:] + filled[:-2]
        steps = np.add.outer([-width, 0, width], [-1, 0, 1]).reshape(9, 1)
        beside = upright.reshape(-1, layers).take(column_at.take(cells + steps), axis=0)
        is_dense = beside.sum(axis=0, dtype=np.uint8) >= MIN_FILLED_VOXELS
        is_surface = is_dense.ravel().take(voxel)
        top = np.zeros(len(cells), np.int32)
        np.maximum.at(top, of_point, voxels[2] * is_surface)
        return cls((rows, width), cells, top * CELL_M, of_point, is_surface)

    def near(self, chosen: Array, reach_m: float) -> Array:
        """(m,) whether each column is within reach of one that the (m,) mask picks."""
        if not chosen.any():
            return chosen
        side = 2 * math.ceil(reach_m / CELL_M) + 1
        grown = cv2.dilate(self._image(chosen), np.ones((side, side), np.uint8))
        return grown.ravel().take(self.cells) > 0

    def clusters(self, chosen: Array, usable: Array, min_points: int) -> list[Array]:
        """Indices of the `usable` points in each group of `chosen` columns, largest first."""
        # With 16-bit labels OpenCV stays on one thread, which is faster for so small an image.
        _, image = cv2.connectedComponents(self._image(chosen), connectivity=8, ltype=cv2.CV_16U)
        labels = image.ravel().take(self.cells).take(self.of_point) * usable
        order = np.argsort(labels, kind="stable")
        ends = np.searchsorted(labels.take(order), np.arange(labels.max() + 1), side="right")
        sizes = np.diff(ends)
        largest = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes >= min_points)]
        return [order[ends[label] : ends[label + 1]] for label in largest]

    def _image(self, chosen: Array) -> Bytes:
        image = np.zeros(self.shape, np.uint8)
        image.ravel()[self.cells] = chosen
        return image
