from pathlib import Path
from typing import Annotated

import typer

from rtc import daemon
from rtc.conf import load_manager_conf
from rtvision.commands.options import choice_option

ConfOption = Annotated[
    Path | None,
    typer.Option(
        "-f", metavar="CONF", help="The rtc.conf; else $RTC_MANAGER_CONFIG or ./rtc.conf."
    ),
]
OverridesOption = Annotated[
    list[str] | None, typer.Option("-o", metavar="key:value", help="Override a key. Repeatable.")
]
HostOption = Annotated[
    str, choice_option("host", daemon.HOSTS, "auto takes OpenRTM where it is installed.")
]


def rtcd(
    conf: ConfOption = None,
    overrides: OverridesOption = None,
    host: HostOption = "auto",
    start_nameserver: Annotated[
        bool, typer.Option(help="Start the name server if it is on loopback and absent.")
    ] = True,
    with_parent: Annotated[
        bool, typer.Option("--with-parent", help="End when standard input closes; for scripts.")
    ] = False,
) -> None:
    """Run the components of an rtc.conf until Ctrl-C.

    Example: rtvision rtcd -f rtc.conf -o logger.log_level:DEBUG
    """
    keys = load_manager_conf(conf, overrides or ())
    daemon.run(keys, host, start_nameserver=start_nameserver, with_parent=with_parent)
