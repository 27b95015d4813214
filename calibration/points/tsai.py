"""Tsai's method for points that are not coplanar.

R. Y. Tsai, "An Efficient and Accurate Camera Calibration Technique for 3D Machine Vision", 1986.
"""

import numpy as np

from calibration.points.fitting import to_vector
from vision_core.arrays import Floats

STEPS = 10


def tsai(points: Floats, pixels: Floats, size: tuple[int, int]) -> Floats | None:
    """A camera vector with its principal point at the image's centre, or None if none fits."""
    center = (np.array(size) - 1) / 2
    image = pixels - center
    rotation, shift, aspect = _align_radially(points, image)
    image = image / (aspect, 1)
    across, along = points @ rotation[:2].T + shift, points @ rotation[2]
    focal, distance, kappa = _fit_depth(across, along, image)
    if not (focal > 0 and distance > 0 and aspect > 0):
        return None
    matrix = np.array([[focal * aspect, 0, center[0]], [0, focal, center[1]], [0, 0, 1]])
    reach = float(np.linalg.norm(image, axis=1).max())
    lens = _opencv_terms(kappa * focal**2, reach / focal)
    return to_vector(rotation, [*shift, distance], matrix, lens)


def _align_radially(points: Floats, image: Floats) -> tuple[Floats, Floats, float]:
    """Stage 1: the rotation, (Tx, Ty), and the aspect sx.

    Neither the focal length nor radial distortion turns a point about the image's centre, so
    u·(r2·P + Ty) = sx·v·(r1·P + Tx). Tsai divides by Ty; the null vector also allows Ty = 0.
    """
    lifted = np.column_stack([points, np.ones(len(points))])
    system = np.hstack([image[:, 1:] * lifted, -image[:, :1] * lifted])
    rows = np.linalg.eigh(system.T @ system)[1][:, 0].reshape(2, 4)
    rows = rows * np.copysign(1, np.sum(lifted @ rows.T * image))  # not mirrored in the centre
    lengths = np.linalg.norm(rows[:, :3], axis=1) + 1e-300
    rows = rows / lengths[:, None]
    left, _, right = np.linalg.svd(rows[:, :3], full_matrices=False)
    first, second = left @ right
    rotation = np.array([first, second, np.cross(first, second)])
    return rotation, rows[:, 3], float(lengths[0] / lengths[1])


def _fit_depth(across: Floats, along: Floats, image: Floats) -> tuple[float, float, float]:
    """Stage 2: f, Tz and κ in image·(1 + κr²) = f·across / (along + Tz), first with κ = 0."""
    system = np.column_stack([across.ravel(), -image.ravel()])
    focal, distance = np.linalg.lstsq(system, (image * along[:, None]).ravel(), rcond=None)[0]
    bulge = image * np.sum(image**2, axis=1, keepdims=True)
    kappa = 0.0
    for _ in range(STEPS):
        depth = (along + distance)[:, None]
        if depth.min() <= 0:
            return 0.0, 0.0, 0.0
        slopes = np.stack([across / depth, -focal * across / depth**2, -bulge], -1).reshape(-1, 3)
        miss = (image + kappa * bulge - focal * across / depth).ravel()
        scale = np.linalg.norm(slopes, axis=0) + 1e-300
        step = np.linalg.lstsq(slopes / scale, miss, rcond=None)[0] / scale
        focal, distance, kappa = focal + step[0], distance + step[1], kappa + step[2]
    return float(focal), float(distance), float(kappa)


def _opencv_terms(kappa: float, reach: float) -> Floats:
    """Tsai's κ undoes the distortion, and OpenCV's terms apply it: fit the inverse curve."""
    bent = np.linspace(0, reach, 32)
    ideal = bent * (1 + kappa * bent**2)
    k1, k2, k3 = np.linalg.lstsq(ideal[:, None] ** [3, 5, 7], bent - ideal, rcond=None)[0]
    return np.array([k1, k2, 0, 0, k3])
