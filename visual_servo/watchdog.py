"""Notices what a control law cannot: frozen inputs, and an error that grows or will not shrink."""

import numpy as np

from vision_core.arrays import Floats
from visual_servo.limits import JointLimits
from visual_servo.status import Stop


class Freeze:
    """Tells when a reading has stayed exactly the same for too long while the arm was moved."""

    PATIENCE_S = 0.3
    PATIENCE_STEPS = 7
    TRAVEL_RAD = 0.05

    def __init__(self) -> None:
        self._reading: Floats | None = None
        self._steps, self._time_s, self._travel = 0, 0.0, 0.0

    def is_new(self, reading: Floats) -> bool:
        if self._reading is not None and np.array_equal(reading, self._reading):
            return False
        self._reading, self._steps, self._time_s, self._travel = reading, 0, 0.0, 0.0
        return True

    def command(self, move: Floats, dt: float) -> None:
        if move.any():
            self._steps, self._time_s = self._steps + 1, self._time_s + dt
            self._travel += float(np.linalg.norm(move))

    @property
    def is_frozen(self) -> bool:
        is_overdue = self._time_s > self.PATIENCE_S and self._steps > self.PATIENCE_STEPS
        return is_overdue and self._travel > self.TRAVEL_RAD


class Progress:
    """Compares the error with the least so far, allowing for how far the target has moved since.

    The error must fall by GAIN_SHARE in the time that the arm needs for STALL_RAD. That bounds
    how far the arm wanders in search of a goal that it cannot reach.
    """

    GROWTH_PX = 20.0
    GROWTH_SHARE = 0.25
    GAIN_SHARE = 0.08
    STALL_RAD = 0.25
    STALL_S = 0.3
    STALL_STEPS = 7

    def __init__(self, limits: JointLimits, patience: float) -> None:
        ramp_s = (limits.max_speed / limits.max_acceleration).max()
        self._stall_s = patience * max(
            self.STALL_S, self.STALL_RAD / limits.max_speed.min() + ramp_s
        )
        self.restart()

    def restart(self) -> None:
        self._least_px = np.inf
        self._target: Floats | float = 0.0
        self._steps = 0

    def has_grown(self, error_px: float, before_px: float) -> bool:
        return error_px > before_px + max(self.GROWTH_PX, self.GROWTH_SHARE * before_px)

    def judge(self, error_px: float, target: Floats, dt: float, delay_steps: int) -> Stop | None:
        par_px = self._least_px + float(np.linalg.norm(target - self._target))
        if self.has_grown(error_px, par_px):
            return Stop.GROWING_ERROR
        self._steps += 1
        if error_px < (1 - self.GAIN_SHARE) * par_px:
            self._least_px, self._target, self._steps = error_px, target, 0
        patience = max(self._stall_s / dt, self.STALL_STEPS) + delay_steps
        return Stop.UNREACHABLE if self._steps > patience else None
