"""From points and their pixels to a camera, with the evidence for it."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from calibration.points import checks
from calibration.points.fitting import Uncertainty, check_lens, to_camera
from calibration.points.solving import Problem, solve_camera, solve_pose
from calibration.points.tsai import tsai
from vision_core import Camera, InputError
from vision_core.arrays import Array, Floats
from vision_core.limits import check_image_size
from vision_core.parsing import choose
from vision_core.poses import make_pose
from vision_core.residuals import rms

METHODS = ("refined", "tsai")


@dataclass(frozen=True)
class PointCalibration:
    """errors_px: (n,) each point's reprojection error; infinite if the camera cannot see it.
    inliers: (n,) which points were used.
    lens: the lens terms that were fitted, one of LENSES; or "given", or "tsai".
    uncertainty: None for Tsai's method, which is no least-squares fit.
    """

    camera: Camera
    errors_px: Floats
    inliers: Array
    lens: str
    uncertainty: Uncertainty | None
    warnings: tuple[str, ...] = ()

    @property
    def rms_px(self) -> float:
        """Over the inliers."""
        return rms(self.errors_px[self.inliers])


def calibrate_points(
    world: ArrayLike,
    pixels: ArrayLike,
    size: tuple[int, int],
    *,
    method: str = "refined",
    intrinsics: Camera | None = None,
    lens: str | None = None,
    rows: ArrayLike | None = None,
) -> PointCalibration:
    """The camera that sees (n, 3) `world` points at (n, 2) `pixels`, in a (width, height) image.

    method: "refined", or "tsai" for his two stages alone, on the same inliers.
    intrinsics: a calibrated camera. Only the pose is then fitted, and the points may be coplanar.
    lens: one of LENSES. By default, as many terms as the points support.
    rows: (n,) the points' row numbers, for messages.
    """
    world, pixels = np.array(world, dtype=float), np.array(pixels, dtype=float)
    if world.ndim != 2 or world.shape[1] != 3 or pixels.shape != (len(world), 2):
        raise InputError(f"(n, 3) points need (n, 2) pixels, not {world.shape} and {pixels.shape}")
    rows = np.arange(1, len(world) + 1) if rows is None else np.asarray(rows)
    method = choose(method, METHODS, "method")
    _check_options(method, lens, intrinsics)
    check_image_size(*size)
    checks.check_finite(world, pixels, rows)

    # Centred and scaled, map coordinates are as well conditioned as those of a small target.
    center = np.median(world, axis=0) if len(world) else np.zeros(3)
    reaches = np.linalg.norm(world - center, axis=1)
    scale = float(np.median(reaches[reaches > 0])) if reaches.any() else 1.0
    points = (world - center) / scale
    checks.check_shape(points, rows, pose_only=intrinsics is not None)
    warnings = checks.check_inside(pixels, size, rows)
    problem = Problem(points, pixels, size, rows)
    with np.errstate(all="ignore"):  # a trial step may overflow; it is then not taken
        if intrinsics is None:
            solution = solve_camera(problem, lens)
        else:
            solution = solve_pose(problem, intrinsics.fit(*size))

    inliers, vector = solution.inliers, solution.fit.vector
    if method == "tsai":
        if (alone := tsai(points[inliers], pixels[inliers], size)) is None:
            raise InputError("Tsai's method alone finds no camera; use the default method")
        vector = alone
    local = to_camera(vector)
    pose = make_pose(local.pose[:3, :3], center + scale * local.pose[:3, 3])
    camera = replace(intrinsics or local, size=size, world_from_camera=pose)
    errors = np.nan_to_num(
        np.linalg.norm(camera.project(world) - pixels, axis=1), nan=np.inf, posinf=np.inf
    )
    if not np.isfinite(errors[inliers]).all():
        raise InputError("the fitted lens folds the image over; use the default method and lens")
    warnings += solution.warnings
    if intrinsics is None:
        warnings += checks.oddities(camera.camera_matrix, size)
    if method == "tsai":
        return PointCalibration(camera, errors, inliers, "tsai", None, warnings)
    uncertainty = solution.fit.uncertainty(scale)
    return PointCalibration(camera, errors, inliers, solution.lens, uncertainty, warnings)


def _check_options(method: str, lens: str | None, intrinsics: Camera | None) -> None:
    check_lens(lens)
    if (method == "tsai") + (lens is not None) + (intrinsics is not None) > 1:
        raise InputError("Tsai's method, a lens and given intrinsics exclude each other; give one")
