import math
from dataclasses import replace

import numpy as np
import pytest

from pointcloud_server.objects import ObjectSettings, Tracker, find_objects
from tests.objects.judging import judge, pair_up, truth_of
from vision_core import Cloud
from vision_sim import Robot, Scene, match_at
from vision_sim.scenes import Rig

EMPTY = Cloud(np.zeros((0, 3), np.float32))
ROBOTS = {
    "a": Robot(-1.0, 0.5, 0.3, "blue"),
    "b": Robot(0.0, -0.5, 2.0, "blue"),
    "c": Robot(1.2, 0.6, -2.0, "blue"),
    "y": Robot(-1.0, 0.5, 0.3, "yellow"),
}


@pytest.fixture(scope="module")
def clouds():
    """Clouds by the names of the robots in them."""
    rig = Rig(seed=5)
    names = ("a", "b", "ab", "bc", "abc", "y")
    return {name: rig.cloud(Scene(tuple(map(ROBOTS.get, name)))) for name in names}


def ids(tracker, clouds, name, time_s):
    found = tracker.update(replace(clouds[name], captured_time=time_s))
    assert len(found) == len(name)
    return [robot.id for robot in pair_up(found, truth_of(Scene(tuple(map(ROBOTS.get, name)))))]


def identities_through(scene_at, times):
    rig, tracker, seen = Rig(seed=6), Tracker(), set()
    for time_s in times:
        found, truth = tracker.update(rig.cloud_at(scene_at, time_s)), truth_of(scene_at(time_s))
        assert judge(found, truth) == {"right": len(truth)}, time_s
        seen.add(tuple((thing.team, thing.id) for thing in pair_up(found, truth)))
    return seen


def test_a_match_is_followed_with_the_lowest_ids():
    (identities,) = identities_through(match_at, np.arange(0, 4, 0.25))
    teams = {(team, number) for team in ("blue", "yellow") for number in range(3)}
    assert set(identities) == {(None, 0), *teams}


def test_team_mates_keep_their_ids_as_they_brush_past():
    def passing(time_s):
        x = 0.3 * (time_s - 1)
        return Scene((Robot(x, 0.085, 0, "blue"), Robot(-x, -0.085, math.pi, "blue")))

    assert len(identities_through(passing, np.arange(0, 2, 0.1))) == 1


def test_team_and_heading_last_while_robots_are_chest_to_chest():
    def meeting(time_s):
        x = max(0.074, 0.4 - 0.4 * time_s)
        blue = Robot(-x, 0, 0, "blue", is_plain=True)
        return Scene((blue, replace(blue, x=x, heading=math.pi, team="yellow")))

    assert len(identities_through(meeting, np.arange(0, 1.3, 0.1))) == 1
    assert [robot.team for robot in find_objects(Rig(6).cloud(meeting(2)))] == [None, None]


def test_a_robot_keeps_its_identity_when_it_falls_on_its_face():
    def falling(time_s):
        is_down = time_s > 0.25
        robot = Robot(0.15 * is_down, 0, 0, "blue", fallen=is_down, lies_on="front")
        return Scene((robot, ROBOTS["a"]))

    assert len(identities_through(falling, [0, 0.1, 0.2, 0.3, 0.4])) == 1


def test_the_heading_turns_with_the_body_while_there_is_no_colour():
    rig, tracker = Rig(seed=7), Tracker()
    for step in range(8):
        scene = Scene((Robot(0, 0, 2.0 + 0.3 * step, "yellow"),))
        cloud = rig.cloud(scene)
        found = tracker.update(Cloud(cloud.points, None if step else cloud.colors, step / 10))
        assert judge(found, truth_of(scene)) == {"right": 1}


def test_an_id_is_held_for_the_memory_and_then_given_out_again(clouds):
    for absence_s, expected in ((0.9, [1, 2]), (1.1, [1, 0])):
        tracker = Tracker(ObjectSettings(memory_s=1.0))
        assert ids(tracker, clouds, "a", 10.0) == [0]
        assert ids(tracker, clouds, "ab", 10.1) == [0, 1]
        assert ids(tracker, clouds, "b", 10.05 + absence_s) == [1]
        assert ids(tracker, clouds, "bc", 10.1 + absence_s) == expected


@pytest.mark.parametrize("time_s", [100.1, 100.0, 3.0, 1e9, math.nan, math.inf])
def test_ids_last_whatever_the_clock_does(clouds, time_s):
    tracker = Tracker()
    ids(tracker, clouds, "b", 99.9)
    assert ids(tracker, clouds, "ab", 100.0) == [1, 0]
    assert ids(tracker, clouds, "ab", time_s) == [1, 0]
    assert ids(tracker, clouds, "abc", 100.2) == [1, 0, 2]


@pytest.mark.parametrize(("empty_clouds", "expected"), [(30, 1), (90, 0)])
def test_empty_clouds_age_the_tracks_even_if_time_stands_still(clouds, empty_clouds, expected):
    tracker = Tracker()
    ids(tracker, clouds, "b", 0)
    ids(tracker, clouds, "ab", 0)
    assert not any(tracker.update(EMPTY) for _ in range(empty_clouds))
    assert ids(tracker, clouds, "a", 0) == [expected]


def test_one_misread_label_does_not_change_the_team_but_many_do(clouds):
    tracker = Tracker()
    teams = [tracker.update(clouds[name])[0].team for name in "a" * 12 + "y" * 12]
    assert (teams[12], teams[-1]) == ("blue", "yellow")
