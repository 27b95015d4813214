"""A path in both images, with its timing."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicSpline

from vision_core.arrays import Array, Floats

RAMP_S = 0.5  # the time to reach full speed; it sets the acceleration in bends too


@dataclass(frozen=True, eq=False)
class Path:
    """A move from rest to rest, with continuous velocity and acceleration.

    points: (n, 4) rows of xl, yl, xr, yr, from the start to the goal.
    times_s: (n,) when each is passed.
    hidden: (n, 2) whether an obstacle hides it from the left and from the right camera.
    clearance_px: its least distance from an obstacle, measured as the margin is; inf for none.
    inferred_corners: (k, 4), the unmarked corners that were taken to close solids' backs.
    """

    points: Floats
    times_s: Floats
    hidden: Array
    clearance_px: float
    inferred_corners: Floats

    @property
    def duration_s(self) -> float:
        return float(self.times_s[-1])

    def at(self, time_s: float) -> tuple[Floats, Floats]:
        """The (4,) position in px and velocity in px/s. Outside the move it rests at an end."""
        if not 0 < time_s < self.duration_s:
            return self.points[-1 if time_s > 0 else 0].copy(), np.zeros(4)
        return self._spline(time_s), self._spline(time_s, 1)

    def sample(self, times_s: Floats) -> Floats:
        """The (n, 4) positions at many times."""
        positions: Floats = self._spline(np.clip(times_s, 0, self.duration_s))
        return positions

    @cached_property
    def _spline(self) -> CubicSpline:
        return CubicSpline(self.times_s, self.points, bc_type="clamped")


def time_points(points: Floats, speed_px_s: float) -> Floats:
    """When to pass each of (n, 4) close points, so that neither image moves faster than the
    speed, and the move slows down for bends and for its ends."""
    steps = np.diff(points, axis=0).reshape(-1, 2, 2)
    lengths = np.maximum(np.linalg.norm(steps, axis=-1).max(axis=-1), 1e-9)
    turns = np.linalg.norm(np.diff(steps / lengths[:, None, None], axis=0), axis=-1).max(axis=-1)
    curvatures = 2 * turns / (lengths[:-1] + lengths[1:])
    acceleration = speed_px_s / RAMP_S
    squares = np.pad(acceleration / np.maximum(curvatures, acceleration / speed_px_s**2), 1)
    along = np.append(0, np.cumsum(lengths))
    # No point may be faster than braking for any other allows.
    speeds = np.sqrt((squares + 2 * acceleration * np.abs(along - along[:, None])).min(axis=1))
    times_s: Floats = np.append(0, np.cumsum(2 * lengths / (speeds[:-1] + speeds[1:])))
    # The spline through the points is a little faster in places than their chords are.
    spline = CubicSpline(times_s, points, bc_type="clamped")
    velocities = spline(np.linspace(0, times_s[-1], 10 * len(points)), 1).reshape(-1, 2)
    times_s *= max(1.0, np.linalg.norm(velocities, axis=1).max() / speed_px_s)
    return times_s
