from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

from rtvision.commands.options import JsonFlag, output_option, run_time_s
from rtvision.commands.output import report
from rtvision.commands.rtcd import HostOption
from vision_core.parsing import choose

DEMOS = ("field", "servo", "town")


def demo(
    system: Annotated[
        str, typer.Argument(help=f"Which system to run: {', '.join(DEMOS)}.")
    ] = "field",
    seconds: Annotated[
        float | None,
        typer.Option(
            metavar="S",
            help="How long to run. By default until Ctrl-C, or 5 s when not on a terminal. "
            "The arm and the survey finish their job first.",
        ),
    ] = None,
    output: Annotated[Path, output_option("DIR", "Where to leave the results.")] = Path(
        "demo-output"
    ),
    port: Annotated[
        int, typer.Option(metavar="N", help="The page's port; 0 takes a free one.")
    ] = 0,
    host: HostOption = "auto",
    as_json: JsonFlag = False,
) -> None:
    """Run a whole simulated system as RTCs, and show it in a browser.

    `field` tracks a match with four Kinects, `servo` steers an arm round a box, and `town` surveys
    a building's cameras. Each prints its page's address and what it measured.

    Example: rtvision demo field --seconds 10
    """
    run = import_module(f"rtvision.demos.{choose(system, DEMOS, 'demo')}").run
    result, text = run(output, run_time_s(seconds, as_json), host, port)
    report(result, [text], as_json=as_json)
