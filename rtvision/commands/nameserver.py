from typing import Annotated

import typer

from rtc import daemon
from rtc.nameserver import DEFAULT_PORT, Address, NameServer
from vision_core import MiddlewareError


def nameserver(
    port: Annotated[int, typer.Option(metavar="N", help="The TCP port.")] = DEFAULT_PORT,
    listen: Annotated[
        str, typer.Option(metavar="ADDRESS", help="The address of this machine to listen on.")
    ] = "127.0.0.1",
) -> None:
    """Run a CORBA name server (omniNames) until Ctrl-C. It starts empty.

    Example: rtvision nameserver --port 2809
    """
    address = Address.parse(str(Address(listen, port)))
    with daemon.stop_signals() as stop, NameServer(address) as server:
        print(f"name server at {address}; Ctrl-C stops it", flush=True)
        while not stop.wait(0.2):
            if not server.is_running:
                raise MiddlewareError(f"omniNames at {address} was ended from outside")
