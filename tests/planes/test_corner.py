from itertools import combinations

import numpy as np
import pytest

from calibration.planes import Placement, calibrate_planes, camera_points, stack_depths
from tests.planes.judging import field_kinect, pose_error, seen_points
from vision_core import Camera, InputError, load_camera, load_cloud, load_depth_m
from vision_core.poses import invert
from vision_sim.corner import boards, curved_boards, furniture, random_camera, random_clutter
from vision_sim.kinect import Kinect, SensorNoise


def pinhole(focal, cx=319.5, cy=239.5):
    return Camera(np.array([[focal, 0, cx], [0, focal, cy], [0, 0, 1]]))


@pytest.mark.parametrize("quadrant", [1, 2, 3, 4])
def test_the_boards_are_found_among_furniture_and_larger_walls(quadrant):
    random = np.random.default_rng(quadrant)
    kinect = Kinect(random_camera(random, quadrant), seed=quadrant)
    points = seen_points(kinect, boards(quadrant) + random_clutter(random, quadrant))
    result = calibrate_planes(points, Placement(quadrant))
    degrees, mm = pose_error(kinect.camera.pose, result.world_from_camera)
    assert degrees < 0.03 and mm < 2
    assert mm < 3 * result.uncertainty_mm < 9 and degrees < 3 * result.uncertainty_deg
    assert result.angles_deg["walls"] == pytest.approx(90, abs=0.2)


def test_the_sample_repeats_and_beats_the_papers_method(shared):
    camera = load_camera(shared / "samples/corner/camera.yaml")
    points = camera_points(camera, load_depth_m(shared / "samples/corner/depth.png"))
    true = load_camera(shared / "samples/corner-truth.yaml").pose
    first, again = (calibrate_planes(points, Placement(4)) for _ in range(2))
    np.testing.assert_array_equal(first.world_from_camera, again.world_from_camera)
    degrees, mm = pose_error(true, first.world_from_camera)
    assert degrees < 0.02 and mm < 1 and not first.warnings
    papers = calibrate_planes(points, Placement(4), method="hirai")
    assert 3 * mm < pose_error(true, papers.world_from_camera)[1] < 200
    assert papers.uncertainty_mm is None


def test_an_offset_and_the_thickness_of_crossed_boards():
    cross = [((-0.8, -0.02, 0), (0.8, 0.02, 0.6)), ((-0.02, -0.8, 0), (0.02, 0.8, 0.6))]
    kinect = field_kinect(2)
    points = seen_points(kinect, [furniture(cross, -0.4, 0.3, 0)])
    result = calibrate_planes(points, Placement(2, (-0.4, 0.3), 0.04))
    assert pose_error(kinect.camera.pose, result.world_from_camera)[1] < 2


def test_another_corner_can_be_picked():
    kinect = field_kinect(1)
    points = seen_points(kinect, boards(1))
    result = calibrate_planes(points, Placement(1, (-4.5, -3.5)), corner=2)  # the hall's own
    assert (result.corner, len(result.corners)) == (2, 2)
    assert pose_error(kinect.camera.pose, result.world_from_camera)[1] < 5
    with pytest.raises(InputError, match=r"no corner 3\. It saw corner 1, 3\.\d\d m away"):
        calibrate_planes(points, corner=3)


def test_a_skewed_corner_warns_and_leaves_z_to_the_floor():
    kinect = field_kinect(1)
    leaning = furniture([((0, -0.01, 0), (1, 0, 0.6))], 0, 0, 0, lean_deg=3)
    result = calibrate_planes(seen_points(kinect, [leaning, boards(1, opening_deg=88)[1]]))
    assert "out of square, so the floor alone decides z" in result.warnings[0]
    assert result.angles_deg["walls"] == pytest.approx(88, abs=0.2)
    assert result.angles_deg["xz_floor"] == pytest.approx(93, abs=0.2)
    np.testing.assert_allclose(result.world_from_camera[2], kinect.camera.pose[2], atol=1e-4)
    assert result.uncertainty_deg == pytest.approx(1, abs=0.2)


