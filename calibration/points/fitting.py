"""Least squares on the reprojection error of one view.

A camera is one vector here, in the order of OpenCV's Jacobian: the rotation vector and the
translation of `camera_from_world`, fx, fy, cx, cy, and the eight lens terms.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import cv2
import numpy as np
from numpy.typing import ArrayLike

from vision_core import Camera, InputError
from vision_core.arrays import Array, Floats
from vision_core.poses import invert, make_pose

TERMS = ("k1", "k2", "p1", "p2", "k3", "k4", "k5", "k6")
LENSES = (
    "none",
    "k1",
    "k1 k2",
    "k1 k2 k3",
    "k1 k2 p1 p2",
    "k1 k2 p1 p2 k3",
    "k1 k2 p1 p2 k3 k4 k5 k6",
)
POSE = np.arange(6)
FIRST_TERM = 10
MAX_STEPS = 60
CONVERGED = 1e-6  # the share of the cost that a further step must still remove
EXACT_PX = 1e-6  # an error below this is rounding


@dataclass(frozen=True)
class Uncertainty:
    """Standard deviations, for independent pixel errors as large as those that remain."""

    position: Floats  # (3,), along the world's axes and in its unit
    rotation_rad: float
    focal_px: Floats  # (2,)
    principal_point_px: Floats  # (2,)

    def to_dict(self) -> dict[str, Any]:
        return {name: np.asarray(value).tolist() for name, value in vars(self).items()}


@dataclass(frozen=True)
class Fit:
    """A camera vector, which entries were free, and its (n, 2) residuals and their Jacobian."""

    vector: Floats
    free: Array
    residuals: Floats
    jacobian: Floats  # (n, 2, len(free))

    @property
    def squares(self) -> float:
        return max(float(np.sum(self.residuals**2)), self.residuals.size * EXACT_PX**2)

    @property
    def redundancy(self) -> int:
        return self.residuals.size - len(self.free)

    @cached_property
    def cofactors(self) -> Floats:
        """The covariance of the free entries, for pixel errors of variance 1."""
        rows = self.jacobian.reshape(-1, len(self.free))
        scale = np.linalg.norm(rows, axis=0) + 1e-300
        normal = (rows / scale).T @ (rows / scale) + 1e-14 * np.eye(len(scale))
        cofactors: Floats = np.linalg.inv(normal) / np.outer(scale, scale)
        return cofactors

    def uncertainty(self, scale: float) -> Uncertainty:
        """`scale` is the length, in the world, of one unit of the fitted points."""
        covariance = np.zeros((len(self.vector),) * 2)
        covariance[np.ix_(self.free, self.free)] = self.cofactors * self.squares / self.redundancy
        return to_uncertainty(self.vector, covariance, scale)


def to_uncertainty(vector: Floats, covariance: Floats, scale: float = 1.0) -> Uncertainty:
    rotation, slopes = cv2.Rodrigues(vector[:3])
    turns = slopes.reshape(3, 3, 3)  # d rotation / d each entry of the rotation vector
    moves = np.hstack([(vector[3:6] @ turns).T, rotation.T])  # of -Rᵀt, but for the sign
    pose = covariance[:6, :6]
    deviations = np.sqrt(np.abs(np.diag(covariance)))
    return Uncertainty(
        position=scale * np.sqrt(np.abs(np.diag(moves @ pose @ moves.T))),
        rotation_rad=float(np.sqrt(abs(np.trace(slopes.T @ pose[:3, :3] @ slopes)) / 2)),
        focal_px=deviations[6:8],
        principal_point_px=deviations[8:10],
    )


def check_lens(lens: str | None) -> None:
    if lens is not None and lens not in LENSES:
        raise InputError(f"there is no lens {lens!r}; choose {' or '.join(map(repr, LENSES))}")


def free_entries(lens: str) -> Array:
    """The pose, the pinhole, and the terms of one of LENSES."""
    terms = [FIRST_TERM + TERMS.index(term) for term in lens.split() if term != "none"]
    return np.array([*range(FIRST_TERM), *terms])


def to_vector(
    rotation: Floats, translation: ArrayLike, matrix: Floats, lens: ArrayLike = ()
) -> Floats:
    pinhole = matrix[[0, 1, 0, 1], [0, 1, 2, 2]]
    terms = np.pad(np.asarray(lens, dtype=float), (0, len(TERMS) - np.size(lens)))
    return np.concatenate(
        [cv2.Rodrigues(rotation)[0].ravel(), np.ravel(translation), pinhole, terms]
    )


def to_camera(vector: Floats) -> Camera:
    return Camera(_matrix(vector), vector[FIRST_TERM:], None, invert(to_pose(vector)) + 0.0)


def to_pose(vector: Floats) -> Floats:
    """The 4x4 of a vector that starts with a rotation vector and a translation."""
    return make_pose(cv2.Rodrigues(vector[:3])[0], vector[3:6])


def from_pose(pose: Floats) -> Floats:
    return np.concatenate([cv2.Rodrigues(pose[:3, :3])[0].ravel(), pose[:3, 3]])


def depths(vector: Floats, points: Floats) -> Floats:
    along: Floats = points @ cv2.Rodrigues(vector[:3])[0][2] + vector[5]
    return along


def evaluate(vector: Floats, free: Array, points: Floats, pixels: Floats) -> Fit:
    projected, jacobian = cv2.projectPoints(
        points, vector[:3], vector[3:6], _matrix(vector), vector[FIRST_TERM:]
    )
    slopes: Array = jacobian[:, free].reshape(len(points), 2, len(free))
    return Fit(vector, free, projected.reshape(-1, 2) - pixels, slopes)


def refine(
    start: Floats, free: Array, points: Floats, pixels: Floats, robust_px: float | None = None
) -> Fit:
    """Levenberg and Marquardt's method. With `robust_px`, under Cauchy's loss of that scale."""

    def cost(fit: Fit) -> float:
        if robust_px is None:
            return fit.squares
        return float(np.log1p(np.sum(fit.residuals**2, axis=1) / robust_px**2).sum())

    fit = evaluate(start, free, points, pixels)
    lowest, damping = cost(fit), 1e-6
    for _ in range(MAX_STEPS):
        rows = weighted = fit.jacobian.reshape(-1, len(free))
        if robust_px is not None:
            weights = 1 / (1 + np.sum(fit.residuals**2, axis=1) / robust_px**2)
            weighted = rows * np.repeat(weights, 2)[:, None]
        normal = weighted.T @ rows
        normal += np.diag(damping * np.diag(normal) + 1e-30)
        vector = fit.vector.copy()
        vector[free] -= np.linalg.solve(normal, weighted.T @ fit.residuals.ravel())
        trial = evaluate(vector, free, points, pixels)
        gain = lowest - cost(trial)
        if gain > 0 and vector[6:8].min() > 0:
            fit, lowest, damping = trial, lowest - gain, max(damping / 10, 1e-13)
        else:
            damping *= 30
        if abs(gain) <= lowest * (CONVERGED if robust_px is None else 1e-3) or damping > 1e6:
            break
    return fit


def _matrix(vector: Floats) -> Floats:
    fx, fy, cx, cy = vector[6:FIRST_TERM]
    return np.array([[fx, 0, cx], [0, fy, cy], [0, 0, 1]])
