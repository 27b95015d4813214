"""Joint speed, acceleration and position limits, and the speeds that keep all three."""

import numpy as np
from numpy.typing import ArrayLike

from vision_core import InputError
from vision_core.arrays import Floats

MAX_JOINTS = 64
RAMP_S = 1 / 15  # from rest to full speed, where no acceleration limit is given
NEAR_LIMIT_RAD = 0.5  # a joint is urged away from a limit that is closer than this


class JointLimits:
    """Each limit is one number for all joints, or one for each.

    Without `max_acceleration`, speeds ramp over RAMP_S, but a stop is immediate: braking is then
    left to the arm's drives. With it, stops keep the limit too.
    """

    def __init__(
        self,
        joints: int,
        max_speed: ArrayLike = 1.0,
        max_acceleration: ArrayLike | None = None,
        lower: ArrayLike = -np.inf,
        upper: ArrayLike = np.inf,
    ) -> None:
        if not (isinstance(joints, int | np.integer) and 1 <= joints <= MAX_JOINTS):
            raise InputError(f"joints is {joints!r}; give a whole number from 1 to {MAX_JOINTS}")
        self.joints = int(joints)
        self.max_speed = self._positive("max_speed", max_speed)
        self._stops_at_once = max_acceleration is None
        self.max_acceleration = self._positive(
            "max_acceleration",
            self.max_speed / RAMP_S if max_acceleration is None else max_acceleration,
        )
        self.lower, self.upper = self._each("lower", lower), self._each("upper", upper)
        for joint in np.flatnonzero(~(self.lower < self.upper)):
            raise InputError(
                f"joint {joint + 1} has the limits {self.lower[joint]:g} and "
                f"{self.upper[joint]:g}; the lower one must be below the upper one"
            )

    def allowed(self, q: Floats, dt: float) -> tuple[Floats, Floats]:
        """The least and greatest speeds that, held for `dt`, still let each joint brake in time."""
        room = np.maximum([q - self.lower, self.upper - q], 0)
        change = self.max_acceleration * dt
        down, up = np.minimum(
            np.sqrt(change**2 + 2 * self.max_acceleration * room) - change, self.max_speed
        )
        return -down, up

    def restrain(self, wanted: Floats, speeds: Floats, q: Floats, dt: float) -> Floats:
        """The next speeds after `speeds`. They keep the direction of `wanted` where they can."""
        change = self.max_acceleration * dt
        ramped = speeds + within(within(wanted, self.max_speed) - speeds, change)
        safe = np.clip(ramped, *self.allowed(q, dt))
        return safe if self._stops_at_once else np.clip(safe, speeds - change, speeds + change)

    def brake(self, speeds: Floats, dt: float) -> Floats:
        """The next speeds of the quickest stop."""
        change = np.inf if self._stops_at_once else self.max_acceleration * dt
        return speeds - np.clip(speeds, -change, change)

    def retreat(self, q: Floats) -> Floats:
        """Speeds away from near limits: `max_speed` at a limit, and none far from it."""
        zone = np.minimum(NEAR_LIMIT_RAD, (self.upper - self.lower) / 4)
        up, down = np.clip(1 - np.array([q - self.lower, self.upper - q]) / zone, 0, 1) ** 2
        speeds: Floats = (up - down) * self.max_speed
        return speeds

    def _each(self, name: str, given: ArrayLike) -> Floats:
        values = np.array(given, dtype=float).ravel()
        if len(values) not in (1, self.joints):
            raise InputError(
                f"{name} has {len(values)} values for {self.joints} joints; "
                "give one for all, or one for each"
            )
        return np.resize(values, self.joints)

    def _positive(self, name: str, given: ArrayLike) -> Floats:
        values = self._each(name, given)
        if not (np.isfinite(values) & (values > 0)).all():
            raise InputError(f"{name} is {given!s}; give a finite number above 0")
        return values


def within(values: Floats, bounds: Floats) -> Floats:
    """`values`, shrunk as a whole until none is larger than its bound."""
    return values / max(1.0, float(np.max(np.abs(values) / bounds)))
