"""OpenCV's lens model, on normalised coordinates (x/z, y/z).

The coefficients are k1, k2, p1, p2, k3, and k4, k5, k6 for the rational model.
"""

from functools import lru_cache

import numpy as np

from vision_core.arrays import Floats

NEWTON_STEPS = 30
NEWTON_TOLERANCE = 1e-10  # about 1e-7 px


def distort(x: Floats, y: Floats, coefficients: Floats) -> tuple[Floats, Floats]:
    """Where the lens puts the ideal point (x, y). NaN beyond the radius at which it folds back."""
    bent_x, bent_y, _ = _bend(x, y, coefficients)
    inside = x * x + y * y < _fold_radius_squared(_all_eight(coefficients))
    return np.where(inside, bent_x, np.nan), np.where(inside, bent_y, np.nan)


def undistort(bent_x: Floats, bent_y: Floats, coefficients: Floats) -> tuple[Floats, Floats]:
    """The inverse of `distort`, by Newton's method. NaN where no ideal point lands."""
    if not coefficients.any():
        return bent_x, bent_y
    fold = _fold_radius_squared(_all_eight(coefficients))
    with np.errstate(all="ignore"):
        # Starting well inside the fold keeps the steps off the false solution beyond it.
        pull = np.minimum(1.0, np.sqrt(0.5 * fold / (bent_x**2 + bent_y**2)))
        x, y = bent_x * pull, bent_y * pull
        for _ in range(NEWTON_STEPS):
            at_x, at_y, (xx, xy, yy) = _bend(x, y, coefficients)
            miss_x, miss_y = at_x - bent_x, at_y - bent_y
            unsolved = np.abs(miss_x) + np.abs(miss_y) > NEWTON_TOLERANCE
            if not unsolved.any():
                break
            determinant = xx * yy - xy * xy
            x = x - (yy * miss_x - xy * miss_y) / determinant
            y = y - (xx * miss_y - xy * miss_x) / determinant
        solved = ~unsolved & (x * x + y * y < fold)
    return np.where(solved, x, np.nan), np.where(solved, y, np.nan)


def _bend(
    x: Floats, y: Floats, coefficients: Floats
) -> tuple[Floats, Floats, tuple[Floats, Floats, Floats]]:
    """The distorted point, and the entries xx, xy and yy of its symmetric Jacobian."""
    k1, k2, p1, p2, k3, k4, k5, k6 = _all_eight(coefficients)
    r2 = x * x + y * y
    gain = 1 + r2 * (k1 + r2 * (k2 + r2 * k3))
    slope = k1 + r2 * (2 * k2 + r2 * 3 * k3)  # d gain / d r2
    if k4 or k5 or k6:
        divisor = 1 + r2 * (k4 + r2 * (k5 + r2 * k6))
        gain = gain / divisor
        slope = (slope - gain * (k4 + r2 * (2 * k5 + r2 * 3 * k6))) / divisor
    shared = gain + 2 * (p1 * y + p2 * x)
    jacobian = (
        shared + 2 * x * (x * slope + 2 * p2),
        2 * (x * y * slope + p1 * x + p2 * y),
        shared + 2 * y * (y * slope + 2 * p1),
    )
    return x * shared + p2 * r2, y * shared + p1 * r2, jacobian


@lru_cache(maxsize=64)
def _fold_radius_squared(coefficients: tuple[float, ...]) -> float:
    """The first r² at which the distorted radius stops growing; infinite if it never does."""
    k1, k2, _, _, k3, k4, k5, k6 = coefficients
    above = np.polynomial.Polynomial([1, k1, k2, k3])
    below = np.polynomial.Polynomial([1, k4, k5, k6])
    r2 = np.polynomial.Polynomial([0, 1])
    growth = above * below + 2 * r2 * (above.deriv() * below - above * below.deriv())
    roots = growth.trim(1e-12).roots()
    return float(min(roots.real[(np.abs(roots.imag) < 1e-9) & (roots.real > 0)], default=np.inf))


def _all_eight(coefficients: Floats) -> tuple[float, ...]:
    return (*coefficients.tolist(), *[0.0] * (8 - len(coefficients)))
