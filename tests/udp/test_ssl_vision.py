import time

import numpy as np
import pytest

from pointcloud_server.objects import FieldObject
from pointcloud_server.ssl_vision import detection_packet, sides
from tests.harness.ssl_vision import detection


def test_a_packet_has_every_required_field_in_millimetres():
    objects = [
        FieldObject("ball", np.array([1.5, -0.25, 0.03125]), confidence=0.5),
        FieldObject("robot", np.array([0, 1, 0.1]), heading=0.0, team="blue", id=0, height=0.25),
        FieldObject(
            "robot", np.array([-2, 0, 0.1]), fallen=True, team="yellow", id=2, height=0.125
        ),
        FieldObject("robot", np.array([1, 1, 0.1])),
    ]
    assert detection(detection_packet(objects, 2**32 + 9, 12.5)) == {
        1: 9,
        2: 12.5,
        3: pytest.approx(time.time(), abs=60),
        4: 0,
        5: [{1: 0.5, 3: 1500, 4: -250, 5: 31.25, 6: 0, 7: 0}],
        6: [{1: 1, 2: 2, 3: -2000, 4: 0, 6: 0, 7: 0, 8: 125}],
        7: [{1: 1, 2: 0, 3: 0, 4: 1000, 5: 0, 6: 0, 7: 0, 8: 250}],
    }


def test_an_empty_field_is_still_a_frame():
    assert detection(detection_packet([], 0, 0.0))[5] == []


def test_other_teams_take_the_free_sides():
    assert sides(["yellow", "blue"]) == ["blue", "yellow"]
    assert sides(["red", "blue"]) == ["blue", "red"]
    assert sides(["home", "away", "referee"]) == ["home", "away"]
