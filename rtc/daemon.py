"""`rtvision rtcd`: choose a host, see to the name server, and serve until told to stop."""

import importlib.util
import logging
import os
import signal
import sys
import threading
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress

from rtc.hosts.heap import share_one_heap
from rtc.nameserver import NameServer, configured_nameservers
from vision_core import MiddlewareError
from vision_core.parsing import choose

OPENRTM_HOME = "https://github.com/OpenRTM/OpenRTM-aist-Python"
HOSTS = ("auto", "openrtm", "embedded")


def has_openrtm() -> bool:
    return importlib.util.find_spec("OpenRTM_aist") is not None


@contextmanager
def stop_signals() -> Iterator[threading.Event]:
    """An event that Ctrl-C, SIGTERM or a closed terminal sets."""
    stop = threading.Event()
    names = [name for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
    previous = {getattr(signal, name): signal.getsignal(getattr(signal, name)) for name in names}
    for number, handler in previous.items():
        if not (number.name == "SIGHUP" and handler == signal.SIG_IGN):  # nohup
            signal.signal(number, lambda *_: threading.Thread(target=stop.set).start())
    try:
        yield stop
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


def stop_with_parent() -> None:
    """Raise SIGTERM when standard input closes, as a pipe does when its writer is killed."""

    def watch() -> None:
        while os.read(0, 4096):
            pass
        signal.raise_signal(signal.SIGTERM)

    threading.Thread(target=watch, daemon=True).start()


def run(
    conf: Mapping[str, str],
    host: str = "auto",
    *,
    start_nameserver: bool = True,
    with_parent: bool = False,
) -> None:
    """Returns after a stop signal, or when the last component has exited. If a call to a frozen
    peer is still under way then, it ends the process instead.
    """
    host = choose(host, HOSTS, "host")
    is_embedded = host == "embedded" or not has_openrtm()
    if host == "openrtm" and not has_openrtm():
        raise MiddlewareError(
            f"OpenRTM-aist-Python is not installed for {sys.executable}; "
            f"install it ({OPENRTM_HOME}), or use --host embedded"
        )
    share_one_heap()
    if with_parent:
        stop_with_parent()
    logging.raiseExceptions = False  # a closed pipe or a full disk costs the log, and no more
    with stop_signals() as stop, ExitStack() as started:
        addresses = configured_nameservers(conf)
        absent = [address for address in addresses if not address.is_listening()]
        for address in [a for a in absent if start_nameserver and a.is_loopback]:
            started.enter_context(NameServer(address))
            absent.remove(address)
            print(f"rtvision: started a name server at {address}", file=sys.stderr)
        if absent and absent == addresses:
            raise MiddlewareError("; ".join(address.absence() for address in absent))

        # Which host is imported decides whose stubs the process loads.
        if is_embedded:
            from rtc.hosts.embedded.manager import serve
        else:
            from rtc.hosts.openrtm import serve
        serve(conf, stop)
    if is_embedded:
        from rtc.orb import stop_orb

        if not stop_orb():
            logging.shutdown()
            with suppress(OSError):
                sys.stdout.flush()
            os._exit(0)
