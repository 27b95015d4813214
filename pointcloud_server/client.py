"""What a team's program uses. It needs no CORBA.

with CloudClient() as client:
    while (cloud := client.receive(timeout_s=1)) is not None:
        play(cloud.points, cloud.colors)
"""

import selectors
import socket
import time
from collections.abc import Sequence
from contextlib import ExitStack

from pointcloud_server.merger import DEFAULT_TIMEOUT_S, DEFAULT_WAIT_S, MAX_SERVERS, Merger
from pointcloud_server.reception import ServerStatus
from pointcloud_server.recording import Recorder
from pointcloud_server.sender import DEFAULT_ADDRESSES
from pointcloud_server.udp import Endpoint, listen, silence_hint
from vision_core import Cloud, InputError
from vision_core.files import PathLike

MAX_BURST = 20_000  # datagrams from one socket at a time, so that a flood cannot hold a call


class CloudClient:
    """Listens at `addresses`, unicast or multicast, and merges what the servers send.

    It has no thread: datagrams wait in the system's buffers until `receive` is called.
    `record` names a new file that gets every datagram, for `recording.Recording`.
    See Merger for `timeout_s` and `wait_s`.
    """

    def __init__(
        self,
        addresses: Sequence[str] = DEFAULT_ADDRESSES,
        *,
        interface: str = "",
        timeout_s: float = DEFAULT_TIMEOUT_S,
        wait_s: float = DEFAULT_WAIT_S,
        record: PathLike | None = None,
    ) -> None:
        endpoints = list(dict.fromkeys(map(Endpoint.parse, addresses)))
        if not 0 < len(endpoints) <= MAX_SERVERS:
            raise InputError(
                f"a client listens at 1 to {MAX_SERVERS} addresses, not {len(endpoints)}"
            )
        names = list(map(str, endpoints))
        self._interface = interface
        self._merger = Merger(names, timeout_s=timeout_s, wait_s=wait_s)
        with ExitStack() as opened:
            self._selector = opened.enter_context(selectors.DefaultSelector())
            for endpoint in endpoints:
                listener = opened.enter_context(listen(endpoint, interface))
                self._selector.register(listener, selectors.EVENT_READ, (listener, str(endpoint)))
            self._recorder = None if record is None else Recorder(record, names)
            if self._recorder is not None:
                opened.callback(self._recorder.close)
            self._opened = opened.pop_all()

    def receive(self, timeout_s: float = 0.0) -> Cloud | None:
        """The next merged cloud, or None if none is due in time. A slow caller skips frames."""
        give_up, wait_s = time.monotonic() + timeout_s, 0.0
        while True:
            for key, _ in self._selector.select(wait_s):
                self._drain(*key.data)
            now = time.monotonic()
            if (cloud := self._merger.merge(now, time.time())) is not None or now >= give_up:
                return cloud
            wait_s = min(give_up, self._merger.deadline(), now + 1) - now

    def status(self) -> list[ServerStatus]:
        return self._merger.status(time.monotonic(), time.time())

    def hints(self) -> list[str]:
        """What to try for each address from which no server is live."""
        statuses = self.status()
        live = {status.address for status in statuses if status.is_live}
        silent = dict.fromkeys(status.address for status in statuses if status.address not in live)
        return [silence_hint(Endpoint.parse(address), self._interface) for address in silent]

    def close(self) -> None:
        self._opened.close()

    def __enter__(self) -> "CloudClient":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _drain(self, listener: socket.socket, address: str) -> None:
        for _ in range(MAX_BURST):
            try:
                datagram = listener.recv(65535)
            except BlockingIOError:
                return
            now = time.monotonic()
            self._merger.add(address, datagram, now)
            if self._recorder is not None:
                self._recorder.add(address, datagram, now)
