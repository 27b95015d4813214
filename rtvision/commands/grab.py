from contextlib import closing
from typing import Annotated

import typer

from camera_capture import Recorder
from rtvision.commands.options import JsonFlag
from rtvision.commands.output import progress_bar, report, written
from rtvision.commands.remote import (
    DEFAULT_CAMERA,
    CameraArgument,
    DialectOption,
    EndpointOption,
    FolderOption,
    summary,
)
from vision_core import InputError

MAX_TIMEOUT_S = 3600


def grab(
    folder: FolderOption,
    component: CameraArgument = DEFAULT_CAMERA,
    count: Annotated[int, typer.Option("-n", "--count", metavar="N", help="How many frames.")] = 1,
    timeout: Annotated[float, typer.Option(metavar="S", help="Seconds to wait for each.")] = 15.0,
    dialect: DialectOption = "official",
    endpoint: EndpointOption = "127.0.0.1",
    as_json: JsonFlag = False,
) -> None:
    """Trigger a running camera component through its service, and save the frames.

    The folder gets PNG images and camera files, and plays back as a source.

    Example: rtvision grab localhost/CameraCapture0.rtc -n 3 -o shots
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
    report(
        {**result, "files": files, "profile": profile}, [text, *written(folder)], as_json=as_json
    )
