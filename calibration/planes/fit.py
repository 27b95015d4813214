"""The corner's frame from its three planes' points, with its uncertainty.

A depth camera errs along its rays. Each point is therefore given to the plane that its ray meets
first, and the fit is linearised where the ray meets it, so that noise biases neither.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from calibration.planes.corners import meeting_point
from vision_core.arrays import Array, Floats
from vision_core.planes import Plane, noise_growth
from vision_core.poses import make_pose
from vision_core.residuals import robust_deviation, tukey_weights

ROUNDS = 5
LEAST_NOISE_M = 1e-4
SIDEWAYS_NOISE = 0.3  # as a share of that along the ray
BLOCK_ANGLE = 0.06  # errors within this angle of each other are not taken to be independent
SQUARE_WITHIN = np.radians(0.5)


@dataclass(frozen=True, eq=False)
class CornerFit:
    """planes: the walls that face x and y, and the floor, each fitted alone.

    covariance: 6x6, of the corner's small rotation and then its place, in the camera's frame.
    labels: for each point its plane, or -1.
    """

    camera_from_corner: Floats
    covariance: Floats
    planes: list[Plane]
    labels: Array
    is_square: bool


def fit_corner(points: Floats, planes: Sequence[Plane], regions: Sequence[Array]) -> CornerFit:
    """`planes` are rough, and `regions` mask the points that may belong to each.

    Planes that are square are held so in one fit. Otherwise the floor alone decides z, and the
    walls share their error evenly.
    """
    labels = _first_hits(points, planes, regions)
    sides = [_Side(points, (labels == number).nonzero()[0], planes[number]) for number in range(3)]
    free = [side.plane for side in sides]
    labels = np.full(len(points), -1)
    for number, side in enumerate(sides):
        labels[side.inliers] = number

    normals = np.array([plane.normal for plane in free])
    skews = np.abs(normals @ normals.T - np.eye(3))
    pose = make_pose(_floor_first(normals), meeting_point(free))
    is_square = bool(skews.max() < SQUARE_WITHIN)
    for _ in range(3):
        step, covariance = _joint_step(sides, pose)
        if not is_square:
            break
        pose = make_pose(Rotation.from_rotvec(step[:3]).as_matrix() @ pose[:3, :3], pose[:3, 3])
        pose[:3, 3] += step[3:]
    # Either wall may be the true one, so the heading is no better than half their disagreement.
    covariance[:3, :3] += (skews[0, 1] / 2) ** 2 * np.outer(normals[2], normals[2])
    return CornerFit(pose, covariance, free, labels, is_square)


def _first_hits(points: Floats, planes: Sequence[Plane], regions: Sequence[Array]) -> Array:
    nearness = np.array([-points @ plane.normal / plane.offset for plane in planes])
    return np.where(
        np.any(regions, axis=0), np.where(regions, nearness, -np.inf).argmax(axis=0), -1
    )


def _floor_first(normals: Floats) -> Floats:
    """The rotation whose z is the floor's normal, and whose x and y split the walls' difference."""
    z = normals[2]
    along_y, along_x = np.cross(z, normals[0]), np.cross(normals[1], z)
    x = along_x / np.linalg.norm(along_x) + np.cross(along_y / np.linalg.norm(along_y), z)
    x /= np.linalg.norm(x)
    return np.column_stack([x, np.cross(z, x), z])


class _Side:
    """One plane's points, and its robust fit to them alone."""

    def __init__(self, points: Floats, indices: Array, plane: Plane) -> None:
        self.points = points[indices]
        ranges = np.linalg.norm(self.points, axis=1)
        rays = self.points / ranges[:, None]
        for _ in range(ROUNDS):
            cosines = (-rays @ plane.normal).clip(0.02)
            self.hits: Floats = rays * (plane.offset / cosines)[:, None]
            noise = np.hypot(cosines, SIDEWAYS_NOISE) * noise_growth(self.hits[:, 2])
            residuals = plane.heights(self.points)
            noise *= robust_deviation(residuals / noise, LEAST_NOISE_M)
            self.weights: Floats = tukey_weights(residuals / noise) / noise**2
            # A plane is `w @ p == -1` for w = normal / offset, which is linear in w.
            weighted = self.hits.T * self.weights
            inverse = -np.linalg.solve(weighted @ self.points, weighted.sum(axis=1))
            offset = 1 / float(np.linalg.norm(inverse))
            plane = Plane(inverse * offset, offset)
        self.plane = plane
        self.inliers: Array = indices[self.weights > 0]
        column, row = np.floor(rays[:, :2].T / BLOCK_ANGLE).astype(int)
        self.blocks: Array = np.unique(column * 1000 + row, return_inverse=True)[1]


def _joint_step(sides: Sequence[_Side], camera_from_corner: Floats) -> tuple[Floats, Floats]:
    """One Gauss-Newton step in rotation and place, and its covariance from the blocks' scatter."""
    origin = camera_from_corner[:3, 3]
    information, gradient, scatter = np.zeros((6, 6)), np.zeros(6), np.zeros((6, 6))
    for side, normal in zip(sides, camera_from_corner[:3, :3].T, strict=True):
        turning = np.cross(normal, side.hits - origin)
        jacobian = np.hstack([turning, np.broadcast_to(-normal, turning.shape)])
        weighted = jacobian.T * side.weights
        information += weighted @ jacobian
        gradient += weighted @ ((side.points - origin) @ normal)
        scores = weighted * side.plane.heights(side.points)
        by_block = np.array([np.bincount(side.blocks, score) for score in scores])
        scatter += by_block @ by_block.T
    inverse = np.linalg.inv(information)
    sandwich = inverse @ scatter @ inverse
    # A few blocks can agree by luck, but no result is better than independent noise allows.
    return -inverse @ gradient, sandwich if sandwich.trace() > inverse.trace() else inverse
