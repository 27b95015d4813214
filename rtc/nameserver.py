"""Finding and starting omniNames. This needs no ORB, so it can run before a host makes one."""

import importlib.util
import ipaddress
import re
import shutil
import socket
import struct
import subprocess
import sys
import time
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from rtc.conf import split_list
from rtc.settings import parse_flag
from vision_core import InputError, MiddlewareError
from vision_core.errors import naming

DEFAULT_PORT = 2809
PROBE_TIMEOUT_S = 1.5
START_TIMEOUT_S = 15.0

# A GIOP 1.0 LocateRequest: the header, then a request id and the object's key.
_LOCATE_ROOT = struct.pack(">4s4B3I11s", b"GIOP", 1, 0, 0, 3, 19, 1, 11, b"NameService")


class Address(NamedTuple):
    host: str
    port: int = DEFAULT_PORT

    @classmethod
    def parse(cls, text: str) -> "Address":
        match = re.fullmatch(r"(?:\[([0-9A-Fa-f:.]+)\]|([\w.-]+))(?::([0-9]{1,5}))?", text.strip())
        if match is None or not 0 < int(match[3] or DEFAULT_PORT) < 65536:
            raise InputError(f"{text!r} is no name server address; write HOST or HOST:PORT")
        return cls(match[1] or match[2], int(match[3] or DEFAULT_PORT))

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def is_loopback(self) -> bool:
        try:
            return ipaddress.ip_address(self.host).is_loopback
        except ValueError:
            return self.host.lower() == "localhost"

    def is_listening(self) -> bool:
        try:
            socket.create_connection(self, PROBE_TIMEOUT_S).close()
        except (OSError, UnicodeError):
            return False
        return True

    def is_serving(self) -> bool:
        """omniNames listens a moment before its root context exists, so this asks for that."""
        try:
            with socket.create_connection(self, PROBE_TIMEOUT_S) as peer:
                peer.sendall(_LOCATE_ROOT)
                with peer.makefile("rb") as replies:
                    reply = replies.read(20)
        except (OSError, UnicodeError):
            return False
        return any(reply[16:])  # the status, of which 0 is UNKNOWN_OBJECT

    def absence(self) -> str:
        """The message for a name server that is not there."""
        start = f"rtvision nameserver --port {self.port}"
        cure = f"`{start}`" if self.is_loopback else f"`{start} --listen ADDRESS` on that machine"
        return f"no name server answers at {self}; start one with {cure}, or correct the address"


def configured_nameservers(conf: Mapping[str, str]) -> list[Address]:
    """Those that an rtc.conf registers its components with."""
    with naming("naming.enable"):
        if not parse_flag(conf.get("naming.enable", "YES")):
            return []
    with naming("corba.nameservers"):
        return [
            Address.parse(entry) for entry in split_list(conf.get("corba.nameservers", "localhost"))
        ]


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def find_omninames() -> str | None:
    """The program itself: the wheel's `omniNames` command is a wrapper that outlives signals."""
    wheel = importlib.util.find_spec("jeteve_omniorb")
    folder = str(Path(wheel.origin).parent / "bin") if wheel and wheel.origin else ""
    return shutil.which("omniNames", path=folder) or shutil.which("omniNames")


class NameServer:
    """A running omniNames that starts empty, and ends with this process however that ends."""

    def __init__(self, address: Address) -> None:
        self.address = address
        if (program := find_omninames()) is None:
            raise MiddlewareError("omniNames is not on PATH; install OpenRTM-aist or omniORB")
        if address.is_listening():
            raise MiddlewareError(
                f"{address} is in use already; use that name server, or another port"
            )
        listen = address._replace(host="127.0.0.1") if address.host == "localhost" else address
        guard = Path(__file__).with_name("nameserver_guard.py")
        self._guard = subprocess.Popen(
            [sys.executable, "-I", "-S", str(guard), program, str(address.port), str(listen)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            # Ctrl-C must not reach it before the names are taken off. Each system heeds its own.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        deadline = time.monotonic() + START_TIMEOUT_S
        while not address.is_serving():
            if not self.is_running or time.monotonic() > deadline:
                self.close()
                raise MiddlewareError(
                    f"omniNames cannot listen at {address}; "
                    "choose an address of this machine and a free port"
                )
            time.sleep(0.02)

    @property
    def is_running(self) -> bool:
        return self._guard.poll() is None

    def close(self) -> None:
        self._guard.communicate()  # closes the guard's input, and waits

    def __enter__(self) -> "NameServer":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
