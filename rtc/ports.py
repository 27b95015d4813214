"""A component's ports, as the component sees them. A host connects them to CORBA."""

import copy
import threading
from collections import deque
from collections.abc import Iterable
from typing import Any, Generic, Protocol, TypeVar

from rtc.wire import WireType
from vision_core.errors import naming

T = TypeVar("T")

DEFAULT_BACKLOG = 4


class Port:
    """Declared in a component's class body. Each instance of the component gets its own copy."""

    def __init__(self, doc: str, name: str = "") -> None:
        self.doc = doc
        self.name = name

    def __set_name__(self, owner: type, attribute: str) -> None:
        self.name = self.name or attribute

    def instantiate(self) -> "Port":
        return copy.copy(self)

    def twin(self, name: str) -> "Port":
        """A second port that does the same under another name. A component may add one to its
        `ports` in `configure`.
        """
        raise NotImplementedError


class Sample:
    """One value on its way out. It is packed once for each byte order that is asked for."""

    def __init__(self, wire_type: WireType[T], value: T, counted: bool) -> None:
        self.counted = counted
        self._wire_type: WireType[Any] = wire_type
        self._value: Any = value
        self._packed: dict[bool, bytes] = {}

    def cdr(self, little_endian: bool) -> bytes:
        if little_endian not in self._packed:
            self._packed[little_endian] = self._wire_type.pack(self._value, little_endian)
        return self._packed[little_endian]


class Outlet(Protocol):
    """The host's side of an OutPort."""

    @property
    def connected(self) -> bool: ...

    def send(self, sample: Sample) -> None: ...


class OutPort(Port, Generic[T]):
    def __init__(self, wire_type: WireType[T], doc: str, name: str = "") -> None:
        super().__init__(doc, name)
        self.wire_type = wire_type
        self.outlet: Outlet | None = None
        self._twins: tuple[OutPort[T], ...] = ()

    @property
    def connected(self) -> bool:
        return bool(self._outlets())

    def twin(self, name: str) -> "OutPort[T]":
        self._twins += (OutPort(self.wire_type, self.doc, name),)
        return self._twins[-1]

    def write(self, value: T, *, counted: bool = False) -> None:
        """Send to every connection; with none, nothing is packed. A bad peer never raises here.

        A `counted` value was asked for, so a newer one does not replace it on a `new` connection.
        """
        sample = Sample(self.wire_type, value, counted)
        for outlet in self._outlets():
            outlet.send(sample)

    def _outlets(self) -> list[Outlet]:
        outlets = (port.outlet for port in (self, *self._twins))
        return [outlet for outlet in outlets if outlet is not None and outlet.connected]


class InPort(Port, Generic[T]):
    """A reader up to `backlog` samples behind has had a hiccup, and catches up in order.
    One that is further behind is too slow, and skips to the newest.
    """

    def __init__(
        self, wire_type: WireType[T], doc: str, name: str = "", backlog: int = DEFAULT_BACKLOG
    ) -> None:
        super().__init__(doc, name)
        self.wire_type = wire_type
        self.skipped = 0  # samples that were never read
        self._backlog = backlog
        self._waiting: deque[tuple[bytes, bool]] = deque(maxlen=backlog + 1)
        self._arrival = threading.Condition()

    def instantiate(self) -> "InPort[T]":
        return InPort(self.wire_type, self.doc, self.name, self._backlog)

    def read(self, timeout_s: float = 0.0) -> T | None:
        """The next value, or None if none has come. Only what is read is unpacked."""
        with self._arrival:
            if not self._arrival.wait_for(lambda: self._waiting, timeout_s):
                return None
            if len(self._waiting) > self._backlog:
                cdr, little_endian = self._waiting.pop()
                self.skipped += len(self._waiting)
                self._waiting.clear()
            else:
                cdr, little_endian = self._waiting.popleft()
        return self._unpack(cdr, little_endian)

    def read_all(self) -> list[T]:
        """Every value that is waiting, oldest first. For a port that several senders share."""
        with self._arrival:
            waiting = list(self._waiting)
            self._waiting.clear()
        return [self._unpack(*each) for each in waiting]

    def _unpack(self, cdr: bytes, little_endian: bool) -> T:
        with naming(f"port {self.name}"):
            return self.wire_type.unpack(cdr, little_endian)

    def deliver(self, cdr: bytes, little_endian: bool) -> None:
        """The host calls this, from any thread."""
        with self._arrival:
            self.skipped += len(self._waiting) > self._backlog
            self._waiting.append((cdr, little_endian))
            self._arrival.notify()

    def clear(self) -> None:
        with self._arrival:
            self._waiting.clear()


class ServicePort(Port):
    """A port with one interface, a class from `rtc.idl`.

    Ports match by the interface's `instance_name`, at first the port's name, and its `type_name`,
    such as Img::CameraCaptureService. `aliases` are other such pairs by which it matches too.
    """

    def __init__(
        self, interface: Any, doc: str, name: str = "", aliases: Iterable[tuple[str, str]] = ()
    ) -> None:
        super().__init__(doc, name)
        self.interface = interface
        self.instance_name = name
        self.type_name = str(interface._NP_RepositoryId).split(":")[1].replace("/", "::")
        self._aliases = tuple(aliases)

    def __set_name__(self, owner: type, attribute: str) -> None:
        super().__set_name__(owner, attribute)
        self.instance_name = self.name

    def connector_keys(self, owner: str) -> list[tuple[str, str]]:
        """For each name, the short key by which ports match, and the long one that editors map."""
        polarity = "provided" if isinstance(self, ProvidedPort) else "required"
        names = dict.fromkeys(((self.instance_name, self.type_name), *self._aliases))
        return [
            (f"port.{kind}.{instance}", f"{owner}.port.{self.name}.{polarity}.{kind}.{instance}")
            for instance, kind in names
        ]


class ProvidedPort(ServicePort):
    """The component sets `servant` in its constructor."""

    servant: Any

    def twin(self, name: str) -> "ProvidedPort":
        twin = copy.copy(self)
        twin.name = name
        return twin


class RequiredPort(ServicePort):
    """`peer` is the connected provider, or None."""

    peer: Any = None
