"""Datagrams of many servers in, merged clouds out. It has no socket and reads no clock."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pointcloud_server.datagrams import Rejected, parse
from pointcloud_server.reception import COUNTERS, Reception, ServerStatus
from vision_core import Cloud

MAX_SERVERS = 64
DEFAULT_TIMEOUT_S = 0.3
DEFAULT_WAIT_S = 0.01

_NO_POINTS = Cloud(
    np.empty((0, 3), np.float32), np.empty((0, 3), np.uint8), servers=np.empty(0, np.uint8)
)


class Merger:
    """Keeps the newest frame of each server. `now` is seconds on any steady clock.

    A merged cloud is due when every live server has a new frame, or when one has waited `wait_s`
    for the others, as cameras are not synchronised. A server that has been silent for `timeout_s`
    loses its points.
    """

    def __init__(
        self,
        addresses: Sequence[str],
        *,
        timeout_s: float = DEFAULT_TIMEOUT_S,
        wait_s: float = DEFAULT_WAIT_S,
    ) -> None:
        self._timeout_s, self._wait_s = timeout_s, wait_s
        self._rejected: dict[str, Counter[str]] = {address: Counter() for address in addresses}
        self._servers: dict[tuple[str, int], Reception] = {}
        self._count = 0

    def add(self, address: str, datagram: bytes, now: float) -> None:
        """Take whatever came to `address`. What cannot be used is counted and ignored."""
        try:
            header, payload = parse(datagram)
        except Rejected as rejected:
            self._rejected[address][rejected.reason] += 1
            return
        key = address, header.server
        if key not in self._servers:
            if len(self._servers) >= MAX_SERVERS and not self._forget_a_silent_server():
                self._rejected[address]["foreign"] += 1
                return
            self._servers[key] = Reception(self._timeout_s)
        self._servers[key].add(header, payload, now)

    def deadline(self) -> float:
        """When to call `merge` next, if nothing arrives before."""
        servers = self._servers.values()
        waits = [
            each.fresh_since + self._wait_s for each in servers if each.fresh_since is not None
        ]
        return min([*waits, *(each.deadline() for each in servers)], default=np.inf)

    def merge(self, now: float, unix_time: float) -> Cloud | None:
        """The merged cloud if one is due. `unix_time` is our wall clock at `now`.

        Its `captured_time` is on that clock, and is the earliest of the frames that are new in it.
        """
        has_lost_one = any([each.tick(now) for each in self._servers.values()])  # noqa: C419 (tick all)
        clouds, fresh = [], []
        for _, server in sorted(self._servers.items()):
            if server.cloud is not None:
                clouds.append(server.cloud)
                if server.fresh_since is not None:
                    fresh.append((server.fresh_since, server.cloud.captured_time))
        is_due = fresh and (len(fresh) == len(clouds) or now >= min(fresh)[0] + self._wait_s)
        if not (is_due or has_lost_one):
            return None
        for server in self._servers.values():
            server.fresh_since = None
        self._count += 1
        captured = min((captured for _, captured in fresh), default=now)
        return replace(
            _concatenate(clouds), captured_time=captured + unix_time - now, number=self._count
        )

    def status(self, now: float, unix_time: float) -> list[ServerStatus]:
        """One for each server that has been heard, and for each address at which none has."""
        heard = [
            server.status(address, now, unix_time - now)
            for (address, _), server in sorted(self._servers.items())
        ]
        statuses = []
        for address, rejected in self._rejected.items():
            here = [status for status in heard if status.address == address]
            for status in here or [ServerStatus(address)]:
                counts = dict.fromkeys(COUNTERS, 0) | status.counts | rejected
                statuses.append(replace(status, counts=counts))
        return statuses

    def _forget_a_silent_server(self) -> bool:
        key, longest_silent = min(self._servers.items(), key=lambda item: item[1].heard)
        if is_idle := longest_silent.deadline() == np.inf:
            del self._servers[key]
        return is_idle


def _concatenate(clouds: list[Cloud]) -> Cloud:
    points, colors, servers = (
        np.concatenate([getattr(cloud, name) for cloud in clouds or [_NO_POINTS]])
        for name in ("points", "colors", "servers")
    )
    return Cloud(points, colors, servers=servers)
