"""A view as some twenty thousand small patches with normals, however many points it has."""

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from vision_core.arrays import Array, Floats
from vision_core.planes import Plane, local_planes

PATCH_ANGLE = 0.011  # as seen from the camera, so that far patches are as well measured as near
PATCH_DEPTH_SHARE = 0.025
NEIGHBORS = 12
NEIGHBOR_REACH = 0.06  # as a share of the range
NORMAL_AGREEMENT = np.cos(np.radians(25))
SEEN_THROUGH_M = 0.08


class Patches:
    """Made from (m, 3) points in the camera's frame. Every normal faces the camera.

    of_point: (m,) each point's patch.
    tolerances: how far a patch may lie from its plane. Real depth images are warped, far ones more.
    roughness: the typical patch's noise against its size.
    """

    def __init__(self, points: Floats, coarseness: float = 1.0) -> None:
        ranges = np.linalg.norm(points, axis=1)
        cells = np.vstack([points.T / ranges / PATCH_ANGLE, np.log(ranges) / PATCH_DEPTH_SHARE])
        cells = np.floor(cells[[0, 1, 3]] / coarseness).astype(np.int64)
        cells -= cells.min(axis=1, keepdims=True)
        keys = np.ravel_multi_index(tuple(cells), cells.max(axis=1) + 1)
        _, self.of_point, counts = np.unique(keys, return_inverse=True, return_counts=True)
        sums = [np.bincount(self.of_point, axis) for axis in points.T]
        self.centers: Floats = np.column_stack(sums) / counts[:, None]
        self.ranges: Floats = np.linalg.norm(self.centers, axis=1)
        self.tolerances: Floats = 0.006 + 0.006 * self.ranges

        distances, self.neighbors = KDTree(self.centers).query(
            self.centers, min(NEIGHBORS, len(self))
        )
        self._is_near = distances < coarseness * NEIGHBOR_REACH * self.ranges[:, None]
        _, normals, deviations = local_planes(self.centers, self.neighbors)
        facing = (normals * self.centers).sum(axis=1)
        self.normals: Floats = normals * np.where(facing > 0, -1, 1)[:, None]
        self.is_flat: Array = deviations[:, 0] < 0.35 * deviations[:, 1]
        self.roughness = float(np.median(deviations[:, 0] / deviations[:, 1].clip(1e-9)))
        self.areas: Floats = np.pi * distances[:, -1] ** 2 / NEIGHBORS * self._is_near[:, -1]
        self._angle = coarseness * PATCH_ANGLE
        self._directions = KDTree(self.centers / self.ranges[:, None])

    def __len__(self) -> int:
        return len(self.centers)

    def on(self, plane: Plane, among: Array) -> Array:
        """Those of the indices `among` that lie in the plane and face its way."""
        is_close = np.abs(plane.heights(self.centers[among])) < self.tolerances[among]
        found: Array = among[is_close & (self.normals[among] @ plane.normal > NORMAL_AGREEMENT)]
        return found

    def pieces(self, members: Array, agreement: float = -1.0) -> Array:
        """A label for each of `members`: the same for those that hang together.

        Neighbours are joined only if the cosine between their normals exceeds `agreement`.
        """
        place = np.full(len(self), -1)
        place[members] = np.arange(len(members))
        others = self.neighbors[members]
        cosines = np.einsum("nkj,nj->nk", self.normals[others], self.normals[members])
        rows, columns = (
            (place[others] >= 0) & self._is_near[members] & (cosines > agreement)
        ).nonzero()
        links = coo_matrix(
            (np.ones(len(rows)), (rows, place[others[rows, columns]])), shape=(len(members),) * 2
        )
        labels: Array = connected_components(links, directed=False)[1]
        return labels

    def widened(self, members: Array) -> Array:
        """A mask of these and their neighbours, which takes in a face's rim."""
        mask = np.zeros(len(self), bool)
        mask[self.neighbors[members][self._is_near[members]]] = True
        return mask

    def sees_through(self, points: Floats) -> Array:
        """For (n, 3) places, whether the camera measured something beyond: they are empty."""
        ranges = np.linalg.norm(points, axis=1)
        angles, nearest = self._directions.query(points / ranges[:, None])
        is_beyond = self.ranges[nearest] > ranges + SEEN_THROUGH_M + self.tolerances[nearest]
        is_empty: Array = (angles < self._angle) & is_beyond
        return is_empty
