"""Measuring and weighing the residuals of a fit, among which there may be outliers."""

import math

import numpy as np

from vision_core.arrays import Floats

MAD_TO_DEVIATION = 1.4826
RAYLEIGH_MEDIAN = math.sqrt(2 * math.log(2))  # the length of a 2D normal error, in deviations
TUKEY_CUTOFF = 4.685  # deviations


def rms(residuals: Floats) -> float:
    """The root mean square of (n,) residuals, or of the lengths of (n, k) ones; 0 of none."""
    return math.sqrt(np.square(residuals).sum() / max(len(residuals), 1))


def robust_deviation(residuals: Floats, least: float) -> float:
    """The noise's standard deviation, which outliers do not inflate; at least `least`."""
    return max(MAD_TO_DEVIATION * float(np.median(np.abs(residuals))), least)


def pixel_deviation(misses_px: Floats) -> float:
    """The same for u and for v, from the (n,) lengths of errors in an image."""
    return float(np.median(misses_px)) / RAYLEIGH_MEDIAN


def tukey_weights(residuals: Floats, cutoff: float = TUKEY_CUTOFF) -> Floats:
    """1 for no residual, falling to 0 at `cutoff`. The default suits residuals in deviations."""
    weights: Floats = (1 - (residuals / cutoff) ** 2).clip(0) ** 2
    return weights
