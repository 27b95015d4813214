"""A match as the datagrams that a client got, with their times. docs/udp.md has the format."""

import secrets
import struct
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from typing import BinaryIO, NamedTuple

from pointcloud_server.datagrams import Rejected, parse
from pointcloud_server.merger import MAX_SERVERS, Merger
from pointcloud_server.udp import Endpoint, Transmitter
from vision_core import Cloud, InputError
from vision_core.errors import naming
from vision_core.files import PathLike, missing

MAGIC = b"RTVR"
VERSION = 1
_HEADER = struct.Struct("<4sHdH")  # magic, version, Unix time of the start, bytes of addresses
_ENTRY = struct.Struct("<QHH")  # microseconds since the start, which address, bytes


class Entry(NamedTuple):
    time_s: float  # since the recording started
    address: str
    datagram: bytes


class Recorder:
    """Writes `PATH.part`, which gets its name on `close`. One that a crash leaves plays too."""

    def __init__(self, path: PathLike, addresses: Sequence[str]) -> None:
        self._path, self._scratch = Path(path), Path(f"{path}.part")
        self._numbers = {address: number for number, address in enumerate(addresses)}
        self._started = time.monotonic()
        if self._path.exists() or self._scratch.exists():
            raise InputError(f"{path}: it (or its .part) exists; a recording needs a new name")
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._file = self._scratch.open("xb")
        except OSError as error:
            raise InputError(f"{path}: cannot be written: {error.strerror}") from None
        names = ",".join(addresses).encode()
        self._write(_HEADER.pack(MAGIC, VERSION, time.time(), len(names)) + names)

    def add(self, address: str, datagram: bytes, now: float) -> None:
        """`now` is on `time.monotonic`."""
        time_us = round((now - self._started) * 1e6)
        self._write(_ENTRY.pack(time_us, self._numbers[address], len(datagram)) + datagram)

    def close(self) -> None:
        try:
            self._file.close()
            self._scratch.rename(self._path)
        except OSError as error:
            raise self._failure(error) from None

    def _write(self, data: bytes) -> None:
        try:
            self._file.write(data)
        except OSError as error:
            raise self._failure(error) from None

    def _failure(self, error: OSError) -> InputError:
        return InputError(
            f"{self._scratch}: cannot be written: {error.strerror}; what it has so far plays"
        )


class Recording:
    """An existing file. It is read as it is played, so its length does not matter."""

    def __init__(self, path: PathLike) -> None:
        self.path = Path(path)
        with self._open() as file, naming(path):
            header = file.read(_HEADER.size)
            if len(header) < _HEADER.size or not header.startswith(MAGIC):
                raise InputError(
                    "this is no recording of a match; `rtvision listen --record` makes one"
                )
            _, version, self.started, size = _HEADER.unpack(header)
            if version != VERSION:
                raise InputError(f"it has format version {version}; use a newer rtvision")
            names = file.read(size).decode("latin-1").split(",")[:MAX_SERVERS]
            self.addresses = [str(Endpoint.parse(name)) for name in names]
            self._first_entry = file.tell()

    def __iter__(self) -> Iterator[Entry]:
        """An entry that a crash cut short ends it."""
        with self._open() as file:
            file.seek(self._first_entry)
            while len(head := file.read(_ENTRY.size)) == _ENTRY.size:
                time_us, number, size = _ENTRY.unpack(head)
                if number >= len(self.addresses):
                    raise InputError(
                        f"{self.path}: it is damaged at byte {file.tell():,}; copy it again"
                    )
                if len(datagram := file.read(size)) == size:
                    yield Entry(time_us / 1e6, self.addresses[number], datagram)

    def clouds(self) -> Iterator[Cloud]:
        """The merged clouds as a client got them, as fast as they can be read."""
        merger = Merger(self.addresses)

        def due_until(time_s: float) -> Iterator[Cloud]:
            while (now := merger.deadline()) <= time_s:
                if (cloud := merger.merge(now, self.started + now)) is not None:
                    yield cloud

        now = 0.0
        for now, address, datagram in self:
            yield from due_until(now)
            merger.add(address, datagram, now)
            if (cloud := merger.merge(now, self.started + now)) is not None:
                yield cloud
        yield from due_until(now + 0.1)

    def targets(self, host: str) -> list[Endpoint]:
        """The recorded ports on `host`. Groups that shared a port are counted on from the first."""
        ports = [Endpoint.parse(address).port for address in self.addresses]
        if len(set(ports)) < len(ports):
            ports = list(range(ports[0], ports[0] + len(ports)))
        return [Endpoint.parse(f"{host}:{port}") for port in ports]

    def replay(
        self,
        *,
        host: str = "127.0.0.1",
        speed: float = 1.0,
        sleep: Callable[[float], object] = time.sleep,
    ) -> int:
        """Send it to `targets(host)`, and return how many datagrams went.

        Times and sessions are made new, so that clients take it for a live match. `sleep` may
        return a true value to stop early, as `threading.Event.wait` does.
        """
        if not speed > 0:
            raise InputError(f"the speed is {speed:g}; give a positive one, such as 1")
        session_key, sent = secrets.randbits(32), 0
        started, started_unix = time.monotonic(), time.time()
        with ExitStack() as opened:
            transmitters = {
                address: opened.enter_context(closing(Transmitter(target)))
                for address, target in zip(self.addresses, self.targets(host), strict=True)
            }
            for time_s, address, datagram in self:
                if sleep(min(max(started + time_s / speed - time.monotonic(), 0), 3600)):
                    break
                try:
                    header, payload = parse(datagram)
                except Rejected:
                    continue
                captured = started_unix + (header.captured_ns / 1e9 - self.started) / speed
                header = header._replace(
                    session=header.session ^ session_key, captured_ns=round(captured * 1e9) % 2**63
                )
                transmitters[address].send(header.encode() + payload)
                sent += 1
        return sent

    def _open(self) -> BinaryIO:
        if not self.path.is_file():
            raise missing(self.path)
        try:
            return self.path.open("rb")
        except OSError as error:
            raise InputError(f"{self.path}: cannot be read: {error.strerror}") from None
