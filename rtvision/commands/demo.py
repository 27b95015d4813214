import math
import sys
from pathlib import Path
from typing import Annotated

import typer

from rtc.daemon import Host
from rtvision.commands.output import JsonFlag, report
from vision_core import InputError

UNATTENDED_SECONDS = 5.0


def demo(
    system: Annotated[str, typer.Argument(help="Which system to run: field.")] = "field",
    seconds: Annotated[
        float | None,
        typer.Option(
            help="How long to run. By default until Ctrl-C, or 5 s when not on a terminal."
        ),
    ] = None,
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="DIR", help="Where to leave the results.")
    ] = Path("demo-output"),
    host: Annotated[Host, typer.Option(help="What runs the components.")] = Host.auto,
    as_json: JsonFlag = False,
) -> None:
    """Run a simulated Kinect and the point-cloud server as RT-Components, and receive the clouds.

    It prints the frames/s that arrived, and leaves one cloud and a picture of it.

    Example: `rtvision demo --seconds 10`
    """
    if system != "field":
        raise InputError(f"there is no demo {system!r}; choose from: field")
    if seconds is None:
        seconds = math.inf if sys.stdout.isatty() and not as_json else UNATTENDED_SECONDS
    if not seconds >= 1:
        raise InputError(f"--seconds is {seconds:g}; measuring needs at least 1")
    from rtvision.field_demo import run_field_demo

    result = run_field_demo(output, seconds, host)
    text = (
        f"{result.frames_per_s:.1f} frames/s: {result.frames} clouds in {result.seconds:.1f} s\n"
        f"{result.points:,} points a cloud, "
        f"{result.latency_ms:.1f} ms from capture to receiver (medians)\n"
        f"cloud:   {result.cloud}\npicture: {result.picture}"
    )
    report(result._asdict(), text, as_json=as_json)
