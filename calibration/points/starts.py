"""First cameras, from linear solutions that false points do not disturb."""

from contextlib import suppress

import cv2
import numpy as np
from scipy.linalg import rq

from calibration.points.fitting import to_vector
from vision_core import Camera
from vision_core.arrays import Array, Floats
from vision_core.planes import fit_plane

SAMPLES = 256  # with 40 % false points, none is free of them once in 200,000 times
SAMPLE_SIZE = 6
JUDGES = 400  # the most points that a sample is judged on


def straighten(pixels: Floats, size: tuple[int, int], barrel: float) -> Floats:
    """`pixels` without a lens that draws the image's corners in by the share `barrel`."""
    center = np.array(size) / 2
    radii = np.sum((pixels - center) ** 2, axis=1, keepdims=True) / np.sum(center**2)
    straight: Floats = center + (pixels - center) / (1 - barrel * np.minimum(radii, 1))
    return straight


def find_projection(points: Floats, pixels: Floats, tolerance_px: float) -> tuple[Floats, Array]:
    """The 3x4 pinhole projection that most points agree with, and those points as a mask.

    Its sign puts them at positive depth, so a negative determinant means a mirror image.
    """
    random = np.random.default_rng(0)
    lifted = np.column_stack([points, np.ones(len(points))])
    center = np.median(pixels, axis=0)
    spread = np.median(np.linalg.norm(pixels - center, axis=1)) + 1e-9
    image, tolerance = (pixels - center) / spread, tolerance_px / spread

    unit = lifted / np.linalg.norm(lifted, axis=1, keepdims=True)
    # The few points that stand off a floor must be drawn often: draw by leverage.
    leverage = np.sum(np.linalg.svd(unit, full_matrices=False)[0] ** 2, axis=1)
    judges = np.argsort(random.exponential(size=len(points)) / leverage)[:JUDGES]
    keys = random.exponential(size=(SAMPLES, len(judges)))
    keys[::2] /= leverage[judges]
    samples = judges[np.argpartition(keys, SAMPLE_SIZE - 1, axis=1)[:, :SAMPLE_SIZE]]
    candidates = _solve(unit[samples], image[samples])
    candidates = np.concatenate([candidates, _solve(unit[None], image[None])])
    costs = np.minimum(_errors(candidates, lifted[judges], image[judges]), tolerance).sum(axis=1)
    best = candidates[np.argmin(costs)]
    agree = _errors(best[None], lifted, image)[0] < tolerance
    for _ in range(3):
        if agree.sum() < SAMPLE_SIZE:
            break
        best = _solve(unit[None, agree], image[None, agree])[0]
        agree = _errors(best[None], lifted, image)[0] < tolerance
    return np.array([[spread, 0, center[0]], [0, spread, center[1]], [0, 0, 1]]) @ best, agree


def decompose(projection: Floats) -> Floats:
    """The camera vector of a right-handed projection, without its skew."""
    matrix, rotation = rq(projection[:, :3])
    signs = np.sign(np.diag(matrix))
    matrix, rotation = matrix * signs, rotation * signs[:, None]
    return to_vector(rotation, np.linalg.pinv(matrix) @ projection[:, 3], matrix / matrix[2, 2])


def find_poses(
    points: Floats, pixels: Floats, camera: Camera, tolerance_px: float
) -> tuple[list[Floats], Array]:
    """The poses of a known camera that most points agree with, and those points as a mask."""
    rays = np.nan_to_num(camera.unproject(pixels)[:, :2], nan=1e3)
    tolerance = tolerance_px / camera.camera_matrix[0, 0]
    random = np.random.default_rng(0)
    judges = random.permutation(len(points))[:JUDGES]
    poses: list[Array] = []
    for _ in range(SAMPLES // 4):  # three points are free of false ones far more often than six
        three = random.choice(judges, 3, replace=False)
        with suppress(cv2.error):
            _, turns, shifts = cv2.solveP3P(
                points[three], rays[three], np.eye(3), np.zeros(4), cv2.SOLVEPNP_AP3P
            )
            poses += [
                np.hstack([cv2.Rodrigues(r)[0], t]) for r, t in zip(turns, shifts, strict=True)
            ]
    poses = [pose for pose in poses if np.isfinite(pose).all()]
    if not poses:
        return [], np.zeros(len(points), dtype=bool)
    lifted = np.column_stack([points, np.ones(len(points))])
    costs = np.minimum(_errors(np.array(poses), lifted[judges], rays[judges]), tolerance).sum(1)
    best = poses[np.argmin(costs)]
    agree = _errors(best[None], lifted, rays)[0] < tolerance
    vectors = [
        to_vector(pose[:, :3], pose[:, 3], camera.camera_matrix, camera.distortion_coefficients)
        for pose in (best, _tilted_the_other_way(best, points[agree]))
    ]
    return vectors, agree


def _tilted_the_other_way(pose: Floats, points: Floats) -> Floats:
    """From afar, a plane looks the same if it is reflected about the line of sight."""
    if not len(points):
        return pose
    center, normal = points.mean(axis=0), fit_plane(points).normal
    seen = pose[:, :3] @ center + pose[:, 3]
    sight = seen / np.linalg.norm(seen)
    reflections = [np.eye(3) - 2 * np.outer(axis, axis) for axis in (sight, normal)]
    rotation = reflections[0] @ pose[:, :3] @ reflections[1]
    return np.column_stack([rotation, seen - rotation @ center])


def _solve(lifted: Floats, image: Floats) -> Floats:
    """The direct linear transform of each of m sets: (m, k, 4) and (m, k, 2) give (m, 3, 4)."""
    system = np.zeros((*image.shape, 3, 4))
    system[:, :, 0, 0] = system[:, :, 1, 1] = lifted
    system[:, :, :, 2] = -image[..., None] * lifted[:, :, None]
    system = system.reshape(len(image), -1, 12)
    projections = np.linalg.eigh(system.transpose(0, 2, 1) @ system)[1][..., 0].reshape(-1, 3, 4)
    ahead = np.sign(np.einsum("mj,mkj->mk", projections[:, 2], lifted)).sum(axis=1)
    signed: Floats = projections * np.copysign(1, ahead)[:, None, None]
    return signed


def _errors(projections: Floats, lifted: Floats, image: Floats) -> Floats:
    """(m, n) distances in the image; huge for a point behind the camera."""
    seen = projections @ lifted.T
    depth = np.maximum(seen[:, 2:], 1e-30)
    errors: Floats = np.linalg.norm(seen[:, :2] / depth - image.T, axis=1)
    return np.where(seen[:, 2] > 0, errors, np.inf)
