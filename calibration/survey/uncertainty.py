"""How far off a camera may be, in the terms in which it is used.

A camera's error is the mean distance from the points in its view to the rays that it gives for
their true pixels. That is far less than the error of its position, which its lens makes up for.
"""

from dataclasses import dataclass

import numpy as np

from calibration.survey.network import POSE, project
from vision_core import Camera
from vision_core.arrays import Floats
from vision_core.poses import transform

CONFIDENCE = 0.95
VIEW_POINTS, DRAWS = 60, 600


@dataclass(frozen=True)
class Uncertainty:
    """expected_mm, bound_mm: the mean of the camera's error, and what it stays within at 95 %.
    position_mm, rotation_deg, focal_px: standard deviations; the first two over all three axes.
    """

    expected_mm: float
    bound_mm: float
    position_mm: float
    rotation_deg: float
    focal_px: float


def view_of(camera: Camera, leds: Floats) -> Floats:
    """(n, 3) points all over the image, at the depths and heights where `leds` were surveyed."""
    assert camera.size is not None
    rng, count = np.random.default_rng(0), 20 * VIEW_POINTS
    depths = transform(camera.camera_from_world, leds)[:, 2]
    rays = camera.unproject(rng.uniform((0, 0), camera.size, (count, 2)))
    points = transform(camera.pose, rays * rng.uniform(depths.min(), depths.max(), (count, 1)))
    points = points[(points[:, 2] > leds[:, 2].min()) & (points[:, 2] < leds[:, 2].max())]
    return points[:VIEW_POINTS] if len(points) >= VIEW_POINTS else leds


def ray_errors(camera: Camera, pixels: Floats, points: Floats) -> Floats:
    """(n,) metres from (n, 3) points to the camera's rays through (n, 2) pixels."""
    rays, local = camera.unproject(pixels), transform(camera.camera_from_world, points)
    return np.array(np.linalg.norm(np.cross(rays, local), axis=1) / np.linalg.norm(rays, axis=1))


def assess(camera: Camera, view: Floats, covariance: Floats) -> Uncertainty:
    """From the covariance of the camera's unknowns, by drawing errors from it."""
    slopes = project(camera, view)[1]
    across_m = np.linalg.pinv(slopes[:, :, 3:POSE]) @ slopes
    variances, axes = np.linalg.eigh(covariance)
    normal = np.random.default_rng(0).standard_normal((len(covariance), DRAWS))
    draws = axes * np.sqrt(np.maximum(variances, 0)) @ normal
    errors_mm = 1000 * np.linalg.norm(across_m @ draws, axis=1).mean(axis=0)
    own = np.maximum(np.diag(covariance), 0)
    return Uncertainty(
        expected_mm=float(errors_mm.mean()),
        bound_mm=float(np.quantile(errors_mm, CONFIDENCE)),
        position_mm=float(1000 * np.sqrt(own[3:POSE].sum())),
        rotation_deg=float(np.degrees(np.sqrt(own[:3].sum()))),
        focal_px=float(camera.camera_matrix[0, 0] * np.sqrt(own[POSE])),
    )
