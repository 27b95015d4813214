"""When to take a frame: continuously, or exactly as often as asked."""

import threading
import time
from collections.abc import Callable
from enum import Enum


class Shot(Enum):
    """Why a frame is due."""

    REQUESTED = "requested"
    CONTINUOUS = "continuous"


class Trigger:
    """Any thread may ask for frames; the capturing thread polls `due`.

    Requests add up, and stopping the continuous stream does not cancel them.
    `frame_rate` caps the frames a second; 0 sets no cap.
    """

    def __init__(
        self, *, continuous: bool, frame_rate: float, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self.continuous = continuous
        self._period = 1 / frame_rate if frame_rate else 0.0
        self._clock = clock
        self._not_before = clock()
        self._owed = 0
        self._lock = threading.Lock()

    def request(self, count: int) -> None:
        """Ask for `count` more frames. Zero or less asks for nothing."""
        with self._lock:
            self._owed += max(count, 0)

    def due(self) -> Shot | None:
        """Whether to take a frame now. If so, it counts as taken."""
        now = self._clock()
        with self._lock:
            if now < self._not_before or not (self._owed or self.continuous):
                return None
            # A poll that is a little late keeps the beat. After a pause, nothing is made up for.
            is_on_beat = now - self._not_before < 2 * self._period
            self._not_before = (self._not_before if is_on_beat else now) + self._period
            if not self._owed:
                return Shot.CONTINUOUS
            self._owed -= 1
            return Shot.REQUESTED
