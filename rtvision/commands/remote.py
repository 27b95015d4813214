"""What `grab` and `record` share: the options that reach a running camera, and the summary."""

from pathlib import Path
from typing import Annotated, Any

import typer

from camera_capture import Recorder
from rtvision.commands.options import output_option

DEFAULT_CAMERA = "localhost/CameraCapture0.rtc"
CameraArgument = Annotated[
    str,
    typer.Argument(
        metavar="COMPONENT", help="Its rtshell path. `:PORT` chooses among its image ports."
    ),
]
FolderOption = Annotated[
    Path,
    output_option("DIR", "A new folder, or a recording to add to."),
]
DialectOption = Annotated[
    str,
    typer.Option(
        metavar="NAME",
        help="official, rsdlab, hrpsys or OpenVGR, for messages that do not prove their own.",
    ),
]
EndpointOption = Annotated[
    str,
    typer.Option(
        metavar="IP", help="For a camera on another machine: this one's address on their network."
    ),
]


def summary(recorder: Recorder, skew_s: float) -> tuple[dict[str, Any], str]:
    result = {
        "folder": str(recorder.folder),
        "frames": recorder.frames,
        "images": len(recorder.files),
        "skew_ms": 1000 * skew_s,
    }
    frames, images = (
        f"{count:,} {word}{'s' * (count != 1)}"
        for count, word in ((recorder.frames, "frame"), (len(recorder.files), "image"))
    )
    skew = f"; cameras were up to {1000 * skew_s:.1f} ms apart" if skew_s else ""
    first = recorder.first
    added = f"; added to those already there, from number {first:06}" if first else ""
    return result, f"{frames} ({images}){skew}{added}"
