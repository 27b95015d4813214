"""From a table of points to a camera: start, refine, screen, and check what came out."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from calibration.points import checks, selection
from calibration.points.fitting import (
    POSE,
    Fit,
    Uncertainty,
    check_lens,
    free_entries,
    refine,
    to_camera,
)
from calibration.points.starts import decompose, find_poses, find_projection
from calibration.points.tsai import tsai
from vision_core import Camera, InputError
from vision_core.arrays import Array, Floats
from vision_core.limits import check_image_size
from vision_core.poses import make_pose

METHODS = ("refined", "tsai")
TOLERANCE = 0.02  # of the image's diagonal: how far a true point may lie from a first camera
WORST_RMS = 0.01  # of the diagonal
MIN_AGREEING = 0.5
MAX_ROUNDS = 12
DOUBTFUL_FOCAL, USELESS_FOCAL = 0.02, 0.15  # its standard deviation, as a share of it
CLEARLY_BETTER = 12.0  # twice the log of a likelihood ratio of 400
MIRROR = np.array([-1.0, 1.0, 1.0])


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
        return float(np.sqrt(np.mean(self.errors_px[self.inliers] ** 2)))


@dataclass(frozen=True)
class _Solution:
    fit: Fit
    inliers: Array
    lens: str
    warnings: tuple[str, ...] = ()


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
    _check_options(method, lens, intrinsics)
    check_image_size(*size)
    checks.check_finite(world, pixels, rows)

    # Centred and scaled, map coordinates are as well conditioned as those of a small target.
    centre = np.median(world, axis=0) if len(world) else np.zeros(3)
    reaches = np.linalg.norm(world - centre, axis=1)
    scale = float(np.median(reaches[reaches > 0])) if reaches.any() else 1.0
    points = (world - centre) / scale
    checks.check_shape(points, rows, pose_only=intrinsics is not None)
    warnings = checks.check_inside(pixels, size, rows)
    with np.errstate(all="ignore"):  # a trial step may overflow; it is then not taken
        if intrinsics is None:
            solution = _solve_camera(points, pixels, size, lens, rows)
        else:
            solution = _solve_pose(points, pixels, intrinsics.fit(*size), rows)

    inliers, vector = solution.inliers, solution.fit.vector
    if method == "tsai":
        if (alone := tsai(points[inliers], pixels[inliers], size)) is None:
            raise InputError("Tsai's method alone finds no camera; use the default method")
        vector = alone
    local = to_camera(vector)
    pose = make_pose(local.pose[:3, :3], centre + scale * local.pose[:3, 3])
    camera = replace(intrinsics or local, size=size, world_from_camera=pose)
    errors = np.nan_to_num(
        np.linalg.norm(camera.project(world) - pixels, axis=1), nan=np.inf, posinf=np.inf
    )
    if not np.isfinite(errors[inliers]).all():
        raise InputError("the fitted lens folds the image over; use the default method and lens")
    if method == "tsai":
        return PointCalibration(camera, errors, inliers, "tsai", None, warnings)
    uncertainty, warnings = solution.fit.uncertainty(scale), warnings + solution.warnings
    return PointCalibration(camera, errors, inliers, solution.lens, uncertainty, warnings)


def _check_options(method: str, lens: str | None, intrinsics: Camera | None) -> None:
    if method not in METHODS:
        raise InputError(f"there is no method {method!r}; choose {' or '.join(METHODS)}")
    check_lens(lens)
    if (method == "tsai") + (lens is not None) + (intrinsics is not None) > 1:
        raise InputError("Tsai's method, a lens and given intrinsics exclude each other; give one")


def _solve_camera(
    points: Floats, pixels: Floats, size: tuple[int, int], lens: str | None, rows: Array
) -> _Solution:
    projection, agree = find_projection(points, pixels, TOLERANCE * math.hypot(*size))
    if agree.sum() < checks.MIN_POINTS:
        agree[:] = True
    is_mirrored = np.linalg.det(projection[:, :3]) < 0
    if is_mirrored:
        points, projection = points * MIRROR, projection * [*MIRROR, 1]
    starts = [tsai(points[agree], pixels[agree], size)]
    with suppress(np.linalg.LinAlgError):
        starts.append(decompose(projection))  # for a principal point far from the centre
    first_lens = next(
        name for name in ("k1 k2", "k1", "none") if selection.affordable(name, int(agree.sum()))
    )
    free = free_entries(first_lens)
    cores = [
        selection.trusted_core(start, free, points[agree], pixels[agree])
        for start in starts
        if start is not None and np.isfinite(start).all()
    ]
    if not cores:
        raise _no_fit(len(points))
    fit, is_core = min(cores, key=lambda core: float(np.median(core[0].residuals ** 2)))
    agree[agree] = is_core

    def fit_camera(start: Floats, used: Array) -> tuple[str, Fit]:
        checks.check_shape(points[used], rows[used], pose_only=False, which="points that agree")
        if lens is None:
            return selection.choose_lens(start, points[used], pixels[used])
        if not selection.affordable(lens, int(used.sum())):
            raise InputError(f"too few points for the lens {lens}; add more, or fit fewer terms")
        return lens, selection.fit_lens(start, lens, points[used], pixels[used])

    solution = _settle(fit_camera, fit.vector, agree, points, pixels, size)
    doubt = float(np.max(solution.fit.uncertainty(1).focal_px / solution.fit.vector[6:8]))
    cause = f"the points fix the focal length to {doubt:.0%} only"
    if not doubt < USELESS_FOCAL:
        raise InputError(f"{cause}: they are nearly coplanar, or far away; {checks.COPLANAR_CURE}")
    if is_mirrored:
        raise checks.LeftHandedError
    if doubt > DOUBTFUL_FOCAL:
        return replace(solution, warnings=(f"{cause}; add points nearer and farther",))
    return solution


def _solve_pose(points: Floats, pixels: Floats, camera: Camera, rows: Array) -> _Solution:
    (_, skew, _), (_, fy, cy), _ = camera.camera_matrix
    unskewed = pixels - np.outer((pixels[:, 1] - cy) / fy, (skew, 0))  # OpenCV's model has none
    size = camera.size or (0, 0)

    def solutions(points: Floats) -> list[_Solution]:
        def fit_pose(start: Floats, used: Array) -> tuple[str, Fit]:
            checks.check_shape(points[used], rows[used], pose_only=True, which="points that agree")
            return "given", refine(start, POSE, points[used], unskewed[used])

        starts, agree = find_poses(points, pixels, camera, TOLERANCE * math.hypot(*size))
        found = []
        for start in starts if agree.sum() >= checks.MIN_POINTS_FOR_POSE else []:
            fit, is_core = selection.trusted_core(start, POSE, points[agree], unskewed[agree])
            used = agree.copy()
            used[agree] = is_core
            with suppress(InputError):
                found.append(_settle(fit_pose, fit.vector, used, points, unskewed, size))
        return sorted(found, key=cost)

    def cost(solution: _Solution) -> float:
        """Twice the negative log-likelihood, with an outlier anywhere in the image."""
        fit = solution.fit
        variance = max(fit.squares / fit.redundancy, 0.05**2)
        inside = fit.residuals.size * (math.log(2 * math.pi * variance) + 1)
        return inside + 2 * int(np.sum(~solution.inliers)) * math.log(size[0] * size[1])

    direct, mirrored = solutions(points), solutions(points * MIRROR)
    if mirrored and (not direct or cost(mirrored[0]) < cost(direct[0]) - 2 * CLEARLY_BETTER):
        raise checks.LeftHandedError
    if not direct:
        raise _no_fit(len(points), "that the camera file is this camera's, ")
    best, rival = direct[0], direct[-1]
    apart = np.linalg.norm(to_camera(best.fit.vector).pose - to_camera(rival.fit.vector).pose)
    if apart > 0.1 and cost(rival) < cost(best) + CLEARLY_BETTER:
        raise InputError(
            "two poses, tilted opposite ways, fit these coplanar points equally well; spread them "
            "over more of the image, or add points at other heights"
        )
    return best


def _settle(
    fit_to: Callable[[Floats, Array], tuple[str, Fit]],
    start: Floats,
    used: Array,
    points: Floats,
    pixels: Floats,
    size: tuple[int, int],
) -> _Solution:
    """Fit to the points in use and screen all of them, until those in use stay the same."""
    tried: list[Array] = []
    while len(tried) < MAX_ROUNDS and not any((used == earlier).all() for earlier in tried):
        if tried and used.mean() < MIN_AGREEING / 2:
            break
        tried.append(used)
        lens, fit = fit_to(start, used)
        used = selection.screen(fit, used, points, pixels)
    inliers = tried[-1]
    rms_px = math.sqrt(2 * fit.squares / fit.redundancy)
    if inliers.mean() <= MIN_AGREEING or not rms_px < WORST_RMS * math.hypot(*size):
        raise _no_fit(len(points))
    return _Solution(fit, inliers, lens)


def _no_fit(count: int, also: str = "") -> InputError:
    return InputError(
        f"no camera fits most of the {count} points; check {also}that the columns are X Y Z u v, "
        "that X, Y and Z have one unit, and that each pixel belongs to the point in its row"
    )
