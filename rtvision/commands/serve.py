from pathlib import Path
from typing import Annotated

import typer

from rtc import daemon
from rtc.conf import load_manager_conf
from rtc.daemon import Host
from rtc.nameserver import DEFAULT_PORT, Address, NameServer
from vision_core import MiddlewareError

ConfOption = Annotated[
    Path | None,
    typer.Option(
        "-f", metavar="CONF", help="The rtc.conf; else $RTC_MANAGER_CONFIG or ./rtc.conf."
    ),
]
OverridesOption = Annotated[
    list[str] | None, typer.Option("-o", metavar="key:value", help="Override a key. Repeatable.")
]


def rtcd(
    conf: ConfOption = None,
    overrides: OverridesOption = None,
    host: Annotated[
        Host, typer.Option(help="auto takes OpenRTM where it is installed.")
    ] = Host.auto,
    start_nameserver: Annotated[
        bool, typer.Option(help="Start the name server if it is on loopback and absent.")
    ] = True,
    with_parent: Annotated[
        bool, typer.Option("--with-parent", help="End when standard input closes; for scripts.")
    ] = False,
) -> None:
    """Run the components of an rtc.conf until Ctrl-C.

    Example: `rtvision rtcd -f rtc.conf -o logger.log_level:DEBUG`
    """
    if with_parent:
        daemon.stop_with_parent()
    daemon.run(load_manager_conf(conf, overrides or ()), host, start_nameserver=start_nameserver)


def nameserver(
    port: Annotated[int, typer.Option(metavar="N", help="The TCP port.")] = DEFAULT_PORT,
    listen: Annotated[
        str, typer.Option(metavar="ADDRESS", help="The address of this machine to listen on.")
    ] = "127.0.0.1",
) -> None:
    """Run a CORBA name server (omniNames) until Ctrl-C. It starts empty.

    Example: `rtvision nameserver --port 2809`
    """
    address = Address.parse(str(Address(listen, port)))
    with daemon.stop_signals() as stop, NameServer(address) as server:
        print(f"name server at {address}; Ctrl-C stops it", flush=True)
        while not stop.wait(0.2):
            if not server.is_running:
                raise MiddlewareError(f"omniNames at {address} was ended from outside")
