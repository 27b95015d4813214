from itertools import combinations

import numpy as np
import pytest

from pointcloud_server import FieldFilter
from vision_core import FIELD_BOUNDS, backproject
from vision_core.poses import invert, transform
from vision_sim import Ball, Kinect, Robot, Scene, SensorNoise, field_camera, match_at

PERFECT = SensorNoise(base_m=0, growth_per_m=0, flying=0)


def cloud_of(scene, noise, quadrant=1):
    camera = field_camera(quadrant)
    return FieldFilter(camera, FIELD_BOUNDS)(*Kinect(camera, noise).render(scene.solids()))


@pytest.mark.parametrize("quadrant", [1, 2, 3, 4])
def test_points_lie_on_the_ball(quadrant):
    ball = Ball(1.2, -0.7)
    cloud = cloud_of(Scene(ball=ball), PERFECT, quadrant)
    assert len(cloud) > 10
    np.testing.assert_allclose(
        np.linalg.norm(cloud.points - ball.position, axis=1), 0.03, atol=7e-4
    )


def test_a_robot_fills_its_box_and_shows_its_label_to_the_front():
    toward_camera = np.arctan2(2.0 - 0.5, 2.8 - 1.0)
    robot = Robot(1.0, 0.5, toward_camera, "blue")
    cloud = cloud_of(Scene((robot,)), PERFECT)
    local = transform(invert(robot.solid().world_from_body), cloud.points)
    np.testing.assert_allclose(local.max(axis=0), np.divide(robot.size, 2), atol=0.007)
    is_blue = cloud.colors[:, 2] > cloud.colors[:, 0].astype(int) + 80
    assert is_blue.sum() > 100
    np.testing.assert_allclose(local[is_blue, 0], 0.07, atol=0.002)

    from_behind = cloud_of(Scene((robot,)), PERFECT, quadrant=3)
    assert (from_behind.colors[:, 2] < from_behind.colors[:, 0].astype(int) + 80).all()


def test_a_fallen_robot_is_as_high_as_it_was_deep():
    cloud = cloud_of(Scene((Robot(0, 0, 1.0, "yellow", fallen=True),)), PERFECT)
    assert cloud.points[:, 2].max() == pytest.approx(0.14, abs=0.001)


def test_casting_within_outlines_loses_nothing(monkeypatch):
    near_and_far = [*match_at(3.0).solids(), Robot(2.3, 0.9, 0, "blue").solid(), Ball(4, 3).solid()]
    kinect = Kinect(field_camera(1), PERFECT)
    windowed = kinect.render(near_and_far)
    monkeypatch.setattr(Kinect, "_windows", lambda _, solids: [np.s_[0:424, 0:512]] * len(solids))
    for fast, whole in zip(windowed, kinect.render(near_and_far), strict=True):
        np.testing.assert_allclose(fast, whole, atol=1)


def test_the_lens_distorts():
    camera = field_camera(1)
    depth, _ = Kinect(camera, PERFECT).render([])
    pinhole = type(camera)(camera.camera_matrix, [], camera.size, camera.pose)
    heights = [
        backproject(each, depth / 1000).points[-512 * 100 :, 2] for each in (camera, pinhole)
    ]
    assert np.abs(heights[0]).max() < 0.001 < 0.005 < np.abs(heights[1]).max()


def test_range_noise_has_the_stated_size_and_is_new_in_each_frame():
    camera, noise = field_camera(1), SensorNoise()
    truth = Kinect(camera, PERFECT).render([])[0] / 1000
    kinect = Kinect(camera, noise)
    first, second = (kinect.render([])[0] / 1000 - truth for _ in range(2))
    for distance in (2, 6):
        band = np.abs(truth - distance) < 0.1
        assert first[band].std() == pytest.approx(
            noise.base_m + noise.growth_per_m * distance**2, rel=0.06
        )
    assert abs(np.corrcoef(first[band], second[band])[0, 1]) < 0.05
    assert len(cloud_of(Scene(), noise)) == 0  # the 10 mm cut leaves none of the floor


def test_flying_pixels_trail_behind_an_outline():
    robot = Robot(0, 0, 0, "blue")
    cloud = cloud_of(Scene((robot,)), SensorNoise(0, 0, flying=0.25))
    strays = cloud.points[np.linalg.norm(cloud.points[:, :2], axis=1) > 0.12]
    assert 3 < len(strays) < 0.1 * len(cloud)
    assert (strays[:, :2] @ (2.8, 2.0) < 0).all()  # on the side away from the camera


def test_in_the_match_things_move_and_never_touch():
    for moment in np.linspace(1.8e9, 1.8e9 + 60, 50):
        scene = match_at(moment)
        spots = [thing.position[:2] for thing in (*scene.robots, scene.ball)]
        assert min(np.linalg.norm(a - b) for a, b in combinations(spots, 2)) > 0.25
    assert match_at(0) != match_at(1)
