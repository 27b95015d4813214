import json
import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from pointcloud_server.objects import FieldObject, ObjectSettings, find_objects, splitting
from pointcloud_server.objects.grid import MAX_POINTS, crop
from tests.harness.system import run
from tests.objects.judging import error_m, judge, pair_up, truth_of
from vision_core import FIELD_BOUNDS, Cloud
from vision_sim import Ball, Robot, Scene, match_at
from vision_sim.field import LARGE_ROBOT_M
from vision_sim.scenes import NO_FLAWS, Flaws, Rig, beside, random_scene


@pytest.fixture
def rig():
    return Rig(seed=1)


def assert_all_right(found, scene):
    truth = truth_of(scene)
    assert judge(found, truth) == {"right": len(truth)}


def block(low, high, color=(150, 150, 150), count=6000):
    """Points on the faces of an axis-aligned box."""
    random = np.random.default_rng(0)
    shares = random.random((count, 3))
    shares[np.arange(count), random.integers(3, size=count)] = random.integers(2, size=count)
    points = (low + shares * np.subtract(high, low)).astype(np.float32)
    return Cloud(points, np.full((count, 3), color, np.uint8))


def joined(*clouds):
    return Cloud(np.vstack([c.points for c in clouds]), np.vstack([c.colors for c in clouds]))


def test_the_command_is_right_on_the_sample(shared):
    def read(text):
        entries = json.loads(text)["objects"]
        return [FieldObject(**{**e, "position": np.array(e["position"])}) for e in entries]

    output = run("rtvision", "objects", shared / "samples" / "field", "--json").stdout
    truth = read((shared / "samples" / "field-truth.json").read_text())
    assert judge(read(output), truth) == {"right": 7}
    for entry in json.loads(output)["objects"]:
        assert entry.keys() >= {"kind", "position", "heading", "fallen", "team"}


def test_random_scenes_are_right_and_nothing_is_invented(rig):
    random, verdicts = np.random.default_rng(20), Counter()
    for number in range(72):
        scene = random_scene(
            random,
            is_plain=number % 2 == 0,
            touching_pairs=number % 3,
            ball_touches=number % 3 == 1,
        )
        verdicts += judge(find_objects(rig.cloud(scene)), truth_of(scene))
    assert verdicts["invented"] == 0
    assert verdicts["right"] >= 0.97 * verdicts.total(), verdicts


@pytest.mark.parametrize("is_plain", [True, False])
@pytest.mark.parametrize(
    ("changes", "bearing"),
    [
        ({}, math.pi / 2),
        ({"heading": 0.4 + math.pi}, math.pi),
        ({"heading": 1.1}, 2.0),
        ({"team": "yellow", "size": LARGE_ROBOT_M}, math.pi / 2),
        ({"fallen": True, "heading": 2.0}, math.pi),
    ],
    ids=["shoulder to shoulder", "back to back", "at an angle", "taller", "fallen"],
)
def test_two_robots_that_touch_are_told_apart(rig, is_plain, changes, bearing):
    first = Robot(0.3, -0.2, 0.4, "blue", is_plain=is_plain)
    scene = Scene((first, beside(replace(first, **changes), first, first.heading + bearing)))
    assert_all_right(find_objects(rig.cloud(scene)), scene)


def test_a_wall_of_three_is_three_robots(rig):
    scene = Scene(tuple(Robot(-0.5, 0.17 * place, 0, "blue", is_plain=True) for place in range(3)))
    cloud = rig.cloud(scene)
    assert_all_right(find_objects(cloud), scene)
    assert judge(find_objects(Cloud(cloud.points)), truth_of(scene)) == {"label unread": 3}


@pytest.mark.parametrize("bearing", [0, 1.6, 3.1])
def test_a_ball_at_the_feet_of_a_yellow_robot(rig, bearing):
    robot = Robot(-0.6, 0.3, 0, "yellow", LARGE_ROBOT_M, is_plain=True)
    scene = Scene((robot,), beside(Ball(0, 0), robot, bearing))
    assert_all_right(find_objects(rig.cloud(scene)), scene)


def test_a_ball_in_the_air(rig):
    cloud = rig.cloud(Scene(ball=Ball(0.5, 0.5)))
    (ball,) = find_objects(replace(cloud, points=cloud.points + np.float32([0, 0, 0.2])))
    np.testing.assert_allclose(ball.position, (0.5, 0.5, 0.23), atol=0.006)


def test_a_robot_on_its_face_gets_a_team_only_from_a_build_that_is_one_teams(rig):
    fallen = Robot(0, 0, 1, "yellow", LARGE_ROBOT_M, fallen=True, lies_on="front")
    mate, rival = Robot(1, 0, 0, "yellow", LARGE_ROBOT_M), Robot(-1, 0, 3, "blue")
    for other, team in ((rival, "yellow"), (replace(rival, size=LARGE_ROBOT_M), None)):
        found = find_objects(rig.cloud(Scene((fallen, mate, other))))
        (lying,) = (robot for robot in found if robot.fallen)
        assert (lying.team, lying.heading) == (team, None)
        assert lying.confidence < min(robot.confidence for robot in found if not robot.fallen)


