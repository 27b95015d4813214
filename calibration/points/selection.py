"""Which points to believe, and how many lens terms they support."""

import math

import numpy as np

from calibration.points.fitting import (
    FIRST_TERM,
    LENSES,
    Fit,
    depths,
    evaluate,
    free_entries,
    refine,
    to_camera,
)
from vision_core.arrays import Array, Floats
from vision_core.residuals import pixel_deviation

FALSE_ALARMS = 1e-3  # the chance that a table with only Gaussian errors loses a point
HARMLESS_PX = 0.5  # a point this close to the fit is never called false
MIN_REDUNDANCY = 3


def trusted_core(start: Floats, free: Array, points: Floats, pixels: Floats) -> tuple[Fit, Array]:
    """A fit under a robust loss, and the points that are clearly true, as a mask.

    False points would hide each other from `screen`, so it starts from these and admits the rest.
    """
    fit = evaluate(start, free, points, pixels)
    inflation = math.sqrt(fit.residuals.size / max(fit.residuals.size - 2 * len(free), 1))
    for _ in range(3):
        sigma = inflation * pixel_deviation(np.linalg.norm(fit.residuals, axis=1))
        fit = refine(fit.vector, free, points, pixels, max(2.5 * sigma, HARMLESS_PX / 2))
    errors = np.linalg.norm(fit.residuals, axis=1)
    limit = max(4 * inflation * pixel_deviation(errors), HARMLESS_PX)
    is_testable = fit.redundancy >= 2 + MIN_REDUNDANCY  # after the loss of one point
    return fit, (errors <= limit) | (not is_testable)


def screen(fit: Fit, used: Array, points: Floats, pixels: Floats) -> Array:
    """The points that agree with a fit to the `used` ones, each judged by the others alone.

    A point at the edge of the data pulls the fit towards itself, or is poorly predicted without
    it; weighing each residual by its own covariance allows for both.
    """
    everywhere = evaluate(fit.vector, fit.free, points, pixels)
    hat = everywhere.jacobian @ fit.cofactors @ everywhere.jacobian.transpose(0, 2, 1)
    spread = (1 + 1e-6) * np.eye(2) + np.where(used, -1, 1)[:, None, None] * hat
    (a, b), (_, c) = spread.transpose(1, 2, 0)
    du, dv = everywhere.residuals.T
    surprise = (c * du**2 - 2 * b * du * dv + a * dv**2) / (a * c - b * b)
    others = np.where(used, fit.squares - surprise, fit.squares)
    redundancy = np.maximum(np.where(used, fit.redundancy - 2, fit.redundancy), 1e-2)
    # Fisher's F with two degrees of freedom above has this tail in closed form.
    log_chance = -redundancy / 2 * np.log1p(np.abs(surprise) / np.maximum(others, 1e-12))
    agrees = (log_chance > math.log(FALSE_ALARMS / len(points))) | (np.hypot(du, dv) < HARMLESS_PX)
    agreeing: Array = agrees & (depths(fit.vector, points) > 0)
    return agreeing


def affordable(lens: str, count: int) -> bool:
    """Whether `count` points leave enough equations over to check a fit with this lens."""
    terms = len(free_entries(lens)) - FIRST_TERM
    return 2 * count - FIRST_TERM - terms >= max(MIN_REDUNDANCY, 2 * terms)


def choose_lens(start: Floats, points: Floats, pixels: Floats) -> tuple[str, Fit]:
    """The lens with the best information criterion, and its fit."""
    fits: dict[str, Fit] = {}
    best = "none"
    for lens in LENSES:
        is_worth_trying = "k4" not in lens or "k3" in best
        if lens == "none" or (affordable(lens, len(points)) and is_worth_trying):
            fit = fit_lens(start, lens, points, pixels)
            if lens == "none" or np.isfinite(to_camera(fit.vector).project(points)).all():
                fits[lens] = fit  # it does not fold the image over, among the points
                best = min(fits, key=lambda name: _criterion(fits[name]))
    return best, fits[best]


def fit_lens(start: Floats, lens: str, points: Floats, pixels: Floats) -> Fit:
    free = free_entries(lens)
    vector = np.zeros_like(start)
    vector[free] = start[free]
    return refine(vector, free, points, pixels)


def _criterion(fit: Fit) -> float:
    """Akaike's price for k1 and k2, which most lenses have; Schwarz's for the rarer terms."""
    count = fit.residuals.size
    terms = len(fit.free) - FIRST_TERM
    rare = math.log(count)
    usual = min(rare, max(2.0, count / 25))  # or what lowers the RMS by 2 %
    price = usual * min(terms, 2) + rare * max(terms - 2, 0)
    return count * math.log(fit.squares) + price * count / fit.redundancy
