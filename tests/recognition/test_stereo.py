from dataclasses import replace

import cv2
import numpy as np
import pytest

from object_recognition.stereo import NoMatchError, StereoRig, match_pair
from vision_core import Camera, Image, InputError, load_cloud, load_color, save_camera, save_image
from vision_core.poses import invert, make_pose
from vision_sim.tabletop import photograph, render, table_camera
from vision_sim.tabletop.textures import finish
from vision_sim.tabletop.trials import disparity_scores


def layers(far, near, size=(150, 240)):
    """A rectified pair of a square before a wall, at two disparities, and the truth."""
    height, width = size
    wall, square = finish((90, 150, 200), 1, 400)[:height], finish((200, 120, 60), 2, 60)
    left, right = (wall[:, start : start + width].copy() for start in (60, 60 + far))
    left[45:105, 120:180] = right[45:105, 120 - near : 180 - near] = square
    truth = np.full(size, far, float)
    truth[45:105, 120:180] = near
    return left, right, truth


def small(camera, pose):
    """The camera at half the size, and at another pose."""
    matrix = np.diag([0.5, 0.5, 1]) @ camera.camera_matrix
    return Camera(matrix, camera.distortion_coefficients, (320, 240), pose)


def assert_good(disparity, truth):
    answered, wrong = disparity_scores(disparity, truth)
    assert answered >= 0.85
    assert wrong <= 0.06


def test_the_aloe_pair_at_two_sizes(shared):
    folder = shared / "data" / "recognition"
    left, right, truth = (load_color(folder / f"aloe{end}") for end in ("L.jpg", "R.jpg", "GT.png"))
    truth = np.where(truth > 0, truth, np.nan)
    assert_good(match_pair(left, right).pixels, truth)
    left, right = (
        cv2.resize(each, (427, 370), interpolation=cv2.INTER_AREA) for each in (left, right)
    )
    assert_good(match_pair(left, right).pixels, truth[1::3, 1::3] / 3)


def board_corners(picture):
    """Refined, since the rough ones differ between versions of OpenCV."""
    rough = cv2.findChessboardCorners(picture, (9, 6))[1]
    return cv2.cornerSubPix(picture, rough, (5, 5), (-1, -1), (3, 30, 0.01))


def test_a_real_rig_measures_its_chessboard(shared):
    folder = shared / "data" / "chessboard-opencv"
    board = np.pad(np.mgrid[:9, :6].T.reshape(-1, 2) * 0.025, ((0, 0), (0, 1))).astype(np.float32)
    sides = [
        [load_color(folder / f"{side}0{number}.jpg") for number in (1, 3, 4, 6, 8)]
        for side in ("left", "right")
    ]
    corners = [list(map(board_corners, side)) for side in sides]
    _, k1, d1, k2, d2, turn, shift, _, _ = cv2.stereoCalibrate(
        [board] * 5, *corners, None, None, None, None, (640, 480), flags=cv2.CALIB_FIX_K3
    )
    left = Image(sides[0][0], camera=Camera(k1, d1))
    right = Image(sides[1][0], camera=Camera(k2, d2, None, invert(make_pose(turn, shift.ravel()))))
    points = StereoRig.of(left, right).measure(left, right).cloud.points

    _, turn, shift = cv2.solvePnP(board, corners[0][0], k1, d1)
    on_board = (points - shift.ravel()) @ cv2.Rodrigues(turn)[0]
    pixels = left.camera.project(points) - corners[0][0].reshape(-1, 1, 2)[::7]
    at_corners = (np.abs(pixels) < 2).all(axis=2).any(axis=0)
    assert at_corners.sum() > 50
    assert np.median(np.abs(on_board[at_corners, 2])) < 0.002


@pytest.mark.parametrize(("far", "near"), [(0, 6), (4, 30), (-8, 14), (20, 45)])
def test_the_range_is_found(far, near):
    left, right, truth = layers(far, near)
    disparity = match_pair(left, right)
    assert_good(disparity.pixels, truth)
    low, high = disparity.searched_px
    assert far - 25 < low <= far < near <= high < near + 25


def test_exposure_grey_and_a_small_row_error_do_no_harm():
    left, right, truth = layers(4, 20)
    darker = (150 * (right[:-1, :, 1] / 255) ** 1.3).astype(np.uint8)
    disparity = match_pair(left[1:], darker)
    assert_good(disparity.pixels, truth[1:])
    assert disparity.row_error_px == pytest.approx(1, abs=0.1)


