"""The survey through real ports: the types, the components on both hosts, the page, the demo."""

import json

import numpy as np
import omniORB
import pytest
from playwright.sync_api import expect

from calibration.survey.folder import load_survey
from calibration.survey.progress import CameraProgress, Progress
from calibration.survey.rig import Reading
from rtc.client import Receiver, find_faults
from rtc.idl import RTC
from rtc.orb import start_orb
from rtc.wire import survey as wire
from tests.harness.browser import SELDOM_DRAWN, pixels_of
from tests.harness.system import ROOT, run, wait_until
from vision_core import Frame, Image, InputError, load_camera
from vision_sim.town import camera_error_m, hall
from vision_view.town_page import TownPage

HALL = hall()
SIM, CALIBRATOR = "SimSurvey0", "SurveyCalibrator0"
PLACE, PATH = np.array([1.0, 2.0, 0.5]), np.array([[1.0, 2.0], [3.0, 4.0]])
PROGRESS = Progress(
    "<b>adjusting",
    False,
    2,
    5,
    HALL.site.segments,
    np.array([[0.0, 0, 0], [9, 1, 0]]),
    np.array([[3.0, 1, -0.9]]),
    {"parent": PLACE},
    [
        CameraProgress("<i>a", PATH[0], (320, 240), PATH, HALL.cameras["cam2"].pose, 765, 0.5, 4.2),
        CameraProgress("b", PATH[1], (64, 48), np.empty((0, 2))),
    ],
)


@pytest.mark.parametrize("little", [True, False])
@pytest.mark.parametrize(
    ("kind", "value", "holds"),
    [
        (wire.DriveCommand, wire.Drive(7, "child1", PATH), lambda s: s.path[1].x == 3),
        (wire.DriveCommand, wire.Drive(7, "", np.empty((0, 2))), lambda s: s.id == 7),
        (wire.LedCommand, wire.Light(8, "child1", "L2"), lambda s: s.led == "L2"),
        (wire.SightCommand, wire.Sight(9, "c", ["P1", "P22"]), lambda s: s.prisms[1] == "P22"),
        (wire.CommandDone, wire.Done(7, 5.25, True, PLACE), lambda s: s.pose.heading == 0.5),
        (
            wire.Sightings,
            wire.Sighted(9, [Reading("P", 1, 2, 3, 4, 5)]),
            lambda s: s.data[0].zenith_deg == 3,
        ),
        (wire.SurveyProgress, PROGRESS, lambda s: (s.cameras[0].bound_mm, s.visits) == (4.2, 5)),
    ],
)
def test_the_types_against_omniorbs_own_marshalling(kind, value, holds, little):
    start_orb()
    code = omniORB.findTypeCode(kind().repository_id)
    struct = omniORB.cdrUnmarshal(code, kind().pack(value, little), little)
    assert holds(struct)
    np.testing.assert_equal(kind().unpack(omniORB.cdrMarshal(code, struct, little), little), value)


def test_a_reading_that_is_no_number_is_refused():
    message = wire.Sightings().pack(wire.Sighted(1, [Reading("P", np.nan, 2, 3, 4, 5)]))
    with pytest.raises(InputError, match="TimedSightings: it has a number that is not finite"):
        wire.Sightings().unpack(message)


def test_the_calibrator_goes_on_after_silent_robots_and_after_a_kill(system):
    """The robots' places are kept in a file, as real ones would stay where they are."""
    settings = {"site": ROOT / "examples" / "town-site.yaml", "settle_s": 0, "timeout_s": 2}
    settings |= {"stops_per_visit": 5, "blinks": 1, "revisit": 0}
    folder = system.folder / "rtvision-data" / "survey"

    def start():
        conf = {
            "manager.modules.preload": "SimSurvey.py, SurveyCalibrator.py",
            "manager.components.precreate": "SimSurvey, SurveyCalibrator",
        }
        rtcd = system.start(conf, last=CALIBRATOR)
        system.configure(CALIBRATOR, **settings)
        system.activate(CALIBRATOR, SIM)  # it waits, and repeats its command, until it is connected
        for port in ("drive", "leds", "sight", "done", "sightings", "images"):
            ends = system.port(SIM, port), system.port(CALIBRATOR, port)
            assert system.try_connect(*ends, subscription_type="new")[0] == RTC.RTC_OK
        return rtcd

    rtcd = start()
    wait_until(lambda: (folder / "pixels.csv").exists() and load_survey(folder).detections, 90)
    system.deactivate(SIM)
    system.wait_for_state(CALIBRATOR, RTC.ERROR_STATE)
    assert "after 2 s there is no" in find_faults(system.address)[f"{CALIBRATOR}.rtc"]
    rtcd.kill()
    before = load_survey(folder)

    settings["timeout_s"] = 60
    rtcd = start()
    with Receiver(system.path(CALIBRATOR, "progress")) as news:
        wait_until(lambda: (progress := news.read()) and progress.is_finished, 150)
    after = load_survey(folder)
    assert after.sightings[: len(before.sightings)] == before.sightings
    assert after.detections[: len(before.detections)] == before.detections
    for (name, truth), limit_m in zip(HALL.cameras.items(), (0.006, 0.01, 0.025), strict=True):
        assert camera_error_m(load_camera(folder / "cameras" / f"{name}.yaml"), truth) < limit_m

    system.deactivate(SIM)
    system.deactivate(CALIBRATOR)
    system.activate(CALIBRATOR)
    assert rtcd.stop() == 0  # its thread, which is waiting for the robots, does not hold it up


@pytest.mark.timeout(300)
def test_the_demo_goes_from_rendered_leds_to_published_cameras(tmp_path):
    done = run("rtvision", "demo", "town", "--json", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    result = json.loads(done.stdout)
    assert list(result["cameras"]) == list(HALL.cameras)
    for (name, entry), limit_mm in zip(result["cameras"].items(), (3, 6, 16), strict=True):
        camera = load_camera(tmp_path / entry["file"])
        assert entry["camera_matrix"] == camera.camera_matrix.tolist()  # as published
        assert entry["world_from_camera"] == pytest.approx(camera.pose, abs=1e-9)
        assert 1000 * camera_error_m(camera, HALL.cameras[name]) < limit_mm
    assert len(load_survey(tmp_path / result["survey"]).stations()) == result["stations"] > 3
    assert (tmp_path / result["report"]).is_file()
    assert [path.name for path in tmp_path.iterdir()] == ["demo-output"]


def test_the_page_shows_a_survey_and_takes_it_off_when_it_falls_silent(tab):
    page, frame = TownPage(port=0), Frame((Image(np.full((240, 320), 90, np.uint8)),) * 2)
    table = tab.locator("#survey")

    def shows(is_shown, *news):
        wait_until(lambda: page.update(*news) or is_shown(), timeout_s=90)

    try:
        page.update(PROGRESS)
        tab.add_init_script(SELDOM_DRAWN)
        tab.goto(page.url)
        shows(lambda: "4.2 mm" in table.text_content(), PROGRESS, [frame])
        expect(table).to_contain_text("<b>adjusting2 of 5 visits, 2 stations, 1 stops")
        expect(table).to_contain_text("<i>a")
        shows(lambda: pixels_of(tab, (10, 111, 214)) > 20, PROGRESS, [frame])  # a camera
        shows(lambda: table.text_content() == "no survey to show", None)
    finally:
        page.close()
    assert tab.strays == []
