from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

from rtc.daemon import Host
from rtvision.commands.output import JsonFlag, report, run_time_s
from vision_core import InputError

DEMOS = ("field", "servo", "town")


def demo(
    system: Annotated[
        str, typer.Argument(help=f"Which system to run: {', '.join(DEMOS)}.")
    ] = "field",
    seconds: Annotated[
        float | None,
        typer.Option(
            help="How long to run. By default until Ctrl-C, or 5 s when not on a terminal. "
            "The arm and the survey finish their job first."
        ),
    ] = None,
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="DIR", help="Where to leave the results.")
    ] = Path("demo-output"),
    port: Annotated[
        int, typer.Option(metavar="N", help="The page's port; 0 takes a free one.")
    ] = 0,
    host: Annotated[Host, typer.Option(help="What runs the components.")] = Host.auto,
    as_json: JsonFlag = False,
) -> None:
    """Run a whole simulated system as RTCs, and show it in a browser.

    `field` tracks a match with four Kinects, `servo` steers an arm round a box, and `town` surveys
    a building's cameras. Each prints its page's address and what it measured.

    Example: `rtvision demo field --seconds 10`
    """
    if system not in DEMOS:
        raise InputError(f"there is no demo {system!r}; choose from: {', '.join(DEMOS)}")
    run = import_module(f"rtvision.demos.{system}").run
    report(*run(output, run_time_s(seconds, as_json), host, port), as_json=as_json)
