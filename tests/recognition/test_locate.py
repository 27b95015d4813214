from dataclasses import replace

import cv2
import numpy as np
import pytest

from object_recognition.appearance import PictureModel, load_picture_model, locate
from object_recognition.appearance.features import warp
from tests.harness.commands import invoke
from vision_core import Image, InputError, load_color, save_camera, save_image
from vision_sim.tabletop import BOX_SIZE_M, Face, label
from vision_sim.tabletop.trials import pose_error, random_view
from vision_view.annotations import MODEL_COLORS


@pytest.fixture(scope="module")
def box():
    return PictureModel(label(), "box", BOX_SIZE_M[0])


def test_the_real_box_is_found_and_nothing_in_unrelated_pictures(shared):
    data = shared / "data"
    model = load_picture_model(data / "recognition" / "box.png")
    (sighting,) = locate([model], Image(load_color(data / "recognition" / "box_in_scene.png")))
    expected = [(119, 161), (284, 175), (267, 298), (90, 272)]
    assert np.linalg.norm(sighting.corners - expected, axis=1).max() < 3
    assert sighting.pose is None
    for unrelated in ("recognition/graf3.png", "chessboard-opencv/left01.jpg"):
        assert locate([model], Image(load_color(data / unrelated))) == []


def test_the_graffiti_agrees_with_the_published_homography(shared):
    folder = shared / "data" / "recognition"
    model = load_picture_model(folder / "graf1.png")
    (sighting,) = locate([model], Image(load_color(folder / "graf3.png")))
    storage = cv2.FileStorage(str(folder / "H1to3p.xml"), cv2.FILE_STORAGE_READ)
    truth = warp(storage.getNode("H13").mat(), model.corners)
    assert np.linalg.norm(sighting.corners - truth, axis=1).mean() < 1.5


@pytest.mark.parametrize(("seed", "slant_deg"), [(0, (0, 55)), (1, (0, 55)), (2, (66, 70))])
def test_the_pose_on_rendered_views(box, seed, slant_deg):
    image, truth = random_view(label(), box.width_m, np.random.default_rng(seed), slant_deg)
    (sighting,) = locate([box], image)
    degrees, metres = pose_error(sighting.camera_from_object, truth)
    assert degrees < 1
    assert metres < 0.01 * np.linalg.norm(truth[:3, 3])
    assert sighting.rms_px < 0.6


def test_a_mirror_image_is_not_the_object(box, pair):
    assert locate([box], Image(pair[0].pixels[:, ::-1].copy(), camera=pair[0].camera)) == []


def test_a_blank_or_tiny_image_holds_nothing(box):
    for shape in ((120, 160), (1, 1)):
        assert locate([PictureModel(label()[:90, :120])], Image(np.zeros(shape, np.uint8))) == []


def test_faults_are_named(box, pair):
    noise = np.random.default_rng(0).normal(128, 2, (200, 300)).astype(np.uint8)
    with pytest.raises(InputError, match="no texture"):
        PictureModel(noise)
    with pytest.raises(InputError, match="metres, not millimetres"):
        PictureModel(label(), width_m=200)
    with pytest.raises(InputError, match="uncalibrated"):
        locate([box], replace(pair[0], camera=None))
    with pytest.raises(InputError, match="depth image"):
        locate([box], Image(np.ones((48, 64), np.uint16)))


def test_the_command_tells_models_apart_and_gives_the_world_pose(command, table, pair):
    image = pair[0]
    for name, picture in {
        "other": label(1)[:150, :200],
        "[箱]": label(),
        "i": image.pixels,
    }.items():
        save_image(picture, f"{name}.png")
    save_camera(image.camera, "c.yaml")
    options = "--camera", "c.yaml", "--width", 0.1, "--width", 0.2, "-o", "drawn.png", "--json"
    result = command("locate", "other.png", "[箱].png", "i.png", *options)

    assert result["found"] is True
    assert [each["model"] for each in result["objects"]] == ["[箱]"]
    degrees, metres = pose_error(np.array(result["world_from_object"]), table.world_from_label)
    assert degrees < 0.3
    assert metres < 0.001
    corners = image.camera.project(Face(table.world_from_label, BOX_SIZE_M[:2], label()).corners)
    np.testing.assert_allclose(result["corners"], corners, atol=0.5)
    x, y = corners[0].round().astype(int)
    assert tuple(load_color("drawn.png")[y, x]) == MODEL_COLORS[0]

    absent = command("locate", "other.png", "[箱].png", "--json")
    assert absent == dict.fromkeys(result) | {"found": False, "objects": []}
    assert "corners (" in command("locate", "other.png", "other.png")
    with pytest.raises(InputError, match=r"i\.png: the image is uncalibrated.*--camera"):
        command("locate", "other.png", "i.png", "--width", 0.1)
    with pytest.raises(InputError, match="2 widths for 1 models"):
        command("locate", "other.png", "i.png", *options)


def test_a_scene_given_as_the_model_gets_a_warning(tmp_path):
    whole, part = tmp_path / "whole.png", tmp_path / "part.png"
    save_image(label(), whole)
    save_image(label()[30:-30, 30:-30], part)
    assert "name it first" in invoke("locate", whole, part).stderr
    assert invoke("locate", part, whole).stderr == ""
