"""Sparse normal equations. No reading joins two stops, so the stops are eliminated first."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from calibration.survey.network import POSE
from vision_core.arrays import Floats

DAMPING = 1e-4  # holds what no reading does, as a sigma of 100 m or radians would
BATCH = 16


class NormalEquations:
    """Of the weighted `jacobian`, whose columns `stops` belong to the stops."""

    def __init__(self, jacobian: sparse.csr_matrix, stops: slice) -> None:
        self._stops = np.arange(jacobian.shape[1])[stops]
        self._others = np.delete(np.arange(jacobian.shape[1]), stops)
        by_stops, by_others = jacobian[:, self._stops], jacobian[:, self._others]

        own = (by_stops.T @ by_stops).tocoo()
        blocks = np.tile(DAMPING * np.eye(POSE), (len(self._stops) // POSE, 1, 1))
        blocks[own.row // POSE, own.row % POSE, own.col % POSE] += own.data
        # Through the Cholesky factor, or a stop that two prisms leave loose spoils the rest.
        roots, places = np.linalg.inv(np.linalg.cholesky(blocks)), np.arange(len(blocks) + 1)
        self._root = sparse.bsr_matrix((roots, places[:-1], places)).tocsr()
        self._coupling = self._root @ (by_stops.T @ by_others)
        reduced = by_others.T @ by_others - self._coupling.T @ self._coupling
        self._factor = splu(
            (reduced + DAMPING * sparse.identity(len(self._others))).tocsc(),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0.0,
            options={"SymmetricMode": True},
        )

    def solve(self, right: Floats) -> Floats:
        solution, local = np.empty_like(right), self._root @ right[self._stops]
        others = self._factor.solve(right[self._others] - self._coupling.T @ local)
        solution[self._others] = others
        solution[self._stops] = self._root.T @ (local - self._coupling @ others)
        return solution

    def covariance(self, functions: sparse.csr_matrix) -> Floats:
        """(k, k), of k linear functions of the unknowns, which are the rows of `functions`."""
        return self._covariance(*self._reduced(functions))

    def covariance_blocks(self, functions: sparse.csr_matrix, size: int) -> Iterator[Floats]:
        """The (size, size) blocks on the diagonal of `covariance`, without the rest of it."""
        local, reduced = self._reduced(functions)
        for first in range(0, functions.shape[0], BATCH * size):
            rows = slice(first, first + BATCH * size)
            batch = self._covariance(local[rows], reduced[rows])
            yield from (batch[at : at + size, at : at + size] for at in range(0, len(batch), size))

    def _reduced(self, functions: sparse.csr_matrix) -> tuple[sparse.csr_matrix, sparse.csr_matrix]:
        local = (functions[:, self._stops] @ self._root.T).tocsr()
        return local, (functions[:, self._others] - local @ self._coupling).tocsr()

    def _covariance(self, local: sparse.csr_matrix, reduced: sparse.csr_matrix) -> Floats:
        shared = reduced @ self._factor.solve(reduced.toarray().T)
        return np.array((local @ local.T).toarray() + shared)
