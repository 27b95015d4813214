import time
from concurrent.futures import ThreadPoolExecutor

from calibration.survey.progress import Progress
from calibration.survey.readings import Accuracy
from rtc import settings
from rtc.components.image_consumer import ImageConsumer
from rtc.components.survey_ports import PortRig
from rtc.data_folder import data_folder, parse_name
from rtc.ports import InPort, OutPort
from rtc.wire import MultiCameraImage, survey
from vision_core import InputError

SIMULATED_SITE = "sim:town"
RESULT_FOLDER = "cameras"
PROGRESS_PERIOD_S = 0.25
_STATED = Accuracy()


def _sigma(default: float, doc: str, least: float = 0.01) -> settings.Setting[float]:
    return settings.number(default, least, 1000.0, doc, widget="text")


class SurveyCalibrator(ImageConsumer):
    """Calibrates a building's cameras into one frame, by sending surveying robots round them.

    The readings go into the data folder as they come, and activating it again goes on from there.
    At the end, that folder's `cameras` has a camera file for each camera, and the report.
    """

    images = InPort(MultiCameraImage(), "One picture from each camera, in the site's order.")
    done = InPort(survey.CommandDone(), "The answers to `drive` and `leds`.", backlog=16)
    sightings = InPort(survey.Sightings(), "The answers to `sight`.", backlog=16)
    drive = OutPort(survey.DriveCommand(), "A path for one of the robots.")
    leds = OutPort(survey.LedCommand(), "Which LED to light.")
    sight = OutPort(survey.SightCommand(), "The prisms that the total station is to read.")
    progress = OutPort(survey.SurveyProgress(), "The robots, stops and cameras so far.")

    site = settings.text(
        SIMULATED_SITE, "The site file: walls, markers, and where each camera looks."
    )
    survey_name = settings.Setting("survey", "Its folder in the data folder.", parse_name)
    stops_per_visit = settings.number(12, 4, 100, "Stops of the child in a camera's view.")
    revisit = settings.flag(True, "1 goes back past each camera again, which closes loops.")
    blinks = settings.number(3, 1, 10, "How often an LED is lit at a stop.")
    settle_s = settings.number(
        0.2, 0.0, 10.0, "From a command's end to a usable frame: more than the cameras' latency."
    )
    timeout_s = settings.number(180.0, 1.0, 3600.0, "The longest wait for an answer or a frame.")
    distance_mm = _sigma(_STATED.distance_mm, "The instrument's sigma in distance.")
    distance_ppm = _sigma(_STATED.distance_ppm, "What that grows by with the distance.", 0.0)
    angle_arcsec = _sigma(_STATED.angle_arcsec, "Its sigma in azimuth and in zenith angle.")
    tilt_arcsec = _sigma(_STATED.tilt_arcsec, "The tilt sensor's sigma.")
    prism_mm = _sigma(_STATED.prism_mm, "The sigma of a prism's place on its robot.", 0.0)

    def on_activate(self) -> None:
        if not self.survey_name:
            raise InputError("survey_name is empty; give the survey's folder a name")
        rig = PortRig(
            (self.drive, self.leds, self.sight),
            (self.done, self.sightings),
            self.read_frame,
            timeout_s=self.timeout_s,
            settle_s=self.settle_s,
        )
        self._latest: Progress | None = None
        self._published = 0.0
        worker = self.opened.enter_context(ThreadPoolExecutor(1, self.name))
        self.opened.callback(rig.stop.set)
        self._job = worker.submit(self._survey, rig)

    def on_execute(self) -> None:
        if self._job.done():
            self._job.result()  # raises what stopped it
        if self._latest and (now := time.monotonic()) - self._published >= PROGRESS_PERIOD_S:
            self._published = now
            self.progress.write(self._latest)

    def _survey(self, rig: PortRig) -> None:
        from calibration.survey.procedure import Options, Procedure
        from calibration.survey.result import SurveyResult
        from calibration.survey.site import load_site
        from vision_sim.town import hall
        from vision_view.survey_report import save_result

        site = hall().site if self.site == SIMULATED_SITE else load_site(self.site)
        accuracy = Accuracy(
            self.distance_mm, self.distance_ppm, self.angle_arcsec, self.tilt_arcsec, self.prism_mm
        )
        options = Options(self.stops_per_visit, self.blinks, self.revisit, accuracy)
        folder = data_folder() / self.survey_name

        def keep(result: SurveyResult) -> None:
            save_result(result, folder / RESULT_FOLDER)
            for warning in result.warnings:
                self.log.warning("%s", warning)
            self.log.info("%d cameras are in %s", len(result.cameras), folder / RESULT_FOLDER)

        self.log.info("the readings go to %s", folder)
        Procedure(site, rig, folder, options, lambda now: setattr(self, "_latest", now)).run(keep)
