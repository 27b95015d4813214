"""One server's datagrams, put back together as frames.

Times called `now` are seconds on a steady clock of the client's. The server's clock is only ever
compared with itself, so it may be wrong by any amount, and may jump.
"""

from collections import Counter, deque
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from pointcloud_server.datagrams import Header
from pointcloud_server.packing import unpack
from vision_core import Cloud

# A frame is given up as partial when its datagrams have stopped coming for this long. Until the
# last one has come, the server may only have been held up in the middle of sending.
WAIT_AFTER_LAST_S, WAIT_BEFORE_LAST_S = 0.002, 0.05
STATISTICS_WINDOW_S = 2.0
STATISTICS_FRAMES = 256
OFFSET_FRAMES = 30
RETIRED_SESSIONS = 8
COUNTERS = (
    "frames",
    "partial",
    "restarts",
    "truncated",
    "foreign",
    "duplicated",
    "reordered",
    "late",
    "out_of_range",
)


@dataclass(frozen=True)
class ServerStatus:
    """How one server is doing. Rate and loss are over the last two seconds.

    server: its id; None for an address at which no server has been heard.
    is_live: whether its points are in the merged cloud.
    loss: the share of its datagrams that did not arrive in time.
    age_s: since its newest frame was captured.
    clock_offset_s: how far its clock is ahead of ours, less the shortest time on the network.
    counts: the totals of COUNTERS. `truncated` and `foreign` are those of its address.
    floor_error_mm: 0 unless its camera has been knocked; then how far its floor is from z = 0.
    """

    address: str
    server: int | None = None
    is_live: bool = False
    rate_hz: float = 0.0
    loss: float = 0.0
    age_s: float = 0.0
    clock_offset_s: float = 0.0
    points: int = 0
    is_partial: bool = False
    counts: dict[str, int] = field(default_factory=dict)
    floor_error_mm: int = 0


class _Arrival(NamedTuple):
    time: float
    received: int
    expected: int


class Reception:
    """Assembles one frame at a time. `cloud` is the newest that is finished, with its capture time
    on the `now` clock; `fresh_since` is when it was finished, until the owner clears that.
    """

    def __init__(self, timeout_s: float) -> None:
        self.cloud: Cloud | None = None
        self.fresh_since: float | None = None
        self.heard = -np.inf
        self._timeout_s = timeout_s
        self._header: Header | None = None  # of the newest frame, finished or not
        self._parts: dict[int, bytes] = {}
        self._is_open = self._is_partial = False
        self._began, self._captured, self._missed_frames = 0.0, 0.0, 0
        self._retired: deque[int] = deque(maxlen=RETIRED_SESSIONS)
        self._arrivals: deque[_Arrival] = deque(maxlen=STATISTICS_FRAMES)
        # The server's clock at sending, less ours at arrival. The largest had the fastest trip.
        self._leads: deque[float] = deque(maxlen=OFFSET_FRAMES)
        self._counts: Counter[str] = Counter()

    def is_live(self, now: float) -> bool:
        return now < self.heard + self._timeout_s

    def add(self, header: Header, payload: bytes, now: float) -> None:
        newest = self._header
        if newest is None or (header.session, header.frame) != (newest.session, newest.frame):
            if not self._begin(header, now):
                self._counts["late"] += 1
                return
        elif header._replace(part=0) != newest._replace(part=0):
            self._counts["late"] += 1  # it claims to be of this frame, and describes another
            return
        elif header.part in self._parts:
            self._counts["duplicated"] += 1
            return
        elif not self._is_open:
            self._counts["late"] += 1
            return
        elif header.part < next(reversed(self._parts)):
            self._counts["reordered"] += 1  # and used all the same
        self._parts[header.part] = payload
        self.heard = now
        if len(self._parts) == header.parts:
            self._finish(now)

    def deadline(self) -> float:
        """When `tick` will have something to do, if nothing arrives."""
        if self._is_open and self._header is not None:
            has_last = self._header.parts - 1 in self._parts
            return self.heard + (WAIT_AFTER_LAST_S if has_last else WAIT_BEFORE_LAST_S)
        return np.inf if self.cloud is None else self.heard + self._timeout_s

    def tick(self, now: float) -> bool:
        """Give up on stragglers, and on a silent server. True if its points have just gone."""
        if now >= self.deadline():
            self._finish(now)
        if self.cloud is None or self.is_live(now):
            return False
        self.cloud = self.fresh_since = None
        return True

    def status(self, address: str, now: float, unix_from_now_s: float) -> ServerStatus:
        if self._header is None or not self._arrivals:
            return ServerStatus(address)
        recent = [each for each in self._arrivals if now - each.time <= STATISTICS_WINDOW_S]
        span_s = recent[-1].time - recent[0].time if recent and self.is_live(now) else 0
        lead_s, expected = max(self._leads), sum(each.expected for each in recent)
        return ServerStatus(
            address,
            self._header.server,
            is_live=self.cloud is not None,
            rate_hz=(len(recent) - 1) / span_s if span_s else 0.0,
            loss=1 - sum(each.received for each in recent) / expected if expected else 0.0,
            age_s=now - self._captured,
            clock_offset_s=lead_s - unix_from_now_s,
            points=0 if self.cloud is None else len(self.cloud),
            is_partial=self._is_partial,
            counts=dict(self._counts),
            floor_error_mm=self._header.floor_error_mm,
        )

    def _begin(self, header: Header, now: float) -> bool:
        """Start a new frame, unless it is older than the one that we have.

        After a silence anything is taken, so no stray frame number can block a server for long.
        """
        newest, missed = self._header, 0
        if newest is not None:
            is_restart = header.session != newest.session
            ahead = (header.frame - newest.frame) % 2**32
            is_old = header.session in self._retired if is_restart else ahead >= 2**31
            if is_old and self.is_live(now):
                return False
            self._finish(now)
            if is_restart:
                self._counts["restarts"] += 1
                self._retired.append(newest.session)
            elif self.is_live(now):
                missed = ahead - 1
            # A jump forward shows at once in the largest lead. One backward would hide behind it.
            if is_restart or header.sent_time < newest.sent_time:
                self._leads.clear()
        self._header, self._parts, self._is_open = header, {}, True
        self._began, self._missed_frames = now, missed
        self._leads.append(header.sent_time - now)
        return True

    def _finish(self, now: float) -> None:
        if not self._is_open or self._header is None:
            return
        header, received = self._header, len(self._parts)
        self._is_open, self._is_partial = False, received < header.parts
        self._counts.update(
            frames=1, partial=int(self._is_partial), out_of_range=header.out_of_range
        )
        self._arrivals.append(
            _Arrival(self._began, received, header.parts * (1 + self._missed_frames))
        )
        self._captured = header.captured_ns / 1e9 - max(self._leads)
        cloud = unpack(b"".join(self._parts.values()))
        servers = np.full(len(cloud), header.server, np.uint8)
        self.cloud = replace(
            cloud, captured_time=self._captured, number=header.frame, servers=servers
        )
        self.fresh_since = now if self.fresh_since is None else self.fresh_since
