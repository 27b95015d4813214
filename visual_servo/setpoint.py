"""From a joint speed for each image to the smooth stream of angles that an arm takes."""

import numpy as np

from vision_core.arrays import Floats
from visual_servo.delay import CommandDelay, History
from visual_servo.limits import JointLimits

MAX_TICK_S = 0.05  # a longer pause is not made up for, so that the angles never leap
DELAY_PERIOD_S = 0.025


class Setpoint:
    """Joint angles that move within their limits, and brake unless their speed is renewed."""

    def __init__(self, limits: JointLimits, q: Floats, now: float) -> None:
        self.limits, self.q = limits, q
        self._speeds = self._wanted = np.zeros_like(q)
        self._time_s, self._until = now, -np.inf
        self._delay = CommandDelay(History(now, q))

    @property
    def is_moving(self) -> bool:
        return bool(self._speeds.any())

    def drive(self, speeds: Floats, until: float) -> None:
        self._wanted, self._until = speeds, until

    def brake(self) -> None:
        self._until = -np.inf

    def advance(self, now: float) -> Floats:
        dt, self._time_s = min(now - self._time_s, MAX_TICK_S), now
        if dt < 0:  # the clock was set back, which must not prolong a move
            self.brake()
        elif dt > 0:
            if now <= self._until:
                self._speeds = self.limits.restrain(self._wanted, self._speeds, self.q, dt)
            else:
                self._speeds = self.limits.brake(self._speeds, dt)
            self.q = self.q + self._speeds * dt
        self._delay.commands.add(now, self.q)
        return self.q

    def catch_up(self, time_s: float, q: Floats) -> Floats:
        """Where the arm that was at `q` at that time is headed, by the angles sent so far."""
        return self._delay.catch_up(time_s, q, DELAY_PERIOD_S)
