"""viser's server, kept to the people who open its page themselves.

A browser lets any website open a WebSocket to 127.0.0.1, and viser takes every one. Since a page
can move an arm, requests that come by way of another site are refused here.
"""

import ipaddress
import socket
import threading
from collections.abc import Callable
from http import HTTPStatus
from typing import Any
from unittest.mock import patch
from urllib.parse import urlsplit

import viser
from websockets.asyncio import server as websocket
from websockets.http11 import Request, Response

from vision_core import NetworkError

Answer = Callable[[websocket.ServerConnection, Request], Response | None]

_REFUSAL = "rtvision's page answers only to its own address. Open the one that its log gives.\n"
_starting = threading.Lock()


class PrivateServer(viser.ViserServer):
    def __init__(self, host: str, port: int) -> None:
        _check_free(host, port)
        serve, is_guarded = websocket.serve, threading.Event()

        def guarded_serve(*arguments: Any, process_request: Answer, **options: Any) -> Any:
            is_guarded.set()
            return serve(*arguments, process_request=_guarded(process_request), **options)

        # viser has no hook for the handshake. It starts listening within its constructor.
        with _starting, patch.object(websocket, "serve", guarded_serve):
            super().__init__(host, port, label="rtvision", verbose=False)
        if not is_guarded.is_set():
            self.stop()
            raise NetworkError(
                f"the page cannot be closed to other websites on viser {viser.__version__}; "
                "run `pip install viser==1.1.1`"
            )

    def request_share_url(self, verbose: bool = True) -> None:
        """viser would open a public tunnel for any page that asks for one."""


def _guarded(answer: Answer) -> Answer:
    def answer_if_own(connection: websocket.ServerConnection, request: Request) -> Response | None:
        host, origins = ",".join(request.headers.get_all("Host")), request.headers.get_all("Origin")
        if not _names_this_machine(host) or any(each != f"http://{host}" for each in origins):
            return connection.respond(HTTPStatus.FORBIDDEN, _REFUSAL)
        if (response := answer(connection, request)) is not None:
            response.headers["X-Frame-Options"] = "DENY"  # or a site could lure clicks onto it
        return response

    return answer_if_own


def _names_this_machine(host: str) -> bool:
    """Any other name may be a website's own, which it has pointed at this machine."""
    own = socket.gethostname().lower()
    try:
        name = urlsplit(f"//{host}").hostname or ""
        return name in ("localhost", own, f"{own}.local") or bool(ipaddress.ip_address(name))
    except ValueError:
        return False


def _check_free(host: str, port: int) -> None:
    """viser would quietly take another port, and waits for ever on an address that is not ours."""
    try:
        socket.create_server((host, port)).close()
    except OSError as error:
        raise NetworkError(
            f"the page cannot listen at {host}:{port}: {error.strerror}; "
            "choose another port or host"
        ) from None
