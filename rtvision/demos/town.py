"""The town demo: robots survey three cameras through real ports, and CameraCapture then publishes
what they found. The figures compare what it publishes with the simulator's truth.
"""

import math
import time
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from calibration.survey.progress import Progress
from rtc.components.survey_calibrator import RESULT_FOLDER
from rtc.daemon import stop_signals
from rtc.nameserver import free_port
from rtvision.demos.processes import Interrupted, Processes, console
from rtvision.layouts import town as layout
from vision_core import Frame, MiddlewareError
from vision_core.files import write_file
from vision_sim.town import camera_error_m, hall
from vision_view.survey_report import MAP_FILE, REPORT_HTML

GROUPS = [["SimSurvey", "CameraCapture"], ["SurveyCalibrator"], ["Viewer"]]
WATCHED_SPEED_M_S = 15.0
TIME_LIMIT_S = 900.0


def run(folder: Path, seconds: float, host: str, page_port: int) -> tuple[dict[str, Any], str]:
    system_file, publishing = folder / "demo-town.xml", folder / "demo-cameras.xml"
    name = next(name for name in (f"survey{n}" for n in count(1)) if not (folder / name).exists())
    results, page_port = folder / name / RESULT_FOLDER, page_port or free_port()
    speed_m_s, started = WATCHED_SPEED_M_S if math.isinf(seconds) else 0, time.monotonic()

    with (
        stop_signals() as stop,
        console.status("starting the components") as status,
        Processes("town", folder, GROUPS, host, stop) as system,
    ):
        nameserver = str(system.nameserver)
        write_file(system_file, layout.system_file(nameserver, page_port, name, speed_m_s).encode())
        system.rtshell("rtresurrect", system_file)
        system.rtshell("rtstart", system_file)
        system.announce("town", page_port)
        with system.receiver("SurveyCalibrator0.rtc:progress") as news:
            while not (progress := system.next_from(news)).is_finished:
                status.update(
                    f"visit {progress.visits_done + 1} of {progress.visits}: {progress.activity}"
                )
                if time.monotonic() - started > TIME_LIMIT_S:
                    raise MiddlewareError(f"the survey does not end; see {folder / 'rtcd.log'}")
            took_s = time.monotonic() - started

            files = [results.resolve() / f"{camera.name}.yaml" for camera in progress.cameras]
            write_file(publishing, layout.publishing_file(nameserver, files).encode())
            system.rtshell("rtresurrect", publishing)
            system.rtshell("rtstart", publishing)
            with system.receiver("CameraCapture0.rtc:images") as frames:
                result = _judge(progress, system.next_from(frames), results) | {"seconds": took_s}
            status.update("The survey is finished. Ctrl-C ends the demo.")
            with suppress(Interrupted):
                while time.monotonic() - started < seconds:
                    system.next_from(news)
    return result, _describe(result)


def _judge(progress: Progress, published: Frame, results: Path) -> dict[str, Any]:
    truth, cameras = hall().cameras, {}
    for surveyed, image in zip(progress.cameras, published.images, strict=True):
        if image.camera is None:
            raise MiddlewareError(f"CameraCapture publishes no calibration for {surveyed.name}")
        cameras[surveyed.name] = image.camera.to_dict() | {
            "file": str(results / f"{surveyed.name}.yaml"),
            "detections": len(surveyed.pixels),
            "rms_px": surveyed.rms_px,
            "bound_mm": surveyed.bound_mm,
            "error_mm": 1000 * camera_error_m(image.camera, truth[surveyed.name]),
        }
    return {
        "cameras": cameras,
        "stations": len(progress.stations),
        "stops": len(progress.stops),
        "survey": str(results.parent),
        "report": str(results / REPORT_HTML),
        "picture": str(results / MAP_FILE),
    }


def _describe(result: dict[str, Any]) -> str:
    lines = ["{stations} stations and {stops} stops in {seconds:.0f} s. CameraCapture published:"]
    lines = [lines[0].format(**result)]
    for name, camera in result["cameras"].items():
        text = "{error_mm:.1f} mm from the truth (stated: within {bound_mm:.1f}), {detections} LEDs"
        lines.append(f"  {name}: {text.format(**camera)}")
    lines += [f"{key + ':':<8} {result[key]}" for key in ("survey", "report", "picture")]
    return "\n".join(lines)