def test_a_chest_that_no_camera_sees_is_opposite_the_bare_back(rig):
    hidden = Robot(0, 0, 0.5, "blue", is_plain=True)
    cover = beside(Robot(0, 0, 0.5, "yellow", LARGE_ROBOT_M, is_plain=True), hidden, 0.5)
    scene = Scene((hidden, cover, Robot(1, -1, 2, "blue", is_plain=True)))
    assert_all_right(find_objects(rig.cloud(scene)), scene)


def test_colours_survive_deep_shadow_and_noise():
    scene = match_at(3)
    cloud = Rig(2, Flaws(shadow=0.55, color_noise=14)).cloud(scene)
    assert_all_right(find_objects(cloud), scene)


def test_noise_is_neither_a_label_nor_a_ball():
    cloud = Rig(3, NO_FLAWS).cloud(replace(match_at(0), ball=None))
    noise = np.random.default_rng(3).normal(110, 16, cloud.colors.shape)
    found = find_objects(replace(cloud, colors=noise.clip(0, 255).astype(np.uint8)))
    assert [(thing.kind, thing.team) for thing in found] == [("robot", None)] * 6


def test_colours_and_sizes_are_settings(rig):
    scene = match_at(1)
    cloud = rig.cloud(scene)
    other = Cloud(cloud.points * np.float32(1.5), cloud.colors[:, ::-1])
    settings = ObjectSettings(
        {"blue": (230, 80, 30), "yellow": (30, 215, 245)},
        ball_color=(20, 120, 255),
        ball_diameter_m=0.09,
        robot_height_m=(0.33, 0.75),
        robot_width_m=(0.15, 0.36),
        bounds=np.multiply(FIELD_BOUNDS, 1.5),
    )
    found = find_objects(other, settings)
    assert_all_right([replace(thing, position=thing.position / 1.5) for thing in found], scene)


def test_without_colour_shape_alone_finds_everything(rig):
    scene = match_at(2)
    scene = replace(scene, ball=beside(scene.ball, scene.robots[1], 1.0))
    cloud = rig.cloud(scene)
    found, truth = find_objects(Cloud(cloud.points)), truth_of(scene)
    assert judge(found, truth) == {"right": 1, "label unread": 6}
    assert {(thing.team, thing.heading) for thing in found} == {(None, None)}
    white = find_objects(cloud, ObjectSettings(ball_color=(255, 255, 255)))
    assert error_m(pair_up(white, truth)[0], truth[0]) < 0.01


@pytest.mark.parametrize(
    "thing",
    [
        block((0, 0, 0), (0.15, 0.2, 1.7), count=30000),
        block((0, 0, 0), (0.12, 0.12, 0.12), (255, 120, 20)),
        block((0, 0, 0), (0.6, 0.4, 0.3), count=12000),
        block((-1, 0, 0), (1, 0.02, 0.3)),
        block((-1, -1, 0), (1, 1, 0.02), count=40000),
    ],
    ids=["a person's leg", "an orange box", "a crate", "a fence", "a floor that leaks through"],
)
def test_other_things_are_not_objects(thing):
    assert find_objects(thing) == []


def test_a_robot_is_found_beside_a_person(rig):
    scene = Scene((Robot(0, 0, 0, "blue"),))
    leg = block((-0.1, 0.15, 0), (0.1, 0.3, 1.7), count=30000)
    assert_all_right(find_objects(joined(rig.cloud(scene), leg)), scene)


def test_an_unfiltered_cloud_gives_the_same_objects():
    cloud = Rig(4, bounds=None).cloud(match_at(4))
    assert len(cloud) > 500_000
    assert_all_right(find_objects(cloud), match_at(4))


def test_the_work_on_clutter_is_bounded(monkeypatch):
    cuts, best_cut = [], splitting.best_cut
    monkeypatch.setattr(splitting, "best_cut", lambda *given: cuts.append(1) or best_cut(*given))
    corners = [(x, y) for x in np.arange(-2.4, 2, 0.8) for y in np.arange(-1.7, 1.2, 0.8)]
    crates = joined(*(block((x, y, 0), (x + 0.6, y + 0.6, 0.3), count=9000) for x, y in corners))
    assert crop(crates, FIELD_BOUNDS, 1.0)[0].shape == (3, MAX_POINTS)
    find_objects(crates)
    assert 0 < len(cuts) <= splitting.MAX_CUTS


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_points_that_are_not_finite_are_ignored(rig, dtype):
    cloud = rig.cloud(match_at(5))
    points = cloud.points.astype(dtype)
    points[::50, 0], points[1::50, 1], points[2::50, 2] = np.nan, np.inf, -np.inf
    assert_all_right(find_objects(replace(cloud, points=points)), match_at(5))


@pytest.mark.parametrize("count", [0, 1, 500])
@pytest.mark.parametrize("color", [None, (255, 120, 20)])
def test_a_cloud_with_no_extent_holds_nothing(count, color):
    colors = color and np.full((count, 3), color, np.uint8)
    assert find_objects(Cloud(np.full((count, 3), 0.05, np.float32), colors)) == []
