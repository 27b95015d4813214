"""What a pilot knows of the arm and the images, and whether it is still true."""

from collections import deque
from typing import NamedTuple

import numpy as np

from vision_core import InputError
from vision_core.arrays import Floats
from visual_servo.delay import History
from visual_servo.status import Stop

BACKLOG = 32
HOLE_S = 0.06  # across a longer pause in the joint angles, a straight line is a poor guess


class Observation(NamedTuple):
    """An image's features, with the joint angles at the time when it was taken."""

    time_s: float
    features: Floats
    q: Floats


class Senses:
    """Pairs features with joint angles. Times are seconds on one clock."""

    def __init__(self, timeout_s: float) -> None:
        self.timeout_s = timeout_s
        self.joints: History | None = None
        self.latest: Observation | None = None
        self.period_s = 1 / 30  # between observations
        self._unpaired: deque[tuple[float, Floats]] = deque(maxlen=BACKLOG)
        self._image_time_s = -np.inf
        self._has_bad_joints = False

    def add_joints(self, time_s: float, q: Floats) -> None:
        if not (len(q) and np.isfinite(q).all()):
            self._has_bad_joints = True
            return
        if self.joints is None:
            self.joints = History(time_s, q)
        elif len(q) != len(self.joints.latest):
            raise InputError(
                f"the arm sent {len(self.joints.latest)} joint angles and then {len(q)}; "
                "connect one arm only"
            )
        self.joints.add(time_s, q)

    def add_features(self, time_s: float, features: Floats) -> None:
        if time_s != self._image_time_s:
            self._image_time_s = time_s
            self._unpaired.append((time_s, features))

    def pair(self) -> Observation | None:
        """The newest image that the joint angles have caught up with, if there is a new one."""
        if self.joints is None:
            return None
        first, last = self.joints.span
        ready = [image for image in self._unpaired if first <= image[0] <= last]
        if not ready:
            return None
        time_s, features = ready[-1]
        while self._unpaired.popleft()[0] != time_s:
            pass
        if self.joints.has_hole_at(time_s, HOLE_S):
            return None
        if self.latest is not None and 0 < (gap := time_s - self.latest.time_s) < self.timeout_s:
            self.period_s += 0.2 * (gap - self.period_s)
        self.latest = Observation(time_s, features, self.joints.at(time_s))
        return self.latest

    def fault(self, now: float) -> tuple[Stop, str] | None:
        """Why the arm must not be moved, and the particulars. A bad number is told once."""
        if self._has_bad_joints:
            self._has_bad_joints = False
            return Stop.NOT_A_NUMBER, "the arm sent it"
        ages = {
            Stop.STALE_JOINTS: np.inf if self.joints is None else now - self.joints.span[1],
            Stop.STALE_IMAGES: now - self._image_time_s,
        }
        for stop, age_s in ages.items():
            if age_s == np.inf:
                return stop, "none has come"
            if age_s > self.timeout_s:
                return stop, f"the newest is {age_s:.2f} s old"
            if age_s < -self.timeout_s:
                return stop, f"the sender's clock is {-age_s:.2f} s ahead"
        return None
