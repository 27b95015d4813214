from contextlib import closing
from pathlib import Path
from typing import Annotated, Any

import typer

from camera_capture import Recorder
from rtvision.commands.output import JsonFlag, progress_bar, report
from vision_core import InputError

DEFAULT_CAMERA = "localhost/CameraCapture0.rtc"
MAX_TIMEOUT_S = 3600

CameraArgument = Annotated[
    str,
    typer.Argument(
        metavar="[COMPONENT]", help="Its rtshell path. `:PORT` chooses among its image ports."
    ),
]
FolderOption = Annotated[
    Path,
    typer.Option("--output", "-o", metavar="DIR", help="A new folder, or a recording to add to."),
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


def grab(
    folder: FolderOption,
    component: CameraArgument = DEFAULT_CAMERA,
    count: Annotated[int, typer.Option("--count", "-n", help="How many frames.")] = 1,
    timeout: Annotated[float, typer.Option(help="Seconds to wait for each.")] = 15.0,
    dialect: DialectOption = "official",
    endpoint: EndpointOption = "127.0.0.1",
    as_json: JsonFlag = False,
) -> None:
    """Trigger a running camera component through its service, and save the frames.

    The folder gets PNG images and camera files, and plays back as a source.

    Example: `rtvision grab localhost/CameraCapture0.rtc -n 3 -o shots`
    """
    from rtc.remote_camera import RemoteCamera

    if not 0 < timeout <= MAX_TIMEOUT_S:
        raise InputError(f"--timeout is {timeout:g}; give up to {MAX_TIMEOUT_S} seconds")
    skew_s = 0.0
    with (
        closing(Recorder(folder)) as recorder,
        RemoteCamera(component, dialect=dialect, endpoint=endpoint) as camera,
        progress_bar() as progress,
    ):
        for _ in progress.track(range(count), description="grabbing"):
            recorder.add(frame := camera.grab(timeout))
            skew_s = max(skew_s, frame.skew_s)
        profile = camera.profile()
    result, text = summary(recorder, skew_s)
    files = list(map(str, recorder.files))
    report({**result, "files": files, "profile": profile}, text, as_json=as_json)


def summary(recorder: Recorder, skew_s: float) -> tuple[dict[str, Any], str]:
    """What `grab` and `record` both report."""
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
    return result, f"saved {frames} ({images}) in {recorder.folder}{skew}"