def test_filling_answers_for_what_only_the_left_camera_sees():
    left, right, truth = layers(25, 55)
    measured, filled = (match_pair(left, right, fill=fill).pixels for fill in (False, True))
    assert np.isnan(measured[52:98, 94:116]).mean() > 0.9  # behind the square, for the right camera
    guessed = np.isnan(measured) & np.isfinite(filled)
    assert guessed.mean() > 0.04
    assert_good(filled[guessed], truth[guessed])  # the guesses alone meet the bar of the whole


@pytest.mark.parametrize("offset", [(0.06, 0, 0), (0.01, -0.06, 0.005)], ids=["beside", "above"])
def test_points_lie_on_the_true_surfaces(table, offset):
    pose, random = table_camera().pose, np.random.default_rng(0)
    cameras = [small(table_camera(), pose @ make_pose(np.eye(3), at)) for at in ((0, 0, 0), offset)]
    left, right = (
        Image(photograph(render(each, table.faces())[0], random), camera=each) for each in cameras
    )
    depth = StereoRig.of(left, right).measure(left, right)
    truth = render(depth.left.camera, table.faces())[1][np.isfinite(depth.parallax_px)]
    measured = depth.cloud.moved(depth.left.camera.camera_from_world).points[:, 2]
    assert len(truth) > 0.75 * 320 * 240
    assert np.nanmedian(np.abs(measured / truth - 1)) < 0.008


def test_faults_of_a_rectified_pair_are_named():
    left, right, _ = layers(4, 20)
    faults = {
        "sizes are unequal.*240x150.*200x150": (left, right[:, :200]),
        "no baseline": (left, left),
        "swapped": (right, left),
        "too small": (left[:9], right[:9]),
        "not rectified": [cv2.blur(each, (1, 15)) for each in (left[2:], right[:-2])],
    }
    for message, pictures in faults.items():
        with pytest.raises(InputError, match=message):
            match_pair(*pictures)
    for other in (right[::-1], np.zeros_like(right)):
        with pytest.raises(NoMatchError, match="one textured scene"):
            match_pair(left, other)


def test_faults_of_a_rig_are_named(pair):
    left, right = pair
    ahead = replace(
        right.camera, world_from_camera=left.camera.pose @ make_pose(np.eye(3), (0, 0, 1))
    )
    faults = {
        "right image is uncalibrated": (left, replace(right, camera=None)),
        "no baseline": (left, replace(right, camera=left.camera)),
        "swapped: the second camera": (right, left),
        "swapped: (each picture|things)": (
            replace(left, pixels=right.pixels),
            replace(right, pixels=left.pixels),
        ),
        "side by side": (left, replace(right, camera=ahead)),
        "depth image": (left, Image(np.ones((480, 640), np.uint16))),
    }
    for message, images in faults.items():
        with pytest.raises(InputError, match=message):
            StereoRig.of(*images).measure(*images)


def test_the_command_writes_disparity_cloud_and_picture(command, pair):
    left, right, truth = layers(4, 20)
    save_image(left, "l.png")
    save_image(right, "r.png")
    result = command("stereo", "l.png", "r.png", "-o", "d.npy", "-o", "d.jpg", "--json")
    assert_good(np.load("d.npy"), truth)
    assert result["answered"] == np.isfinite(np.load("d.npy")).mean()
    assert load_color("d.jpg").shape == (150, 480, 3)

    matrix = np.array([[200, 0, 119.5], [0, 200, 74.5], [0, 0, 1]])
    save_camera(Camera(matrix), "l.yaml")
    save_camera(Camera(matrix, world_from_camera=make_pose(np.eye(3), (0.1, 0, 0))), "r.yaml")
    command("stereo", "l.png", "r.png", "--cameras", "l.yaml", "r.yaml", "-o", "c.ply")
    cloud = load_cloud("c.ply")
    square = cloud.select(cloud.points[:, 2] < 2)
    assert np.median(square.points[:, 2]) == pytest.approx(200 * 0.1 / 20, rel=0.005)
    np.testing.assert_allclose(square.colors.mean(axis=0), (200, 120, 60), atol=12)

    with pytest.raises(InputError, match=r"c\.pcd: the pair is uncalibrated"):
        command("stereo", "l.png", "r.png", "-o", "c.pcd")
    with pytest.raises(InputError, match=r"d\.txt: .*\.npy"):
        command("stereo", "l.png", "r.png", "-o", "d.txt")
    with pytest.raises(InputError, match=r"r\.png and l\.png: left and right are swapped"):
        command("stereo", "r.png", "l.png")
