"""Starting omniORB with what images need, and the small conversions that all CORBA code shares."""

import atexit
import socket
import threading
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from typing import Any

import omniORB
from omniORB import CORBA
from omniORB.any import to_any

from rtc.conf import orb_arguments, split_list
from rtc.idl import SDOPackage
from rtc.nameserver import Address
from rtc.wire.cdr import Reader
from vision_core import MiddlewareError

LOOPBACK_ENDPOINT = "127.0.0.1:"
OMNIORB_MESSAGE_LIMIT = 2 * 2**20  # unless a process raises it, for sending and for receiving
PEER_TIMEOUT_MS = 3000
EXIT_TIMEOUT_S = 2.0
CALLER_THREAD = "corba"  # the name of a thread that calls peers starts with this
_IIOP_TAG = 0

_is_stopping = threading.Event()


def start_orb(endpoints: str = LOOPBACK_ENDPOINT, arguments: str = "") -> Any:
    """The process's ORB, serving at `endpoints`. If there is one already, it stays as it is."""
    words = orb_arguments(arguments)
    for endpoint in split_list(endpoints):
        if endpoint.lower() in ("all", "all:"):
            words += ["-ORBendPoint", "giop:tcp::", "-ORBendPointPublish", "all(addr)"]
        elif endpoint.startswith("giop:"):
            words += ["-ORBendPoint", endpoint]
        else:
            words += ["-ORBendPoint", f"giop:tcp:{endpoint}{'' if ':' in endpoint else ':'}"]
    try:
        orb = CORBA.ORB_init(["rtvision", *words], CORBA.ORB_ID)
        orb.resolve_initial_references("RootPOA")._get_the_POAManager().activate()
    except CORBA.SystemException:
        raise orb_failure(endpoints) from None
    _destroy_at_exit()
    return orb


@cache
def _destroy_at_exit() -> None:
    orb = running_orb()

    def destroy() -> None:
        _is_stopping.wait()
        with suppress(CORBA.SystemException):
            orb.destroy()

    # It starts now, as Python 3.12 starts no thread at exit.
    threading.Thread(target=destroy, name=f"{CALLER_THREAD} exit", daemon=True).start()
    atexit.register(stop_orb)


def stop_orb() -> bool:
    """Destroy the ORB of `start_orb`, and say whether all threads have left it.

    One that comes out of omniORB while Python shuts down aborts the process. So calls in flight get
    a moment to end; one that hangs on a frozen peer is not waited for.
    """
    _is_stopping.set()
    deadline = time.monotonic() + EXIT_TIMEOUT_S
    # omniORB's own threads cannot be joined.
    while any(each.name.startswith((CALLER_THREAD, "omniORB")) for each in threading.enumerate()):
        if time.monotonic() > deadline:
            return False
        time.sleep(0.005)
    return True


def orb_failure(endpoints: str) -> MiddlewareError:
    return MiddlewareError(
        f"CORBA does not start at {endpoints!r}; check that corba.endpoints has an address of "
        "this machine and a free port, and check corba.args"
    )


def running_orb() -> Any:
    """The ORB that a host or `start_orb` has made."""
    return CORBA.ORB_init([], CORBA.ORB_ID)


def retire(servant: Any) -> None:
    """Stop serving an object, so that calls to it raise OBJECT_NOT_EXIST."""
    poa = servant._default_POA()
    poa.deactivate_object(poa.servant_to_id(servant))


def impatient(reference: Any) -> Any:
    """`reference`, set so that a frozen peer delays a call by PEER_TIMEOUT_MS at most."""
    omniORB.setClientCallTimeout(reference, PEER_TIMEOUT_MS)
    return reference


def is_timeout(error: Any) -> bool:
    return isinstance(error, CORBA.TIMEOUT) or error.minor == omniORB.TRANSIENT_CallTimedout


def is_gone(reference: Any) -> bool:
    """Whether an object, or its whole process, has ended. One that is only slow has not, and
    neither has one whose machine is out of reach.
    """
    try:
        return bool(reference._non_existent())
    except (CORBA.TRANSIENT, CORBA.COMM_FAILURE) as error:
        return not is_timeout(error) and not _may_return(_address(reference))
    except CORBA.SystemException as error:
        return not is_timeout(error)


def _may_return(address: Address | None) -> bool:
    """omniORB has one error for a closed port and for a pulled cable. A socket tells them apart."""
    if address is None or address.is_loopback:
        return False
    try:
        socket.create_connection(address, PEER_TIMEOUT_MS / 1000).close()
    except (OSError, UnicodeError) as error:
        return not isinstance(error, ConnectionRefusedError | UnicodeError)
    return True


def _address(reference: Any) -> Address | None:
    """The TCP address in a reference's first IIOP profile."""
    ior = _encapsulated(bytes.fromhex(running_orb().object_to_string(reference)[len("IOR:") :]))
    ior.string()  # the type
    for _ in range(ior.number("I")):
        tag, body = ior.number("I"), bytes(ior.octets())
        if tag == _IIOP_TAG:
            profile = _encapsulated(body)
            profile.numbers("B", 2)  # the version
            return Address(profile.string(), profile.number("H"))
    return None


def _encapsulated(data: bytes) -> Reader:
    reader = Reader(data, little_endian=bool(data[0]))
    reader.number("B")
    return reader


def to_nvlist(entries: Mapping[str, str]) -> list[Any]:
    return [SDOPackage.NameValue(name, to_any(value)) for name, value in entries.items()]


def from_nvlist(nvlist: Iterable[Any]) -> dict[str, str]:
    """The entries that are text or numbers. Object references and the like are left out."""
    values = {entry.name: entry.value.value() for entry in nvlist}
    return {name: str(v) for name, v in values.items() if isinstance(v, str | int | float)}
