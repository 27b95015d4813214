import csv

import numpy as np
import pytest

from tests.planning.worlds import CENTER, rig
from vision_core import InputError
from vision_sim.obstacles import random_rig
from visual_servo.planning import PlaneSide

SIZE = (640, 480)


def board_and_cloud(cameras, random, on=20, off=60):
    """Matches on a tilted plane, matches off it, and the latter's heights towards the cameras."""
    points = random.uniform(-0.3, 0.3, (on + off, 3))
    heights = np.append(np.zeros(on), random.uniform(0.04, 0.3, off) * np.resize([1, -1], off))
    points[:, 2] = points[:, :2] @ random.uniform(-0.5, 0.5, 2) - heights
    matches = cameras.project(CENTER + points) + random.normal(0, 0.3, (on + off, 4))
    return matches[:on], matches[on:], heights[on:]


@pytest.mark.parametrize("name", ["03_raw", "03_undistorted", "14_raw", "14_undistorted"])
def test_real_chessboards(shared, name):
    with (shared / "data" / "twoview-chessboards" / f"board{name}.csv").open() as file:
        rows = list(csv.reader(file))[1:]
    matches, labels = np.array([row[:4] for row in rows], float), np.array([r[-1] for r in rows])
    sides = PlaneSide(matches[labels == "on"], matches[labels != "on"], SIZE).side(matches)
    right = np.append(sides[labels == "front"] == 1, sides[labels == "behind"] == -1)
    assert right.mean() >= 0.99


def test_any_baseline_and_roll():
    random = np.random.default_rng(0)
    for _ in range(12):
        cameras = random_rig(random, CENTER)
        on, off, heights = board_and_cloud(cameras, random)
        sides = PlaneSide(on, off, cameras.left.size).side(off)
        np.testing.assert_array_equal(sides, np.sign(heights))


def test_a_camera_that_stands_ahead_of_the_other():
    on, off, heights = board_and_cloud(rig((0, 0, 0.5)), np.random.default_rng(0))
    sides = PlaneSide(on, off, SIZE).side(off, tolerance_px=1.5)
    assert (sides == np.sign(heights)).mean() > 0.8
    assert not (sides == -np.sign(heights)).any()


def test_the_fewest_matches_with_one_known_to_be_in_front():
    on, off, heights = board_and_cloud(rig((0, -0.4, 0)), np.random.default_rng(0), on=4, off=2)
    for known in range(2):
        sides = PlaneSide(on, off, SIZE, in_front=off[known]).side(off)
        np.testing.assert_array_equal(sides, np.sign(heights * heights[known]))


def test_the_parallax_is_in_pixels_of_the_right_image():
    cameras, random = rig(), np.random.default_rng(0)
    on = np.column_stack([random.uniform(-0.3, 0.3, (20, 2)), np.full(20, 1.5)])
    off = on * np.resize([0.95, 1.05], (20, 1))  # on the left camera's same rays
    plane = PlaneSide(cameras.project(on), cameras.project(off), SIZE)
    shifts = np.linalg.norm(cameras.project(off) - cameras.project(on), axis=1)
    expected = shifts * np.resize([1, -1], 20)
    np.testing.assert_allclose(plane.parallax_px(cameras.project(off)), expected, rtol=0.03)
    assert not plane.side(cameras.project(on), tolerance_px=0.1).any()


def test_refusals():
    on, off, _ = board_and_cloud(rig(), np.random.default_rng(0))
    wrong = np.vstack([off, np.add(off[0], (0, 0, 0, 80))])
    exact = rig().project(CENTER + np.random.default_rng(0).uniform(-0.3, 0.3, (9, 3)) * (1, 1, 0))
    for arguments, message in [
        ((on[:3], off, SIZE), "too few matches in on_plane"),
        ((on, off[:1], SIZE), "too few matches in others"),
        ((exact[:5], exact[5:], SIZE), "too few matches off one plane"),
        ((np.linspace(on[0], on[1], 5), off, SIZE), "collinear"),
        ((on, wrong, SIZE), "mismatched"),
        ((on, off * np.nan, SIZE), "finite numbers"),
        ((on, off, SIZE, on[0]), "in_front lies on the plane"),
    ]:
        with pytest.raises(InputError, match=message):
            PlaneSide(*arguments)
