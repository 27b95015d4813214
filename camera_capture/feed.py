"""Keeps a live source running in a thread, so that nothing else ever waits for its driver."""

import atexit
import copy
import logging
import math
import threading
import time
from collections.abc import Callable, Collection
from contextlib import closing
from typing import NamedTuple
from weakref import WeakSet

import numpy as np

from camera_capture.faults import DeviceError, ErrorCode
from camera_capture.live import LiveSource
from vision_core import Image, InputError

Images = tuple[Image, ...]

KEPT_CAPTURES = 3  # to choose from, when cameras are matched in time
RETRY_S = 0.5
CLOSE_TIMEOUT_S = 0.4  # within OpenRTM's default time for a change of state
EXIT_TIMEOUT_S = 2.0
MAX_STUCK_THREADS = 8
GIVE_UP_AFTER = 3  # timeouts; before that, the driver may still return and be closed properly
MIN_WAIT_S = 0.002  # a read that idled for less took its frame from a buffer
DRAIN_S = 0.5  # of reading flat out, after which any buffer counts as empty


class Capture(NamedTuple):
    """The picture was made between `made_after` and `arrived`, both on `time.monotonic`."""

    images: Images
    made_after: float
    arrived: float

    @property
    def time(self) -> float:
        return self.images[0].captured_time


class Feed:
    """Reads every frame of `source` as it comes, through `finish`, and reopens it after a fault.

    `captures` are the latest, oldest first. While `error_code` is set there are none.
    """

    def __init__(
        self, source: LiveSource, name: str, finish: Callable[[Images], Images], log: logging.Logger
    ) -> None:
        self.device = source.device
        self.captures: tuple[Capture, ...] = ()
        self.error_code = ErrorCode.OK
        self._source, self._name, self._finish, self._log = source, name, finish, log
        self._has_worked = False
        self._mistake: InputError | None = None
        self._complaints: set[str] = set()
        self._picture: Images = ()
        self._changed_at = 0.0
        self._lock = threading.Lock()
        self._threads: list[threading.Thread] = []
        self._start_thread()
        _FEEDS.add(self)

    def watch(self) -> None:
        """Call this often. It notices a driver that blocks, and raises what will not pass."""
        if self._mistake is not None:
            raise InputError(f"{self._name}: {self._mistake}")
        since, timeout_s = self._awaited
        if (silent_s := time.monotonic() - since) <= timeout_s:
            return
        with self._lock:
            if self._awaited[0] != since:
                return  # a frame has just come after all
            self._fail(ErrorCode.TIMED_OUT, "the driver does not answer")
        self._threads = [thread for thread in self._threads if thread.is_alive()]
        if silent_s > GIVE_UP_AFTER * timeout_s and len(self._threads) < MAX_STUCK_THREADS:
            self.stop()
            self._start_thread()

    def stop(self) -> None:
        self._is_retired.set()

    def join(self, deadline: float) -> None:
        self._threads[-1].join(max(deadline - time.monotonic(), 0))

    def _start_thread(self) -> None:
        self._is_retired = threading.Event()
        self._awaited = time.monotonic(), self._source.start_timeout_s  # since when, and how long
        self._threads.append(
            threading.Thread(target=self._run, args=[self._is_retired], name="feed", daemon=True)
        )
        self._threads[-1].start()

    def _run(self, is_retired: threading.Event) -> None:
        while not is_retired.is_set() and self._mistake is None:
            source = copy.copy(self._source)
            source.device = self.device  # of several alike, the one that it was before
            try:
                source.open()
                with closing(source):
                    self._pump(source, is_retired)
            except Exception as error:  # a driver can fail in any way
                if not is_retired.is_set():
                    self._awaited = time.monotonic() + RETRY_S, self._source.start_timeout_s
                    self._judge(error)
            is_retired.wait(RETRY_S)

    def _pump(self, source: LiveSource, is_retired: threading.Event) -> None:
        """Reading without a pause keeps the driver's buffer empty. What it held at the start, or
        after a stall, is behind us once two reads in a row have had to wait.
        """
        opened_at, made_after = time.monotonic(), -math.inf
        last_wait_began: float | None = None
        timeout_s = source.start_timeout_s
        while not is_retired.is_set():
            began, cpu_s = time.monotonic(), time.thread_time()
            self._awaited = began, timeout_s
            images = source.read()
            now = time.monotonic()
            has_waited = now - began - (time.thread_time() - cpu_s) > MIN_WAIT_S
            if source.has_clock:
                made_after = now - (time.time() - images[0].captured_time)
            elif has_waited and last_wait_began is not None:
                made_after = last_wait_began - source.latency_s
            else:
                made_after = max(made_after, now - DRAIN_S - source.latency_s)
            last_wait_began = began if has_waited else None
            if is_retired.is_set():
                return
            if self._is_frozen(images, now):
                complaint = "it repeats one picture; if that is right, set frozen_after_s to 0"
                if now - opened_at > source.options.frozen_after_s:
                    raise DeviceError(ErrorCode.FROZEN, complaint)
            elif made_after >= opened_at:
                self._awaited = now, source.start_timeout_s  # the first `finish` builds tables
                self._publish(source, Capture(self._finish(images), made_after, now))
                timeout_s = source.options.timeout_s

    def _is_frozen(self, images: Images, now: float) -> bool:
        limit_s = self._source.options.frozen_after_s
        if not (limit_s and _is_same(images, self._picture)):
            self._picture, self._changed_at = images, now
        return now - self._changed_at > limit_s

    def _publish(self, source: LiveSource, capture: Capture) -> None:
        with self._lock:
            if self.error_code:
                self._log.info("%s: it delivers again", self._name)
            self._complaints.clear()
            self._awaited = time.monotonic(), source.options.timeout_s
            self.device, self._has_worked = source.device, True
            self.captures = (*self.captures[1 - KEPT_CAPTURES :], capture)
            self.error_code = ErrorCode.OK

    def _judge(self, error: Exception) -> None:
        code = error.code if isinstance(error, DeviceError) else ErrorCode.READ_FAILED
        may_be_absent = self._source.may_start_late or self._source.options.wait_for_devices
        is_wrong = isinstance(error, InputError) or (
            code == ErrorCode.NO_DEVICE and not may_be_absent
        )
        if is_wrong and not self._has_worked:
            self._mistake = InputError(str(error))
            return
        if code != ErrorCode.FROZEN:
            self._picture = ()
        self._fail(code, str(error) or type(error).__name__)

    def _fail(self, code: ErrorCode, complaint: str) -> None:
        self.error_code, self.captures = code, ()
        if complaint not in self._complaints:
            self._complaints.add(complaint)
            self._log.warning("%s: %s (error_code %d); retrying", self._name, complaint, code)


def stop_feeds(feeds: Collection[Feed], timeout_s: float = CLOSE_TIMEOUT_S) -> None:
    """A driver that blocks for longer is closed whenever it returns."""
    deadline = time.monotonic() + timeout_s
    for feed in feeds:
        feed.stop()
    for feed in feeds:
        feed.join(deadline)


# A thread that comes back from OpenCV while Python shuts down aborts the process.
_FEEDS: WeakSet[Feed] = WeakSet()
atexit.register(stop_feeds, _FEEDS, EXIT_TIMEOUT_S)


def _is_same(images: Images, others: Images) -> bool:
    """Every 16th row first, which is enough to tell live frames apart."""
    return len(images) == len(others) and all(
        np.array_equal(image.pixels[::step], other.pixels[::step])
        for step in (16, 1)
        for image, other in zip(images, others, strict=True)
    )
