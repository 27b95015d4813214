"""What a device or a stream implements: a source that runs by itself, and can be slow or fail."""

import time
from abc import abstractmethod
from collections.abc import Callable
from contextlib import ExitStack
from typing import ClassVar

from camera_capture.faults import DeviceError, ErrorCode
from camera_capture.source import Source, SourceOptions
from vision_core import Image

START_TIMEOUT_S = 10.0  # for opening, and again for the first frame
MAX_STAMP_AGE_S = 5.0  # a driver's stamp that is older is on some other clock
POLL_S = 0.002


class LiveSource(Source):
    """The constructor only checks its argument and loads the driver. A `Feed` opens a copy of it
    in a thread of its own, and another copy after each fault.

    `connect` and `read` may block. They raise DeviceError, or InputError for a wrong setting.
    """

    may_start_late: ClassVar[bool] = False  # whether its absence at the start is usual
    latency_s: ClassVar[float] = 0.0  # allowed for on the way here, where there is no clock
    has_clock = False  # whether the last `captured_time` was the driver's, not the arrival

    def __init__(self, options: SourceOptions) -> None:
        self.options = options
        self.start_timeout_s = max(options.timeout_s, START_TIMEOUT_S)

    @abstractmethod
    def connect(self, opened: ExitStack) -> None:
        """Start the device, fill in `device`, and put what stops it in `opened`."""

    @abstractmethod
    def read(self) -> tuple[Image, ...]:
        """Wait for the next image, or depth and then colour. They own their memory."""

    def open(self) -> None:
        with ExitStack() as opened:
            self.connect(opened)
            self.close = opened.pop_all().close  # type: ignore[method-assign]

    def capture_time(self, stamp: float | None = None) -> float:
        """The driver's `stamp` in Unix seconds if it can be believed, or else now."""
        now = time.time()
        self.has_clock = stamp is not None and -POLL_S < now - stamp < MAX_STAMP_AGE_S
        return min(stamp, now) if stamp is not None and self.has_clock else now


def poll_until(is_there: Callable[[], object], timeout_s: float, complaint: str) -> None:
    """For a driver that has no way to wait with a time limit."""
    deadline = time.monotonic() + timeout_s
    while not is_there():
        if time.monotonic() > deadline:
            raise DeviceError(ErrorCode.TIMED_OUT, complaint)
        time.sleep(POLL_S)
