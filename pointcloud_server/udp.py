"""IPv4 UDP sockets, unicast or multicast, whose failures name their cause and a cure."""

import errno
import re
import socket
import sys
from contextlib import ExitStack, suppress
from ipaddress import IPv4Address
from typing import NamedTuple

from vision_core import InputError, NetworkError

RECEIVE_BUFFER_BYTES = 8 * 2**20  # the system may grant less; Linux caps it at net.core.rmem_max

_CURES = {
    errno.ENETUNREACH: "add a route, or for multicast set the interface to this machine's address",
    errno.ENODEV: "set the interface to this machine's address on the field's network",
    errno.EADDRNOTAVAIL: "use an address that this machine has",
    errno.EADDRINUSE: "only one client can listen on a unicast port; use multicast for more",
    errno.EACCES: "broadcast and ports below 1024 are not allowed; use another address",
    errno.EPERM: "a firewall forbids it",
}


class Endpoint(NamedTuple):
    host: str
    port: int

    @classmethod
    def parse(cls, text: str) -> "Endpoint":
        match = re.fullmatch(r"(.+):([0-9]{1,5})", text.strip())
        if match and 0 < int(match[2]) < 65536:
            with suppress(InputError):
                return cls(parse_ip(match[1]), int(match[2]))
        raise InputError(f"{text!r} is no IPv4 address and port, such as 127.0.0.1:11001")

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"

    @property
    def is_multicast(self) -> bool:
        return IPv4Address(self.host).is_multicast


def parse_ip(text: str) -> str:
    try:
        return str(IPv4Address("127.0.0.1" if text == "localhost" else text))
    except ValueError:
        raise InputError(f"{text!r} is no IPv4 address, such as 192.168.0.5") from None


def parse_interface(text: str) -> str:
    """The address of one of this machine's interfaces, or "" to follow the routing table."""
    return text and parse_ip(text)


def _failure(doing: str, error: OSError) -> NetworkError:
    cure = _CURES.get(error.errno or 0)
    return NetworkError(
        f"cannot {doing}: {error.strerror or error}" + (f"; {cure}" if cure else "")
    )


class Transmitter:
    """Sends to one endpoint. `interface` and `ttl` matter for multicast only."""

    def __init__(self, endpoint: Endpoint, interface: str = "", ttl: int = 1) -> None:
        self.endpoint = endpoint
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.close = self._socket.close
        if IPv4Address(endpoint.host).is_loopback:
            self._socket.bind(("127.0.0.1", 0))  # or the first send opens a port on every interface
        elif endpoint.is_multicast:
            try:
                self._socket.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, ttl)
                self._socket.setsockopt(
                    socket.IPPROTO_IP, socket.IP_MULTICAST_IF, _packed(interface)
                )
            except OSError as error:
                self.close()
                raise _failure(f"send from the interface {interface}", error) from None

    def send(self, datagram: bytes) -> None:
        try:
            self._socket.sendto(datagram, self.endpoint)
        except OSError as error:
            raise _failure(f"send to {self.endpoint}", error) from None


def listen(endpoint: Endpoint, interface: str = "") -> socket.socket:
    """A non-blocking socket that receives what is sent to `endpoint`."""
    listener = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    try:
        listener.setblocking(False)
        with suppress(OSError):
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, RECEIVE_BUFFER_BYTES)
        if not endpoint.is_multicast:
            listener.bind(endpoint)
            return listener
        listener.setsockopt(
            socket.SOL_SOCKET, socket.SO_REUSEADDR, 1
        )  # for the other team's client
        # Binding to the group keeps out other groups on the same port. Windows cannot do that.
        listener.bind((interface if sys.platform == "win32" else endpoint.host, endpoint.port))
        membership = _packed(endpoint.host) + _packed(interface)
        listener.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
    except OSError as error:
        listener.close()
        raise _failure(f"listen at {endpoint}", error) from None
    return listener


def free_addresses(count: int) -> list[str]:
    """Loopback addresses at which nothing listens just now."""
    with ExitStack() as probes:
        listeners = [probes.enter_context(listen(Endpoint("127.0.0.1", 0))) for _ in range(count)]
        return [str(Endpoint(*listener.getsockname())) for listener in listeners]


def silence_hint(endpoint: Endpoint, interface: str = "") -> str:
    """What to try when nothing comes from `endpoint`."""
    if not endpoint.is_multicast:
        return f"nothing comes to {endpoint}; check that a server is active and sends there"
    return (
        f"nothing comes from the group {endpoint} on {interface or 'the default interface'}; "
        "check that its server is active. On a machine with several interfaces, set the interface "
        "of both server and client to their own addresses on the field's network"
    )


def _packed(address: str) -> bytes:
    return socket.inet_aton(parse_interface(address) or "0.0.0.0")
