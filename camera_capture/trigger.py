"""When to take a frame: continuously, or exactly as often as asked."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable
from enum import Enum

MAX_REQUESTS = 1024  # kept apart; further ones are added to the last
UNASKED = -math.inf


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
        self._owed: deque[tuple[float, int]] = deque()  # when asked for, and how many
        self._lock = threading.Lock()

    def request(self, count: int) -> None:
        """Ask for `count` more frames. Zero or less asks for nothing."""
        with self._lock:
            if count > 0:
                merged = self._owed.pop()[1] if len(self._owed) == MAX_REQUESTS else 0
                self._owed.append((self._clock(), count + merged))

    def due(self, is_ready: Callable[[float], bool] = lambda _: True) -> Shot | None:
        """Whether to take a frame now. If so, it counts as taken.

        `is_ready` has the last word. It is told when the frame was asked for, or UNASKED.
        """
        now = self._clock()
        with self._lock:
            if now < self._not_before or not (self._owed or self.continuous):
                return None
            asked_at, count = self._owed[0] if self._owed else (UNASKED, 0)
            if not is_ready(asked_at):
                return None
            # A poll that is a little late keeps the beat. After a pause, nothing is made up for.
            is_on_beat = now - self._not_before < 2 * self._period
            self._not_before = (self._not_before if is_on_beat else now) + self._period
            if not count:
                return Shot.CONTINUOUS
            self._owed.popleft()
            if count > 1:
                self._owed.appendleft((asked_at, count - 1))
            return Shot.REQUESTED
