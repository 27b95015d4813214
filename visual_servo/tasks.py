"""What a pilot does: go straight to a target, or follow a path round obstacles."""

import numpy as np

from vision_core.arrays import Floats
from visual_servo.planning import Path
from visual_servo.servo import Servo
from visual_servo.status import State, Stop


class Reach:
    """Straight to `target`. If a camera is knocked, the servo learns it anew and goes on."""

    progress = 0.0

    def __init__(self, servo: Servo, target: Floats) -> None:
        self.servo, self.target = servo, target

    @property
    def state(self) -> State:
        return self.servo.state

    def step(self, q: Floats, features: Floats, dt: float, q_now: Floats) -> Floats:
        return self.servo.step(q, features, self.target, dt, q_now=q_now)

    def hazard(self) -> Stop | None:
        """A reason to stop that the servo does not know of."""
        return None


class Follow(Reach):
    """Along a path that keeps `margin_px` from obstacles. Its clock waits for an arm that lags.

    The path is made of pixels, so it is void once a camera has moved.
    """

    # As shares of the margin:
    SLOWING, WAITING, STRAYING = 0.3, 0.6, 0.75
    LEAST_MARGIN_PX = 8.0
    SAMPLES = 1000

    def __init__(self, servo: Servo, path: Path, margin_px: float) -> None:
        super().__init__(servo, path.points[0])
        self._path, self._margin_px = path, max(margin_px, self.LEAST_MARGIN_PX)
        self._samples = path.sample(np.linspace(0, path.duration_s, self.SAMPLES))
        self._time_s, self._stray_px = 0.0, 0.0
        servo.rank = 3  # whatever else the marks are off by, the arm must not chase it
        servo.explore()

    @property
    def state(self) -> State:
        is_early = self.servo.state is State.REACHED and self.progress < 1
        return State.MOVING if is_early else self.servo.state

    def step(self, q: Floats, features: Floats, dt: float, q_now: Floats) -> Floats:
        pace = 0.0
        if self.servo.state in (State.MOVING, State.REACHED):
            lag = _apart(self.servo.expected, self.target) / self._margin_px
            pace = float(np.interp(lag, (self.SLOWING, self.WAITING), (1, 0)))
        self._time_s = min(self._time_s + pace * dt, self._path.duration_s)
        self.progress = self._time_s / self._path.duration_s if self._path.duration_s else 1.0
        self.target, velocity = self._path.at(self._time_s)
        speeds = self.servo.step(
            q, features, self.target, dt, target_velocity=pace * velocity, q_now=q_now
        )
        if self.servo.stop is None:
            self._stray_px = float(_apart(self.servo.estimator.features, self._samples).min())
        return speeds

    def hazard(self) -> Stop | None:
        if self.servo.jumps:
            return Stop.CAMERA_MOVED
        return Stop.OFF_PATH if self._stray_px > self.STRAYING * self._margin_px else None


def _apart(match: Floats, others: Floats) -> Floats:
    """From a match to one or many, in the image where they are farther apart."""
    offsets = (others - match).reshape(*others.shape[:-1], 2, 2)
    return np.asarray(np.linalg.norm(offsets, axis=-1).max(axis=-1))
