"""Least squares over the cameras of a rig and every pose of the board.

A camera is a vector as in `calibration.points.fitting`, whose world is the first camera.
The board's poses are eliminated from each step, so the cost is linear in the number of views.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from calibration.points.fitting import (
    CONVERGED,
    EXACT_PX,
    MAX_STEPS,
    Uncertainty,
    evaluate,
    to_uncertainty,
)
from vision_core.arrays import Array, Floats

ENTRIES = 18  # of a camera vector
_ALL = np.arange(ENTRIES)


@dataclass(frozen=True)
class Sighting:
    """One camera's view of the board in one of its poses."""

    camera: int
    pose: int
    points: Floats
    pixels: Floats


@dataclass(frozen=True)
class Rig:
    """cameras: (c, 18) camera vectors.
    free: (c, 18) which of their entries are fitted.
    poses: (p, 6) the rotation vector and translation of each `first_from_board`.
    """

    cameras: Floats
    free: Array
    poses: Floats
    sightings: Sequence[Sighting]

    @property
    def residuals(self) -> list[Floats]:
        """(n, 2) for each sighting."""
        return self._linearized[0]

    @cached_property
    def squares(self) -> float:
        return max(sum(float(np.sum(each**2)) for each in self.residuals), EXACT_PX**2)

    @property
    def rms_px(self) -> float:
        return float(np.sqrt(self.squares / sum(map(len, self.residuals))))

    def adjusted(self) -> "Rig":
        """The nearest minimum, by Levenberg and Marquardt's method."""
        rig, damping = self, 1e-5
        for _ in range(MAX_STEPS):
            trial = rig._stepped(damping)
            gain = rig.squares - trial.squares
            if gain > 0 and trial.cameras[:, 6:8].min() > 0:
                rig, damping = trial, max(damping / 10, 1e-12)
            else:
                damping *= 30
            if abs(gain) <= CONVERGED * rig.squares or damping > 1e6:
                break
        return rig

    def uncertainty(self, camera: int) -> Uncertainty:
        equations = 2 * sum(map(len, self.residuals))
        variance = self.squares / max(equations - self.free.sum() - self.poses.size, 1)
        free = self.free.ravel()
        covariance = np.zeros((free.size, free.size))
        covariance[np.ix_(free, free)] = variance * np.linalg.inv(self._reduced(1e-13)[0][:, :-1])
        own = slice(camera * ENTRIES, (camera + 1) * ENTRIES)
        return to_uncertainty(self.cameras[camera], covariance[own, own])

    def _stepped(self, damping: float) -> "Rig":
        reduced, eliminated = self._reduced(damping)
        step = np.linalg.solve(reduced[:, :-1], reduced[:, -1])
        cameras = self.cameras.copy()
        cameras[self.free] -= step
        poses = self.poses - eliminated[..., -1] + eliminated[..., :-1] @ step
        return Rig(cameras, self.free, poses, self.sightings)

    def _reduced(self, damping: float) -> tuple[Floats, Floats]:
        """The cameras' normal equations (Schur's complement), and each pose's in terms of them.

        The last column of either is its right-hand side.
        """
        blocks = self._linearized[1]
        blocks = blocks * (1 + damping * np.eye(blocks.shape[1])) + 1e-30 * np.eye(blocks.shape[1])
        eliminated = np.linalg.solve(blocks[:, :6, :6], blocks[:, :6, 6:])
        reduced = np.sum(blocks[:, 6:-1, 6:] - blocks[:, 6:-1, :6] @ eliminated, axis=0)
        return reduced, eliminated

    @cached_property
    def _linearized(self) -> tuple[list[Floats], Floats]:
        """The residuals; and for each pose AᵀA, with A = [d pose, d free entries, residual]."""
        free = self.free.ravel()
        blocks = np.zeros((len(self.poses), *(7 + free.sum(),) * 2))
        residuals = []
        for seen in self.sightings:
            camera, pose = self.cameras[seen.camera], self.poses[seen.pose]
            turn, shift, *slopes = cv2.composeRT(pose[:3], pose[3:], camera[:3], camera[3:6])
            chain = np.vstack([np.hstack(slopes[:4]), np.hstack(slopes[4:])])
            vector = np.concatenate([turn.ravel(), shift.ravel(), camera[6:]])
            fit = evaluate(vector, _ALL, seen.points, seen.pixels)
            jacobian = fit.jacobian.reshape(-1, ENTRIES)
            by_poses = jacobian[:, :6] @ chain
            by_cameras = np.zeros((len(jacobian), *self.cameras.shape))
            by_cameras[:, seen.camera] = np.hstack([by_poses[:, 6:], jacobian[:, 6:]])
            rows = np.column_stack(
                [by_poses[:, :6], by_cameras[:, self.free], fit.residuals.ravel()]
            )
            blocks[seen.pose] += rows.T @ rows
            residuals.append(fit.residuals)
        return residuals, blocks
