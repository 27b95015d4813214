"""The search for the camera, or the pose, that most points agree with.

The points are centred here, and about one unit across.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from calibration.points import checks, selection
from calibration.points.fitting import POSE, Fit, free_entries, refine, to_pose
from calibration.points.starts import decompose, find_poses, find_projection, straighten
from calibration.points.tsai import tsai
from vision_core import Camera, InputError
from vision_core.arrays import Array, Floats

TOLERANCE = 0.02  # of the image's diagonal: how far a true point may lie from a first camera
WORST_RMS = 0.01  # of the diagonal; a third of it brings a warning
WORST_SHARE = 0.25  # of the pixels' own spread, the narrow way
MIN_AGREEING = 0.5
MAX_ROUNDS = 12
BARRELS = (0.0, 0.25, 0.5)  # the lenses to start from; see `straighten`
DEEP = 0.1  # points this thick, for their width, leave no doubt about their handedness
DOUBTFUL_FOCAL, USELESS_FOCAL = 0.02, 0.15  # its standard deviation, as a share of it
CLEARLY_BETTER = 12.0  # in `Solution.cost`: 400 times as likely
FINEST_PX = 0.05  # smaller errors are no evidence for one solution against another
MIRROR = np.array([-1.0, 1.0, 1.0])
_AGREEING = "points that agree"


@dataclass(frozen=True)
class Problem:
    points: Floats
    pixels: Floats
    size: tuple[int, int]
    rows: Array
    is_mirrored: bool = False

    @property
    def diagonal_px(self) -> float:
        return math.hypot(*self.size)

    def mirrored(self) -> "Problem":
        return replace(self, points=self.points * MIRROR, is_mirrored=True)


@dataclass(frozen=True)
class Solution:
    problem: Problem
    fit: Fit
    inliers: Array
    lens: str
    warnings: tuple[str, ...] = ()

    @property
    def cost(self) -> float:
        """Twice the negative log-likelihood, with each outlier anywhere in the image."""
        variance = max(self.fit.squares / self.fit.redundancy, FINEST_PX**2)
        inside = self.fit.residuals.size * (math.log(2 * math.pi * variance) + 1)
        outside = 2 * int(np.sum(~self.inliers)) * math.log(math.prod(self.problem.size))
        return inside + outside + CLEARLY_BETTER * self.problem.is_mirrored


def solve_camera(problem: Problem, lens: str | None) -> Solution:
    """The first start will do for most tables. Shallow points behind a wide lens need the rest."""
    found, refusals = [], []
    for handed, starts, agree in _camera_starts(problem):
        try:
            found.append(_refine_camera(handed, starts, agree, lens))
        except InputError as refusal:
            refusals.append(refusal)
            continue
        _, width, thickness = checks.extents(problem.points[found[-1].inliers])
        if thickness > DEEP * width and not handed.is_mirrored and len(found) == 1 and not refusals:
            break
    if not found:
        raise refusals[0]
    best = min(found, key=lambda solution: solution.cost)
    doubt = float(np.max(best.fit.uncertainty(1).focal_px / best.fit.vector[6:8]))
    cause = f"the points fix the focal length to {doubt:.0%} only"
    if not doubt < USELESS_FOCAL:
        raise checks.Refusal("coplanar", f"{cause}: they are nearly coplanar, or far away")
    if best.problem.is_mirrored:
        raise checks.left_handed()
    if doubt > DOUBTFUL_FOCAL:
        return replace(best, warnings=(f"{cause}; add points nearer and farther", *best.warnings))
    if best.inliers.sum() < checks.FEW_POINTS:
        return replace(
            best,
            warnings=("so few points hide a false one, and the lens; add more", *best.warnings),
        )
    return best


def solve_pose(problem: Problem, camera: Camera) -> Solution:
    direct = sorted(_poses(problem, camera), key=lambda solution: solution.cost)
    found = [*direct, *_poses(problem.mirrored(), camera)]
    if not found:
        raise _no_fit(problem, "that the camera file is this camera's, ")
    # A plane's mirror image is the same plane, turned over; and few points fit well by chance.
    best = min(found, key=lambda each: each.cost + CLEARLY_BETTER * each.problem.is_mirrored)
    if best.problem.is_mirrored:
        raise checks.left_handed()
    apart = np.linalg.norm((to_pose(best.fit.vector) - to_pose(direct[-1].fit.vector))[:3, :3])
    if apart > 0.1 and direct[-1].cost < best.cost + CLEARLY_BETTER:
        raise InputError(
            "two poses, tilted opposite ways, fit these coplanar points equally well; spread them "
            "over more of the image, or add points at other heights"
        )
    return best


def _camera_starts(problem: Problem) -> Iterator[tuple[Problem, list[Floats], Array]]:
    """The problem or its mirror image, cameras to start from, and the points to start with."""
    for barrel in BARRELS:
        straight = straighten(problem.pixels, problem.size, barrel)
        tolerance_px = TOLERANCE * problem.diagonal_px
        projection, agree = find_projection(problem.points, straight, tolerance_px)
        if agree.sum() < checks.MIN_POINTS:
            agree[:] = True
        both = [(problem, projection), (problem.mirrored(), projection * [*MIRROR, 1])]
        for handed, matrix in sorted(both, key=lambda pair: -np.linalg.det(pair[1][:, :3])):
            starts = [tsai(handed.points[agree], problem.pixels[agree], problem.size)]
            if np.linalg.det(matrix[:, :3]) > 0:  # better where the principal point is off centre
                starts.append(decompose(matrix))
            yield handed, [s for s in starts if s is not None and np.isfinite(s).all()], agree


def _refine_camera(
    problem: Problem, starts: list[Floats], agree: Array, lens: str | None
) -> Solution:
    def fit_camera(start: Floats, used: Array) -> tuple[str, Fit]:
        points, pixels = problem.points[used], problem.pixels[used]
        checks.check_shape(points, problem.rows[used], pose_only=False, which=_AGREEING)
        if lens is None:
            return selection.choose_lens(start, points, pixels)
        if not selection.affordable(lens, len(points)):
            raise InputError(f"too few points for the lens {lens}; add more, or fit fewer terms")
        return lens, selection.fit_lens(start, lens, points, pixels)

    lenses = ("k1 k2", "k1", "none")
    first_lens = next(name for name in lenses if selection.affordable(name, int(agree.sum())))
    return _settle(problem, starts, free_entries(first_lens), agree, fit_camera)


def _poses(problem: Problem, camera: Camera) -> Iterator[Solution]:
    (_, skew, _), (_, fy, cy), _ = camera.camera_matrix
    slant = np.outer((problem.pixels[:, 1] - cy) / fy, (skew, 0))  # OpenCV's model has no skew
    upright = replace(problem, pixels=problem.pixels - slant)

    def fit_pose(start: Floats, used: Array) -> tuple[str, Fit]:
        points = problem.points[used]
        checks.check_shape(points, problem.rows[used], pose_only=True, which=_AGREEING)
        return "given", refine(start, POSE, points, upright.pixels[used])

    tolerance_px = TOLERANCE * problem.diagonal_px
    starts, agree = find_poses(problem.points, problem.pixels, camera, tolerance_px)
    for start in starts if agree.sum() >= checks.MIN_POINTS_FOR_POSE else []:
        with suppress(InputError):
            yield _settle(upright, [start], POSE, agree, fit_pose)


def _settle(
    problem: Problem,
    starts: list[Floats],
    free: Array,
    agree: Array,
    fit_to: Callable[[Floats, Array], tuple[str, Fit]],
) -> Solution:
    """From the best start, fit to the points in use and screen all, until those in use stay."""
    points, pixels = problem.points, problem.pixels
    cores = [selection.trusted_core(start, free, points[agree], pixels[agree]) for start in starts]
    if not cores:
        raise _no_fit(problem)
    core, is_core = min(cores, key=lambda each: float(np.median(each[0].residuals ** 2)))
    used = agree.copy()
    used[agree] = is_core
    fewest = checks.MIN_POINTS_FOR_POSE if free is POSE else checks.MIN_POINTS
    tried: list[Array] = []
    while len(tried) < MAX_ROUNDS and not any((used == earlier).all() for earlier in tried):
        if used.mean() < MIN_AGREEING / 2 or used.sum() < fewest:
            raise _no_fit(problem)
        tried.append(used)
        lens, fit = fit_to(core.vector, used)
        used = selection.screen(fit, used, points, pixels)
    rms_px = math.sqrt(2 * fit.squares / fit.redundancy)
    spread_px = checks.extents(pixels[tried[-1]])[-1] / math.sqrt(tried[-1].sum())
    limit_px = min(WORST_RMS * problem.diagonal_px, WORST_SHARE * spread_px)
    if tried[-1].mean() <= MIN_AGREEING or not rms_px < limit_px:
        raise _no_fit(problem)
    poor = f"errors of {rms_px:.1f} px remain; check the points, and any camera file given"
    return Solution(problem, fit, tried[-1], lens, (poor,) if rms_px > limit_px / 3 else ())


def _no_fit(problem: Problem, also: str = "") -> InputError:
    return checks.Refusal(
        "misplaced",
        f"no camera fits most of the {len(problem.points)} points",
        f"check {also}that the columns are X Y Z u v, that X, Y and Z have one unit, and that "
        "each pixel belongs to the point in its row",
    )