def board_at(y):
    return furniture([((0, 0, 0), (1, 0.01, 0.6))], 0, y, 0)


@pytest.mark.parametrize(
    ("solids", "message"),
    [
        ([], "only the floor, and three planes are needed"),
        (boards(1)[:1], "the floor and one wall"),
        ([board_at(0), board_at(-1)], "2 parallel walls"),
        (curved_boards(1, 12), "a curved wall, which turns by 1[123] degrees"),
        (curved_boards(1, 60), "a curved wall"),
        (boards(1, opening_deg=78), "walls that meet at 78 degrees; set the boards square"),
        ([furniture([((-1, -1, 0), (0, 0, 0.6))], 0, 0, 0)], "no two of them .* inside corner"),
    ],
)
def test_what_is_no_corner_is_refused(solids, message):
    with pytest.raises(InputError, match=message):
        calibrate_planes(seen_points(field_kinect(1), solids))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda points: points[:0], "it is empty"),
        (lambda points: points * 5, "not plausible; set the depth scale"),
        (lambda points: points / 10, "not plausible; set the depth scale"),
        (lambda points: points * (1, -1, -1), "not in front of the camera"),
        (lambda points: np.tile(points[:5], (1000, 1)), "none of its 0 planes is a floor"),
    ],
)
def test_unusable_points_are_refused(spoil, message):
    with pytest.raises(InputError, match=message):
        calibrate_planes(spoil(seen_points(field_kinect(1), boards(1))[::-1]))


def test_frames_combine_against_noise_and_passers_by():
    camera = field_kinect(1).camera
    true = Kinect(camera, SensorNoise(0, 0, 0)).render(boards(1))[0] / 1000
    frames = [field_kinect(1).render(boards(1))[0] / 1000 for _ in range(9)]
    frames[3][100:300, 200:300] = 1.0
    stacked = stack_depths([np.zeros_like(true), *frames])
    is_read = (stacked > 0) & (true > 0)
    assert is_read.sum() > 0.98 * (true > 0).sum()
    assert np.abs(stacked - true)[is_read].mean() < 0.45 * np.abs(frames[0] - true)[is_read].mean()
    with pytest.raises(InputError, match="frame 3 agrees with the other frames, so the camera"):
        stack_depths([*frames[:2], np.roll(frames[2], 60, axis=0)])


def test_the_real_kitchen(shared):
    folder = shared / "data/corner-kitchen-7scenes"
    camera, poses = load_camera(folder / "camera-intrinsics.txt"), []
    for number, height in {660: 1.394, 680: 1.401, 700: 1.395, 720: 1.395}.items():
        depth = load_depth_m(folder / f"frame-000{number}.depth.png")
        result = calibrate_planes(camera_points(camera, depth))
        assert result.world_from_camera[2, 3] == pytest.approx(height, abs=0.01)
        assert "the floor alone decides z" in result.warnings[0]
        poses.append((result.world_from_camera, np.loadtxt(folder / f"frame-000{number}.pose.txt")))
    for (found_a, true_a), (found_b, true_b) in combinations(poses, 2):
        degrees, mm = pose_error(invert(true_a) @ true_b, invert(found_a) @ found_b)
        assert degrees < 2 and mm < 40


def test_real_frames_without_a_corner_are_refused(shared):
    folder = shared / "data/no-corner"
    for points in (
        camera_points(pinhole(540), load_depth_m(folder / "hallway_depth.png")),
        camera_points(pinhole(525), load_depth_m(folder / "tum_depth.png", 5000)),
        load_cloud(folder / "milk_cartoon_all_small_clorox.pcd").points,
    ):
        with pytest.raises(InputError, match=r"it shows (only )?the floor.*; stand two boards"):
            calibrate_planes(points)
