import math
import time
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console
from rich.live import Live
from rich.text import Text

from pointcloud_server import CloudClient, ServerStatus
from pointcloud_server.sender import DEFAULT_ADDRESSES
from rtc.daemon import stop_signals
from rtvision.commands.options import JsonFlag, SecondsOption, run_time_s
from rtvision.commands.output import report, warn


def listen(
    addresses: Annotated[
        list[str] | None,
        typer.Argument(metavar="IP:PORT", help="By default 127.0.0.1:11001 to 11004."),
    ] = None,
    interface: Annotated[
        str,
        typer.Option(
            metavar="IP", help="For multicast: this machine's address on the field's network."
        ),
    ] = "",
    record: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Record in this new file, until Ctrl-C.")
    ] = None,
    seconds: SecondsOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Receive from point-cloud servers, show how each is doing, and record a match.

    The exit status is 1 if no frame came at all.

    Example: rtvision listen 239.255.0.1:11001 239.255.0.2:11002 --record final.rtvr
    """
    end = time.monotonic() + (
        math.inf if record and seconds is None else run_time_s(seconds, as_json)
    )
    with (
        stop_signals() as stop,
        CloudClient(addresses or DEFAULT_ADDRESSES, interface=interface, record=record) as client,
        Live(auto_refresh=False, transient=True, console=Console(stderr=True)) as live,
    ):
        drawn = 0.0
        while not stop.is_set() and (now := time.monotonic()) < end:
            client.receive(timeout_s=0.1)
            if live.console.is_terminal and now - drawn > 0.5:
                drawn = now
                live.update(Text(_table(client.status())), refresh=True)
        statuses, hints = client.status(), client.hints()
    warn(hints)
    report({"servers": list(map(asdict, statuses))}, [_table(statuses)], as_json=as_json)
    raise typer.Exit(0 if any(status.counts["frames"] for status in statuses) else 1)


def _table(statuses: list[ServerStatus]) -> str:
    lines = [f"{'address':22}server  frames/s    loss   age ms  clock ms   points    frames"]
    for each in statuses:
        line = f"{each.address:22}{'' if each.server is None else each.server:>6}"
        if each.is_live:
            line += f"{each.rate_hz:10.1f}{each.loss:8.1%}{1000 * each.age_s:9.0f}"
            line += f"{1000 * each.clock_offset_s:10.1f}{each.points:9,}"
        else:
            line += f"{'silent':>46}"
        troubles = [
            f"{count:,} {name}" for name, count in each.counts.items() if count and name != "frames"
        ]
        if each.floor_error_mm:
            troubles.insert(0, f"knocked: its floor is {each.floor_error_mm} mm off")
        lines.append(f"{line}{each.counts['frames']:10,}  {', '.join(troubles)}".rstrip())
    return "\n".join(lines)
