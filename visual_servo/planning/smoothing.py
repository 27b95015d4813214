"""A route pulled taut into a cubic spline that stays in free space.

Each short piece of the curve is held behind one plane of each zone. That makes the shortest,
least bent spline a quadratic programme; the planes are then chosen again, and the curve slides.
"""

import numpy as np
from scipy.interpolate import BSpline
from scipy.optimize import nnls

from vision_core.arrays import Floats
from visual_servo.planning.zones import FreeSpace

_PIECES_PER_SPAN = 3
_STIFFNESS = 0.08  # the share of the path's length over which a bend is spread
_MAX_ROUNDS = 10
_SETTLED = 2e-3  # the share of its length by which a round must shorten the curve
_TOLERANCE = 1e-6


def smooth(route: Floats, space: FreeSpace, spans: int) -> BSpline | None:
    """A curve over [0, 1] near the (n, 3) `route`, or None if `spans` pieces cannot follow it."""
    knots = np.pad(np.linspace(0, 1, spans + 1), 3, mode="edge")
    basis = BSpline(knots, np.eye(spans + 3), 3)
    places = np.linspace(0, 1, spans * _PIECES_PER_SPAN + 1)
    design = basis(places)
    effort = np.vstack([basis(places, 1), _STIFFNESS * basis(places, 2)]) / np.sqrt(len(places))
    # Control points are `straight + bend @ y`, and their effort grows by the square of y.
    straight = np.outer(np.convolve(knots[1:-1], np.ones(3) / 3, "valid"), route[-1] - route[0])
    straight += route[0]
    bend = np.pad(np.linalg.inv(np.linalg.qr(effort[:, 1:-1], mode="r")), ((1, 1), (0, 0)))

    curve, points, length = None, resample(route, len(places)), np.inf
    for _ in range(_MAX_ROUNDS):
        rows, normals, limits = _walls(points, space)
        slopes = ((design @ bend)[rows, :, None] * normals[:, None]).reshape(len(rows), -1)
        shift = _least_distance(slopes, limits - ((design @ straight)[rows] * normals).sum(axis=1))
        if shift is None:
            break
        curve = BSpline(knots, straight + bend @ shift.reshape(-1, 3), 3)
        points = curve(places)
        length, previous = distances_along(points)[-1], length
        if abs(previous - length) <= _SETTLED * length:
            break
    return curve


def distances_along(points: Floats) -> Floats:
    return np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))


def resample(points: Floats, count: int) -> Floats:
    """`count` points evenly spaced along a polyline."""
    along = distances_along(points)
    wanted = np.linspace(0, along[-1], count)
    return np.column_stack([np.interp(wanted, along, column) for column in points.T])


def _walls(points: Floats, space: FreeSpace) -> tuple[Floats, Floats, Floats]:
    """Rows of `points`, each with a normal n and a limit that n @ point must reach."""
    slack = space.slack(points)
    of_pieces = np.split(np.minimum(slack[:-1], slack[1:]), space.firsts[1:], axis=1)
    planes = np.column_stack([zone.argmax(axis=1) for zone in of_pieces]) + space.firsts
    # An inner point ends one piece and begins the next.
    inner = np.arange(1, len(points) - 1).repeat(len(space.firsts))
    is_new = (planes[:-1] != planes[1:]).ravel()
    rows = np.append(inner, inner[is_new])
    chosen = np.append(planes[:-1], planes[1:].ravel()[is_new])
    normals = space.normals[chosen]
    return rows, normals, (points[rows] * normals).sum(axis=1) - slack[rows, chosen]


def _least_distance(slopes: Floats, limits: Floats) -> Floats | None:
    """The shortest y with `slopes @ y >= limits` (Lawson and Hanson), or None if there is none.

    Few of the limits ever matter, so they are taken in only once they are broken.
    """
    scale = max(limits.max(), 1.0)
    solution = np.zeros(slopes.shape[1])
    is_used = np.zeros(len(limits), bool)
    while (is_broken := (slopes @ solution < limits - _TOLERANCE * scale) & ~is_used).any():
        is_used |= is_broken
        system = np.vstack([slopes[is_used].T, limits[is_used] / scale])
        target = np.eye(len(system))[-1]
        try:
            residual = system @ nnls(system, target, maxiter=20 * system.shape[1])[0] - target
        except (RuntimeError, np.linalg.LinAlgError):
            return None
        if -residual[-1] < _TOLERANCE:
            return None
        solution = -scale * residual[:-1] / residual[-1]
    return solution
