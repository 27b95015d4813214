import math
import time
from collections import Counter
from contextlib import closing
from typing import Annotated

import typer

from camera_capture import Recorder
from rtc.daemon import stop_signals
from rtvision.commands.options import JsonFlag
from rtvision.commands.output import report, spinner, written
from rtvision.commands.remote import (
    DEFAULT_CAMERA,
    CameraArgument,
    DialectOption,
    EndpointOption,
    FolderOption,
    summary,
)
from vision_core import InputError, MiddlewareError

QUIET_S = 0.5  # after so long without a frame, the camera is asked how it is


def record(
    folder: FolderOption,
    component: CameraArgument = DEFAULT_CAMERA,
    count: Annotated[
        int | None, typer.Option("-n", "--count", metavar="N", help="Stop after this many frames.")
    ] = None,
    seconds: Annotated[
        float | None, typer.Option(metavar="S", help="Stop after this long.")
    ] = None,
    dialect: DialectOption = "official",
    endpoint: EndpointOption = "127.0.0.1",
    as_json: JsonFlag = False,
) -> None:
    """Record what an image port sends, depth and calibration included, until Ctrl-C.

    The folder plays back as a source. It triggers nothing; for that, see `rtvision grab`.

    Example: rtvision record localhost/CameraCapture0.rtc:images --seconds 10 -o take1
    """
    from rtc.remote_camera import RemoteCamera

    if seconds is not None and not seconds > 0:
        raise InputError(f"--seconds is {seconds:g}; give a time above 0")
    wanted = math.inf if count is None else count
    tally: Counter[str] = Counter(added=0, dropped=0, faults=0)
    skew_s, ending = 0.0, ""
    with (
        stop_signals() as stop,
        closing(Recorder(folder)) as recorder,
        RemoteCamera(component, dialect=dialect, endpoint=endpoint) as camera,
        spinner("waiting for frames; Ctrl-C ends the recording") as status,
    ):
        end = time.monotonic() + (seconds or math.inf)
        while tally["added"] < wanted and not (stop.is_set() or ending):
            if (left_s := end - time.monotonic()) <= 0:
                break
            if (frame := camera.read(min(left_s, QUIET_S))) is None:
                ending = camera.fault(may_be_inactive=not tally["added"])
            elif not frame.images:
                tally["faults"] += 1
            elif recorder.is_behind:
                tally["dropped"] += 1
            else:
                recorder.add(frame)
                tally["added"] += 1
                skew_s = max(skew_s, frame.skew_s)
                status.update(f"{tally['added']:,} frames; Ctrl-C ends the recording")
        if wanted > 0 and not tally["added"]:
            cause = camera.fault() or (
                "it reports only faults; see its log"
                if tally["faults"]
                else "set `continuous` to 1, or use `rtvision grab`"
            )
            raise MiddlewareError(f"{camera.path}: no frame came; {cause}")
        dropped = tally["dropped"] + camera.skipped
    result, text = summary(recorder, skew_s)
    notes = [
        f"{dropped:,} frames came faster than they could be saved, and are missing" * (dropped > 0),
        f"the camera reported a fault {tally['faults']:,} times" * (tally["faults"] > 0),
        ending and f"the recording ended with the camera: {ending}",
    ]
    result |= {"dropped": dropped, "faults": tally["faults"]}
    report(result, [text, *filter(None, notes), *written(folder)], as_json=as_json)
