"""What users have stored keeps opening. `v1` holds the first files of each format, for good."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calibration.survey.folder import load_survey
from calibration.survey.journal import Bookmark, Journal
from calibration.survey.site import Site, load_site
from camera_capture import open_source
from object_recognition.shapes.model_files import load_model_points
from pointcloud_server.recording import Recording
from tests.harness.system import ROOT
from vision_core import Camera, InputError, load_camera
from visual_servo.planning import Scene, load_scene

V1 = Path(__file__).parent / "v1"
CAMERA = Camera(
    np.array([[3.5, 0.25, 1.5], [0, 3.25, 1], [0, 0, 1]]),
    np.array([0.1, -0.05, 0.001, 0.002, 0.01]),
    (4, 3),
    np.array([[0, -1, 0, 1.5], [1, 0, 0, -2], [0, 0, 1, 0.75], [0, 0, 0, 1]]),
)


def resume(folder):
    prisms, leds = {"P1": np.array([0.2, 0, 0.45])}, {"L1": np.array([0.05, 0, 0.2])}
    return Journal(folder, Site([], {}, {"child": prisms}, {"child": leds}), {"北": (320, 240)})


def test_a_camera_file():
    assert load_camera(V1 / "camera.yaml") == CAMERA


def test_a_recording_of_frames():
    depth, color = open_source(str(V1 / "recording")).read()
    assert depth.pixels.ravel().tolist() == list(range(0, 3600, 300))
    assert color.pixels.ravel().tolist() == list(range(36))
    assert depth.camera == color.camera == CAMERA


def test_a_recording_of_a_match():
    (cloud,) = Recording(V1 / "match.rtvr").clouds()
    assert cloud.points.tolist() == [[1.5, -0.25, 0.125], [0, 2, 0.5]]
    assert (cloud.colors.tolist(), cloud.servers.tolist()) == ([[255, 0, 0], [0, 0, 255]], [7, 7])


def test_a_survey_that_was_interrupted(tmp_path):
    journal = resume(shutil.copytree(V1 / "survey", tmp_path / "survey"))
    assert journal.bookmark == Bookmark(2, 1, [0, 0, 4.5, 1])
    (sighting,), (detection,) = journal.survey.sightings, journal.survey.detections
    assert sighting[:-1] == ("station0", "stop001", "child", "P1", 2.5, 315.25, 101.5, 0.25, -0.5)
    assert detection[:-1] == ("北", "stop001", "L1", 160.5, 120.25)


def test_a_scene():
    assert load_scene(V1 / "scene.yaml") == Scene(
        image_size=(640, 480),
        start=(10, 20, 30, 40),
        goal=(50, 60, 70, 80),
        vertices={"a": (1, 2, 3, 4), "b": (5, 6, 7, 8), "c": (9, 1, 2, 3)},
        faces=[["a", "b", "c"]],
        matches=[(11, 12, 13, 14)],
        margin_px=12,
    )


READERS = {
    "scene.yaml": load_scene,
    "site.yaml": load_site,
    "mesh.obj": load_model_points,
    "match.rtvr": lambda file: list(Recording(file).clouds()),
    "recording/frames.jsonl": lambda file: open_source(str(file.parent)).read(),
    "survey/progress.json": lambda file: resume(file.parent),
    "survey/markers.csv": lambda file: load_survey(file.parent),
    "survey/cameras.csv": lambda file: load_survey(file.parent),
}
SLIPS = [b"", b"[", b"]", b"{}", b":", b",", b"\n", b'"', b"-", b"9e999", b"NaN", b"null", b"\0"]


@pytest.fixture(scope="module")
def copies(tmp_path_factory):
    folder = shutil.copytree(V1, tmp_path_factory.mktemp("stored") / "v1")
    shutil.copy(ROOT / "examples" / "town-site.yaml", folder / "site.yaml")
    (folder / "mesh.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    return folder


@pytest.mark.parametrize("name", READERS)
@settings(max_examples=40)
@given(st.integers(0, 2000), st.integers(0, 6), st.sampled_from(SLIPS) | st.binary(max_size=2))
def test_damage_is_read_or_refused_in_the_files_name(copies, name, place, cut, insert):
    file = copies / name
    whole = file.read_bytes()
    place %= len(whole)
    file.write_bytes(whole[:place] + insert + whole[place + cut :])
    try:
        assert READERS[name](file) is not None
    except InputError as error:
        assert str(copies) in str(error)
    finally:
        file.write_bytes(whole)
