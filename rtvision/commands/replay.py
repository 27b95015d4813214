from pathlib import Path
from typing import Annotated

import typer

from pointcloud_server.recording import Recording
from rtc.daemon import stop_signals
from rtvision.commands.output import spinner


def replay(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A recording of a match.")],
    to: Annotated[
        str, typer.Option(metavar="IP", help="Where to send it; the ports are the recorded ones.")
    ] = "127.0.0.1",
    speed: Annotated[float, typer.Option(metavar="FACTOR", help="1 is real time.")] = 1.0,
    loop: Annotated[bool, typer.Option("--loop", help="Repeat it until Ctrl-C.")] = False,
) -> None:
    """Send a recorded match again, as if its servers were running.

    Example: rtvision replay final.rtvr --speed 0.5
    """
    recording, sent = Recording(file), 0
    print("Sending to", *recording.targets(to), flush=True)
    with stop_signals() as stop, spinner("replaying; Ctrl-C stops it"):
        while not stop.is_set():
            sent += recording.replay(host=to, speed=speed, sleep=stop.wait)
            if not (loop and sent):
                break
    print(f"Sent {sent:,} datagrams")
