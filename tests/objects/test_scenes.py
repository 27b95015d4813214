import math
from itertools import combinations

import numpy as np
import pytest

from pointcloud_server.objects import FieldObject
from tests.objects.judging import judge
from vision_sim import Ball, Robot
from vision_sim.scenes import CLEARANCE_M, gap_m, random_scene


def test_gaps_are_measured_between_footprints():
    robot = Robot(0, 0, 0, "blue", size=(0.1, 0.2, 0.3))
    assert gap_m(Robot(0.5, 0, math.pi / 2, "blue", robot.size), robot) == pytest.approx(0.35)
    assert gap_m(Ball(0.08, 0.14), robot) == pytest.approx(0.02)


@pytest.mark.parametrize("seed", range(5))
def test_only_what_is_asked_to_touch_does(seed):
    scene, again = (
        random_scene(np.random.default_rng(seed), fallen=2, touching_pairs=2, ball_touches=True)
        for _ in range(2)
    )
    gaps = sorted(gap_m(*pair) for pair in combinations((scene.ball, *scene.robots), 2))
    np.testing.assert_allclose(gaps[:3], 0, atol=2e-4)
    assert gaps[3] >= CLEARANCE_M
    assert sum(robot.fallen for robot in scene.robots) == 2
    assert scene == again


@pytest.mark.parametrize(("side", "height"), [("back", 0.14), ("front", 0.14), ("side", 0.17)])
def test_a_fallen_robot_rests_on_the_floor(side, height):
    heights = Robot(0, 0, 1, "blue", fallen=True, lies_on=side).solid().corners()[:, 2]
    np.testing.assert_allclose([heights.min(), heights.max()], [0, height], atol=1e-9)


def test_the_judge_counts_each_kind_of_fault():
    def robot(x, heading=0.0, team="blue"):
        return FieldObject("robot", np.array([x, 0, 0.1]), heading, team=team)

    found = [robot(0.019, 0.17), robot(1.021), robot(2, 0.18), robot(3, team="red"), robot(9)]
    faults = ("right", "misplaced", "wrong heading", "wrong team", "missed", "invented")
    assert judge(found, [robot(x) for x in range(5)]) == dict.fromkeys(faults, 1)
