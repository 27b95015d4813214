"""The two systems as real processes, built from their system files by the stock tools."""

import os
from contextlib import ExitStack
from dataclasses import replace

import numpy as np
import pytest

from object_recognition.results import Result, from_rows, to_rows
from object_recognition.shapes import sample_mesh
from rtc.client import Receiver
from rtc.conf import parse_conf
from rtc.idl import RTC
from rtc.wire import MultiCameraImage
from rtvision.layouts import locate, stereo
from rtvision.systems import system_conf
from tests.harness.browser import SELDOM_DRAWN, pixels_of
from tests.harness.ports import sender
from tests.harness.system import wait_until
from vision_core import Cloud, Frame, InputError, load_color
from vision_core.poses import transform
from vision_sim.tabletop import bracket_mesh, tabletop_at
from vision_sim.tabletop.trials import pose_error
from vision_view.annotations import MODEL_COLORS
from vision_view.recognition_page import RecognitionPage, result_table

PRECREATE = "manager.components.precreate"


def start(system, name, layout):
    """All but the camera is active."""
    (system.folder / "system.xml").write_text(layout.system_file(str(system.address), 0))
    components = parse_conf(system_conf(name, ""))[PRECREATE]
    names = [f"{component.strip()}0" for component in components.split(",")]
    conf = {
        PRECREATE: components,
        "manager.modules.preload": ", ".join(f"{name[:-1]}.py" for name in names),
        "exec_cxt.periodic.rate": 20,
    }
    system.start(conf, last="Viewer0", env={**os.environ, "RTVISION_DATA": str(system.folder)})
    system.tool("rtresurrect", "system.xml")
    system.activate(*names[1:])


@pytest.fixture
def listen(system):
    with ExitStack() as stack:
        yield lambda *port: stack.enter_context(Receiver(system.path(*port))).read


def assert_true(timed, name):
    degrees, metres = pose_error(timed.data, getattr(tabletop_at(timed.time_s), name))
    assert degrees < 1
    assert metres < 0.003


def test_the_locator_follows_the_box_and_says_when_it_is_gone(system, listen, pair):
    start(system, "locate", locate)
    found, pose, results = (listen("ObjectLocator0", port) for port in ("found", "pose", "results"))
    put = sender(system, "ObjectLocator0", "images", MultiCameraImage())
    image = replace(pair[0], captured_time=8.0)

    put(Frame((replace(image, pixels=np.zeros_like(image.pixels)),)))
    assert found(60).data is False
    assert results(60).data.size == 0
    put(Frame((image,)))
    assert_true(pose(60), "world_from_label")  # the first pose, so none came for the dark frame
    assert found(60).data is True
    (result,) = from_rows(results(60).data)
    assert result.seen > 0.8
    assert load_color(system.folder / "locate.png").shape == image.pixels.shape

    put(Frame((replace(image, camera=None),)))
    system.wait_for_state("ObjectLocator0", RTC.ERROR_STATE)
    system.rtcd.wait_for("the image is uncalibrated")
    system.context("ObjectLocator0").reset_component(system.find("ObjectLocator0"))
    system.wait_for_state("ObjectLocator0", RTC.INACTIVE_STATE)
    system.activate("ObjectLocator0", "CameraCapture0")
    assert_true(pose(60), "world_from_label")
    assert system.state("Viewer0") == RTC.ACTIVE_STATE


def test_the_bracket_is_found_in_the_stereo_cloud(system, listen, pair):
    start(system, "stereo", stereo)
    pc, disparity = (listen("StereoMatcher0", port) for port in ("pc", "disparity"))
    pose = listen("ModelMatcher0", "pose")
    put = sender(system, "StereoMatcher0", "images", MultiCameraImage())

    put(Frame(tuple(replace(image, pixels=np.zeros_like(image.pixels)) for image in pair)))
    assert len(pc(60)) == 0
    put(Frame(tuple(replace(image, captured_time=8.0) for image in pair)))
    cloud, image = pc(60), disparity(60).images[0]
    assert np.median(np.abs(cloud.points[:, 2])) < 0.003  # most of it is the table
    assert cloud.colors is not None
    depth = cloud.moved(image.camera.camera_from_world).points[:, 2]
    expected = image.camera.camera_matrix[0, 0] * 0.09 * 16 / image.pixels[image.pixels > 0]
    np.testing.assert_allclose(depth, expected, rtol=0.002)
    assert_true(pose(120), "world_from_bracket")
    wait_until((system.folder / "match.png").exists)

    put(Frame(pair[::-1]))
    system.wait_for_state("StereoMatcher0", RTC.ERROR_STATE)
    system.rtcd.wait_for("left and right are swapped")
    assert system.state("Viewer0") == RTC.ACTIVE_STATE


def test_results_come_back_from_their_rows_and_names_stay_text():
    sent = [Result(1, 0.5, 0.2, np.eye(4)), Result(0, 0.9, 0.1, corners=np.ones((4, 2)))]
    first, second = results = from_rows(to_rows(sent).ravel())
    assert (first.model, first.seen, first.residual, first.corners) == (1, 0.5, 0.2, None)
    np.testing.assert_array_equal(first.pose, np.eye(4))
    assert second.pose is None
    np.testing.assert_array_equal(second.corners, sent[1].corners)
    html = result_table(results, ["<img src=x>"])
    assert "&lt;img src=x&gt;" in html
    assert "model 1" in html
    for numbers in (np.ones(5), np.full(23, np.nan), np.ones(23)):
        with pytest.raises(InputError):
            from_rows(numbers)


def test_the_page_shows_what_was_found_and_takes_it_off_when_it_is_gone(tab, table):
    page, objects = RecognitionPage(port=0), tab.locator("#objects")
    found = Result(0, 0.5, 0.001, table.world_from_bracket)
    model = Cloud(transform(found.pose, sample_mesh(*bracket_mesh())).astype(np.float32))

    def shows(is_shown, **news):
        wait_until(lambda: page.update(**news) or is_shown(), timeout_s=90)

    try:
        tab.add_init_script(SELDOM_DRAWN)
        tab.goto(page.url)
        shows(lambda: "50%" in objects.text_content(), results=[found], names=["<b>bracket"])
        assert f"<b>bracket{found.pose[0, 3]:.3f}" in objects.text_content()
        shows(lambda: pixels_of(tab, MODEL_COLORS[0]) > 500, models=model)
        shows(lambda: "bracket" not in objects.text_content(), results=[])
    finally:
        page.close()
    assert tab.strays == []
