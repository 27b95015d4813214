import json
import math
from dataclasses import replace

import cv2
import numpy as np
import pytest

from pointcloud_server.objects import ObjectSettings, parse_team_colors
from tests.harness.commands import command
from vision_core import InputError, save_camera, save_image
from vision_core.captures import load_capture
from vision_core.colors import parse_color
from vision_sim import Ball, Kinect, Robot, Scene, field_camera


def test_colours_are_read_from_text():
    assert parse_color(" #FF7814") == parse_color("Orange") == (255, 120, 20)
    assert parse_team_colors("blue, away: e61e1e") == {"blue": (30, 80, 230), "away": (230, 30, 30)}


@pytest.mark.parametrize(
    ("text", "cause"),
    [("", "NAME:COLOUR"), ("home", "NAME:COLOUR"), ("a:12345", "six hex"), ("red,red", "twice")],
)
def test_bad_team_text_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_team_colors(text)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"ball_color": (256, 0, 0)}, "ball_color: .* 0 to 255"),
        ({"ball_color": (245, 200, 30)}, "team yellow and the ball"),
        ({"team_colors": {"home": (200, 200, 200)}}, "vivid"),
        ({"team_colors": "blue"}, "a name and a colour"),
        ({"ball_diameter_m": 60}, "in metres"),
        ({"ball_diameter_m": math.nan}, "in metres"),
        ({"robot_height_m": (0.5, 0.2)}, "least size first"),
        ({"robot_width_m": 0.2}, "two sizes"),
        ({"memory_s": -1}, "0 or more"),
        ({"bounds": (-math.inf, 1, -1, 1, 0, 1)}, "crop to the field"),
    ],
)
def test_bad_settings_are_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        ObjectSettings(**given)


@pytest.fixture(scope="module")
def views():
    solids = Scene((Robot(0.5, 0.2, 0.6, "blue"),), Ball(-0.4, 0.1)).solids()
    cameras = {"k2": field_camera(1), "k10": field_camera(3)}
    return {name: (camera, *Kinect(camera).render(solids)) for name, camera in cameras.items()}


@pytest.fixture
def capture(views, tmp_path):
    for name, (camera, depth_mm, rgb) in views.items():
        save_camera(camera, tmp_path / f"{name}.yaml")
        cv2.imwrite(str(tmp_path / f"{name}.depth.png"), depth_mm)
        cv2.imwrite(str(tmp_path / f"{name}.color.png"), rgb[..., ::-1])
    return tmp_path


def test_a_capture_is_read_in_natural_order(capture, views):
    (capture / "k10.color.png").unlink()
    (capture / "notes.yaml").write_text("not a camera")
    loaded = load_capture(capture)
    assert list(loaded) == ["k2", "k10"]
    assert loaded["k10"].rgb is None
    np.testing.assert_array_equal(loaded["k2"].depth_mm, views["k2"][1])
    np.testing.assert_array_equal(loaded["k2"].rgb, views["k2"][2])


def test_a_capture_may_have_capitals_and_jpeg_colour(capture, views):
    (capture / "k2.depth.png").rename(capture / "k2.Depth.PNG")
    (capture / "k2.color.png").unlink()
    save_image(np.full_like(views["k2"][2], (200, 30, 90)), capture / "k2.color.jpg")
    view = load_capture(capture)["k2"]
    np.testing.assert_array_equal(view.depth_mm, views["k2"][1])
    np.testing.assert_allclose(view.rgb[5, 5], (200, 30, 90), atol=3)


@pytest.mark.parametrize("name", ["k2.yaml", "k2.depth.png"])
def test_a_missing_file_is_named(capture, name):
    (capture / name).unlink()
    with pytest.raises(InputError, match=f"{name}: no such file"):
        load_capture(capture)


def test_what_is_no_capture_is_refused(capture):
    (capture / "empty").mkdir()
    for name, cause in (("no", "no such folder"), ("k2.yaml", "is a file"), ("empty", "no depth")):
        with pytest.raises(InputError, match=cause):
            load_capture(capture / name)


def test_files_that_do_not_fit_are_refused(capture):
    save_camera(replace(field_camera(3), world_from_camera=None), capture / "k10.yaml")
    with pytest.raises(InputError, match=r"k10\.yaml: it has no world_from_camera"):
        load_capture(capture)
    assert len(load_capture(capture, need_poses=False)) == 2
    cv2.imwrite(str(capture / "k2.color.png"), np.zeros((10, 10, 3), np.uint8))
    with pytest.raises(InputError, match=r"k2\.color\.png: .* register"):
        load_capture(capture)


def test_the_options_reach_the_search(capture):
    def found(*options):
        objects = json.loads(command("objects", capture, "--json", *options))["objects"]
        return [(thing["kind"], thing["team"]) for thing in objects]

    assert found("--teams", "home:blue") == [("ball", None), ("robot", "home")]
    assert found("--bounds=-1,0,-1,1,0.01,1") == [("ball", None)]
    assert found("--robot-height", "0.3,0.5") == [("ball", None)]
    assert found("--robot-width", "0.3,0.4") == [("ball", None)]
    assert found("--ball-color", "magenta") == [("robot", "blue")]
    with pytest.raises(InputError, match=r"--robot-width is '0\.2': give 2 numbers"):
        found("--robot-width", "0.2")
    with pytest.raises(InputError, match="in metres"):
        found("--ball-diameter", "60")


def test_the_text_tells_what_the_cameras_with_colour_saw(capture):
    (capture / "k10.color.png").unlink()
    assert "blue robot 0" in command("objects", capture)
    (capture / "k2.color.png").unlink()
    assert [line.split()[0] for line in command("objects", capture).splitlines()] == [
        "ball",
        "unknown",
    ]
    assert command("objects", capture, "--bounds=2,3,2,3,0.01,1") == "No robot and no ball\n"
