"""What the components that use UDP have in common."""

import logging
from types import TracebackType

from pointcloud_server.udp import Endpoint, parse_interface
from rtc import settings
from vision_core import NetworkError

INTERFACE = settings.Setting(
    "",
    "For multicast: this machine's address on the field's network. Empty follows its routes.",
    parse_interface,
)
TTL = settings.number(
    1, 0, 255, "For multicast: 1 stays on the local network; each more passes a router."
)


def address(default: str, doc: str) -> settings.Setting[str]:
    """`IP:PORT`, or empty for no UDP."""
    return settings.Setting(
        default, f"{doc} Empty sends none.", lambda given: given and str(Endpoint.parse(given))
    )


class SendFailures:
    """Put round a send. A network that is down may come back, so the component goes on, and each
    cause is logged once.
    """

    def __init__(self, log: logging.Logger) -> None:
        self._log = log
        self._cause = ""

    def __enter__(self) -> None:
        pass

    def __exit__(self, _: object, error: BaseException | None, __: TracebackType | None) -> bool:
        if error is not None and not isinstance(error, NetworkError):
            return False
        cause = "" if error is None else str(error)
        if cause != self._cause:
            self._log.warning("%s", cause or "sending works again")
        self._cause = cause
        return True
