"""Points with normals. A normal has no sign here: a cloud does not say which side was seen."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from vision_core.arrays import Array, Floats
from vision_core.planes import local_planes
from vision_core.poses import transform

NEIGHBORS = 16
FLAT = 0.93  # the mean squared cosine to the main normal


def make_tree(points: Floats) -> KDTree:
    return KDTree(points, balanced_tree=False, compact_nodes=False)  # a third of the time to build


@dataclass(frozen=True, eq=False)
class Surface:
    """points, normals: (n, 3). reach: (n,) how far round each point its neighbours lie."""

    points: Floats
    normals: Floats
    reach: Floats

    @classmethod
    def at(cls, points: Floats, support: KDTree) -> "Surface":
        """`points`, each with the plane of its nearest neighbours in `support`."""
        count = min(NEIGHBORS, support.n)
        distances, nearest = support.query(points, range(1, count + 1))
        _, normals, _ = local_planes(support.data, nearest)
        return cls(points, np.ascontiguousarray(normals), distances[:, -1])

    def __len__(self) -> int:
        return len(self.points)

    @cached_property
    def tree(self) -> KDTree:
        return make_tree(self.points)

    @cached_property
    def is_flat(self) -> bool:
        """Whether nearly all of it faces one way."""
        return bool(np.linalg.eigvalsh(self.normals.T @ self.normals)[2] > FLAT * len(self))

    def select(self, keep: Array) -> "Surface":
        return Surface(self.points[keep], self.normals[keep], self.reach[keep])

    def moved(self, new_from_old: Floats) -> "Surface":
        normals = self.normals @ new_from_old[:3, :3].T
        return Surface(transform(new_from_old, self.points), normals, self.reach)

    def thinned(self, cell: float) -> "Surface":
        return self.select(one_per_cell(self.points, cell))


def one_per_cell(points: Floats, cell: float) -> Array:
    """Indices of one point from each cube of a grid."""
    return np.unique(_cells(points, cell), return_index=True)[1]


def cell_means(points: Floats, cell: float) -> Floats:
    """The mean point of each cube of a grid: fewer points, with less noise."""
    _, which, counts = np.unique(_cells(points, cell), return_inverse=True, return_counts=True)
    means: Floats = np.column_stack([np.bincount(which, axis) / counts for axis in points.T])
    return means


def at_most(count: int, total: int) -> Array:
    """Up to `count` of `total` indices, in order, drawn evenly and the same every time."""
    if total <= count:
        return np.arange(total)
    return np.sort(np.random.default_rng(0).choice(total, count, replace=False))


def spacing(tree: KDTree) -> float:
    """The side of the square that a typical point has to itself."""
    count = min(8, tree.n - 1)
    distances, _ = tree.query(tree.data[at_most(500, tree.n)], [count + 1])
    return float(np.median(distances) * np.sqrt(np.pi / count))


def extent(points: Floats) -> float:
    """The length along the longest axis, which stray points do not change."""
    centered = points[at_most(5000, len(points))]
    centered = centered - centered.mean(axis=0)
    along = centered @ np.linalg.eigh(centered.T @ centered)[1]
    return float(np.ptp(np.quantile(along, (0.005, 0.995), axis=0), axis=0).max())


def dot(first: Floats, second: Floats) -> Floats:
    """Along the last axis."""
    product: Floats = np.einsum("...i,...i", first, second)
    return product


def frames_about(normals: Floats) -> Floats:
    """(n, 3, 3) rotations whose last column is the normal."""
    across = np.cross(normals, np.eye(3)[np.abs(normals).argmin(axis=1)])
    across /= np.linalg.norm(across, axis=1, keepdims=True)
    return np.stack([across, np.cross(normals, across), normals], axis=-1)


def _cells(points: Floats, cell: float) -> Array:
    """A number for each point's cube. Cubes two million apart share one, which does no harm."""
    x, y, z = np.floor(points.T / cell).astype(np.int64) & (2**21 - 1)
    numbers: Array = x << 42 | y << 21 | z
    return numbers
