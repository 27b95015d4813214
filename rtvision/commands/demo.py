from pathlib import Path
from typing import Annotated

import typer

from rtc.daemon import Host
from rtvision.commands.output import JsonFlag, SecondsOption, report, run_time_s
from vision_core import InputError

_SUMMARY = """\
{frames_per_s:.1f} frames/s from the slowest of {count} servers, over {seconds:.1f} s
{points:,} points and {objects} objects a cloud
{latency_ms:.0f} ms from capture to objects, and {latency_p95_ms:.0f} ms at the 95th percentile
cloud:   {cloud}
picture: {picture}"""


def demo(
    system: Annotated[str, typer.Argument(help="Which system to run: field.")] = "field",
    seconds: SecondsOption = None,
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="DIR", help="Where to leave the results.")
    ] = Path("demo-output"),
    port: Annotated[
        int, typer.Option(metavar="N", help="The page's port; 0 takes a free one.")
    ] = 0,
    host: Annotated[Host, typer.Option(help="What runs the components.")] = Host.auto,
    as_json: JsonFlag = False,
) -> None:
    """Run four simulated Kinects, their servers, the client, the tracker and the page as RTCs.

    It prints the page's address and what it measured, and leaves one cloud and a picture of it.

    Example: `rtvision demo field --seconds 10`
    """
    if system != "field":
        raise InputError(f"there is no demo {system!r}; choose from: field")
    from rtvision.field.demo import run_field_demo

    result = run_field_demo(output, run_time_s(seconds, as_json), host, port)
    report(result, _SUMMARY.format(count=len(result["servers"]), **result), as_json=as_json)
