"""The simulated survey robots, the calibrator and the page, wired up."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path

from rtc.components.camera_capture import CameraCapture
from rtc.components.sim_survey import SimSurvey
from rtc.components.survey_calibrator import SurveyCalibrator
from rtc.components.viewer import Viewer
from rtvision.system_file import Wire, instance_maker, system_xml

IMAGE_RATE_HZ = 8.0


def system_file(
    nameserver: str = "localhost",
    page_port: int = 8080,
    name: str = "survey",
    speed_m_s: float = 15,
) -> str:
    instance = instance_maker("town")
    town = instance(SimSurvey, 0, (0, 0), speed_m_s=f"{speed_m_s:g}", memory=f"{name}-robots.json")
    # The simulated cameras have no latency, and little noise.
    quick = {"settle_s": "0", "blinks": "2", "stops_per_visit": "8"}
    calibrator = instance(SurveyCalibrator, 0, (1.5, 1), survey_name=name, **quick)
    viewer = instance(Viewer, 0, (3, 0), page="town", port=str(page_port))
    wires = [Wire(calibrator, port, town) for port in ("drive", "leds", "sight")]
    wires += [Wire(town, port, calibrator) for port in ("done", "sightings", "images")]
    wires += [Wire(town, "images", viewer, IMAGE_RATE_HZ)]
    wires += [Wire(calibrator, "progress", viewer, into="survey")]
    return system_xml("town", [viewer, town, calibrator], wires, nameserver)


def publishing_file(nameserver: str, camera_files: Sequence[Path]) -> str:
    """What follows the survey: the town's cameras, each with its calibration."""
    cameras = io.StringIO()
    csv.writer(cameras, lineterminator="").writerow(camera_files)
    capture = instance_maker("town")(
        CameraCapture, 0, (0, 0), cameras=cameras.getvalue(), frame_rate="5"
    )
    return system_xml("town-cameras", [capture], [], nameserver)
