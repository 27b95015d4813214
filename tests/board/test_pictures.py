"""From pictures, rendered or real, to camera files."""

import json
from pathlib import Path

import cv2
import numpy as np
import pytest

from calibration.board import Board, find_board, identify
from calibration.board.boards import Markers
from calibration.board.pictures import pair_up, split_sides
from tests.board.test_board import BOARD, LEFT, hold
from tests.harness.commands import command, command_json
from tests.harness.recordings import write_image
from tests.harness.system import run
from vision_core import InputError, load_camera, load_image
from vision_core.poses import make_pose, transform
from vision_sim.boards import render_board

CALIBRATE = ("calibrate", "board")
OPTIONS = ("--pattern", "9x6", "--square", "0.025")
CHARUCO = Board(6, 5, 0.03, Markers("5x5", 0.7))


def picture(pose, board=BOARD, **options):
    return render_board(LEFT, board, pose, np.random.default_rng(0), **options)


def errors_px(pixels, pose, board=BOARD):
    truth = LEFT.project(transform(pose, board.corners))
    return np.linalg.norm(pixels[:, None] - truth, axis=2).min(axis=1)


def test_corners_are_exact_in_any_kind_of_picture():
    gray = picture(pose := hold()[0])
    for image in (gray, np.dstack([gray] * 3), gray.astype(np.uint16) * 9):
        errors = errors_px(find_board(image, BOARD).pixels, pose)
        assert (len(errors), errors.max() < 0.06) == (54, True)
    large = find_board(cv2.resize(gray, None, fx=3, fy=3, interpolation=cv2.INTER_CUBIC), BOARD)
    assert errors_px((large.pixels - 1) / 3, pose).max() < 0.06
    assert (
        errors_px(find_board(picture(pose, blur_px=2.5, noise=6), BOARD).pixels, pose).max() < 0.3
    )


def test_pictures_of_nothing():
    noise = np.random.default_rng(0).integers(0, 256, (960, 1280), np.uint8)
    for image in (noise, np.zeros((1, 1), np.uint8), np.zeros((3, 900), np.uint8)):
        assert len(find_board(image, BOARD).points) == 0


@pytest.mark.parametrize("markers", [CHARUCO.markers, Markers("4x4", 0.6, is_legacy=True)])
def test_a_charuco_board_is_recognised_and_may_leave_the_picture(markers):
    board = Board(6, 5, 0.03, markers)
    pose = hold(board=board, wander=0)[1]
    for typed in (Board(7, 6, 0.03), Board(5, 6, 0.03)):  # its squares, or its corners turned
        found = identify(picture(pose, board), typed)
        assert found == Board(
            6, 5, 0.03, Markers(markers.dictionary, found.markers.share, markers.is_legacy)
        )
        assert found.markers.share == pytest.approx(markers.share, abs=0.05)
    pose = make_pose(np.eye(3), (0.42 * pose[2, 3] + 0.06, 0, 0)) @ pose
    view = find_board(picture(pose, board), found)
    assert 8 <= len(view.points) < 30
    assert np.abs(view.pixels - LEFT.project(transform(pose, view.points))).max() < 0.15


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pictures")
    for at, pose in enumerate(hold(4, wander=0.1)):
        write_image(folder / "cam0" / f"写真 $x_{at}$.png", picture(pose))
        shifted = make_pose(np.eye(3), (-0.05, 0, 0)) @ pose
        write_image(folder / "cam1" / f"{at:03}.png", picture(shifted))
    return folder


def test_from_pictures_to_a_camera_file(folder, tmp_path):
    output, plot = tmp_path / "camera.yaml", tmp_path / "coverage.png"
    files = sorted((folder / "cam0").iterdir())
    done = run("rtvision", *CALIBRATE, *files, *OPTIONS, "-o", output, "--plot", plot, "--json")
    result = json.loads(done.stdout)
    assert all(line.startswith("rtvision: warning:") for line in done.stderr.splitlines())
    assert load_camera(output).to_dict().items() <= result.items()
    np.testing.assert_allclose(result["camera_matrix"], LEFT.camera_matrix, atol=1)
    assert [view["image"] for view in result["views"]] == list(map(str, files))
    assert max(view["rms_px"] for view in result["views"]) < 0.03
    assert load_image(plot).std() > 20


def test_a_pair_writes_two_files(folder, tmp_path):
    sides = (folder / "cam0", "--right", folder / "cam1" / "*.png")
    assert "Pair: RMS 0.0" in command(*CALIBRATE, *sides, *OPTIONS, "-o", tmp_path / "rig.yaml")
    np.testing.assert_array_equal(
        load_camera(tmp_path / "rig-left.yaml").world_from_camera, np.eye(4)
    )
    right = load_camera(tmp_path / "rig-right.yaml")
    np.testing.assert_allclose(right.pose[:3, 3], (0.05, 0, 0), atol=3e-4)


def test_charuco_needs_no_further_options(tmp_path):
    for at, pose in enumerate(hold(4, board=CHARUCO)):
        write_image(tmp_path / f"{at}.png", picture(pose, CHARUCO))
    result = command_json(*CALIBRATE, tmp_path, "--pattern", "7x6", "--square", "0.03")
    assert result["board"] == "ChArUco of 7x6 squares, dictionary 5x5"
    np.testing.assert_allclose(result["camera_matrix"], LEFT.camera_matrix, atol=1.5)


@pytest.mark.parametrize(
    ("name", "pattern", "square", "message"),
    [
        ("cam1", "9x6", "25", "millimetres given as metres; give 0.025"),
        ("cam1", "9x6", "0", "cannot be"),
        ("cam1", "9x2", "0.025", "from 3 to 100"),
        ("cam1/000.png", "10x7", "0.025", r"000\.png: .*give --pattern 9x6"),
        ("cam1/000.png", "9x6", "0.025", "too few views"),
        ("*.jpg", "9x6", "0.025", "no images .* are there"),
    ],
)
def test_bad_arguments(folder, name, pattern, square, message):
    with pytest.raises(InputError, match=message):
        command(*CALIBRATE, folder / name, "--pattern", pattern, "--square", square)


def test_names_pair_up():
    def paths(text):
        return list(map(Path, text.split()))

    left, right = paths("left/a1 left/a2 left/a3"), paths("right/a1 right/a3")
    assert split_sides(left + right) == (left, right)
    assert pair_up(left, right) == [(left[0], right[0]), (left[1], None), (left[2], right[1])]
    one_camera = paths("left right top bottom near far")
    assert split_sides(one_camera) == (one_camera, [])
    with pytest.raises(InputError, match="do not pair up"):
        pair_up(paths("a b c"), paths("d e"))


def test_opencv_s_stereo_photographs(shared):
    result = command_json(*CALIBRATE, shared / "data" / "chessboard-opencv", *OPTIONS)
    assert result["rms_px"] <= 0.21
    assert result["baseline_m"] == pytest.approx(0.0832, abs=0.0005)
    for camera in result["cameras"].values():
        assert [view["corners"] for view in camera["views"]] == [54] * 13
