"""Paths, triangulated with the true cameras and held against the true obstacles."""

from dataclasses import replace
from itertools import product

import cv2
import numpy as np
import pytest
from scipy.spatial import Delaunay, KDTree

from tests.planning.worlds import CENTER, box, marked, shape_scene, world
from vision_core import InputError
from vision_core.poses import transform
from vision_sim.obstacles import random_world
from visual_servo.planning import load_scene, plan

KINDS = {
    "a box": (12, {}),
    "an end behind it": (5, {"hidden_end": True}),
    "a baseline that may point ahead": (3, {"most_forward": 1.0}),
    "two faces seen": (3, {"faces": (2,)}),
    "a plate": (3, {"faces": (1,)}),
    "two boxes and a plate": (2, {"faces": (3, 3, 1)}),
}


def judged(truth, scene=None, **options):
    path = plan(scene or marked(truth), **options)
    verdict = truth.judge(path.points)
    assert not verdict.collides
    return path, verdict


@pytest.mark.parametrize("kind", KINDS)
def test_random_scenes_are_solved(kind):
    count, options = KINDS[kind]
    random, ratios = np.random.default_rng(1), []
    for _ in range(count):
        truth = random_world(random, **options)
        assert truth.judge(truth.rig.project(truth.ends)).collides
        scene = truth.mark(random)
        path, verdict = judged(truth, scene)
        assert verdict.mismatch_px < 2
        np.testing.assert_array_equal(path.points[[0, -1]], [scene.start, scene.goal])
        assert ((path.points > 0) & (path.points < np.tile(scene.image_size, 2))).all()
        ratios.append(verdict.length_ratio)
    assert np.median(ratios) <= 1.6


def test_clicked_corners_will_do():
    random = np.random.default_rng(2)
    for _ in range(3):
        truth = random_world(random)
        judged(truth, truth.mark(random, noise_px=1.0))


@pytest.mark.parametrize("method", ["projective", "kii"])
def test_the_papers_scene_is_solved(shared, method):
    scene = load_scene(shared / "samples" / "kii-scene.yaml")
    path = plan(scene, method=method)

    # The paper's 3D table gives both cameras, and its box.
    table = np.array([
        (-0.5, -1.2, 9), (-0.5, 2, 13), (0, 1, 11), (3, 2, 14), (0.5, 2.25, 14.75),
        (-2.5, 1.25, 11.75), (0, -2, 12), (-2.5, -1.75, 12.75), (3, -1, 15),
    ])  # fmt: skip
    known = np.column_stack([table, np.ones(9)])
    cameras = []
    for pixels in np.hsplit(scene.marks, 2):
        rows = [
            np.kron([[1, 0, -x], [0, 1, -y]], at) for (x, y), at in zip(pixels, known, strict=True)
        ]
        cameras.append(np.linalg.svd(np.vstack(rows))[2][-1].reshape(3, 4))
    points = cv2.triangulatePoints(*cameras, *np.vsplit(path.points.T.copy(), 2))
    points = (points[:3] / points[3]).T
    np.testing.assert_allclose(points[[0, -1]], table[:2], atol=0.15)
    solid = Delaunay(np.vstack([table[2:], (0.5, -0.75, 15.75)]))
    assert (solid.find_simplex(np.linspace(*table[:2])) >= 0).any()
    assert (solid.find_simplex(points) < 0).all()


@pytest.mark.parametrize("margin_px", [0, 10, 30])
def test_the_margin_is_kept_and_no_more(margin_px):
    truth = world(start=(-0.45, 0, 0), goal=(0.45, 0.02, 0))
    path, _ = judged(truth, marked(truth, margin_px=margin_px))

    solid = truth.boxes[0]
    grid = np.array(list(product(np.linspace(-1, 1, 40), repeat=3))) * solid.half_size
    pixels = truth.rig.project(transform(solid.world_from_box, grid))
    rms_px = KDTree(pixels).query(path.points)[0].min() / np.sqrt(2)
    assert margin_px <= rms_px <= 1.2 * margin_px + 6
    assert path.clearance_px == pytest.approx(rms_px, rel=0.1, abs=1)


def test_a_free_way_is_straight():
    truth = world(start=(-0.3, -0.3, 0), goal=(0.3, -0.3, -0.1))
    _, verdict = judged(truth, marked(truth, noise_px=0))
    assert verdict.length_ratio == pytest.approx(1, abs=1e-3)


def test_a_goal_at_the_start_is_no_move():
    scene = marked(world())
    path = plan(replace(scene, goal=scene.start))
    assert np.abs(path.points - scene.start).max() < 0.01
    assert path.duration_s < 0.1


def test_the_path_stays_visible_where_the_short_way_is_behind_the_box():
    truth = world(start=(-0.45, 0, 0.3), goal=(0.35, 0, 0.3))
    assert not truth.hides(truth.ends)
    assert truth.hides(np.linspace(*truth.ends))
    path, verdict = judged(truth)
    assert not verdict.is_ever_hidden
    assert not path.hidden.any()


def test_a_goal_just_behind_the_hidden_corner_is_reached():
    far_corner = max(box().corners, key=lambda corner: corner[2])
    truth = world(start=(0, 0, -0.35), goal=far_corner - CENTER + (0, 0, 0.04))
    path, verdict = judged(truth)
    assert verdict.clearance_m > 0.02
    assert path.hidden[-1].all()
    assert not path.hidden[0].any()
    np.testing.assert_allclose(path.inferred_corners, truth.rig.project(far_corner[None]), atol=3)


def test_a_goal_within_the_margin_is_approached_no_nearer_than_it_lies():
    solid = box()
    goal = transform(solid.world_from_box, (0, -0.112, 0))
    path, verdict = judged(world(start=(0, 0.35, 0), goal=goal - CENTER))
    assert 0 < path.clearance_px < 5
    assert 0.009 < verdict.clearance_m < 0.015


def test_the_way_round_that_leaves_the_image_is_not_taken():
    wall = box((0.3, 0.4, 0), offset=(0, -0.2, 0), turn_deg=(55, 0))
    truth = world(start=(-0.4, -0.45, 0), goal=(0.4, -0.45, 0), boxes=[wall])
    path, _ = judged(truth)
    assert path.points[:, [1, 3]].min() > 0


def test_a_gap_is_used_only_if_it_has_room_for_the_margin():
    plates = [box((0.2, 0.25, 0), (side * 0.27, 0, 0), (0, 0)) for side in (-1, 1)]
    truth = world(start=(-0.1, 0, -0.3), goal=(-0.1, 0, 0.3), boxes=plates)
    through, round_about = (judged(truth, marked(truth, margin_px=px))[1] for px in (5, 35))
    assert through.length_ratio < 1.15
    assert round_about.length_ratio > 1.3


def test_a_solid_may_be_marked_all_round():
    truth = world(start=(0, 0, -0.35), goal=(0, 0, 0.35))
    faces = [[0, 1, 3, 2], [4, 5, 7, 6], [0, 1, 5, 4], [2, 3, 7, 6], [0, 2, 6, 4], [1, 3, 7, 5]]
    path, _ = judged(truth, shape_scene(truth, truth.boxes[0].corners - CENTER, faces))
    assert not len(path.inferred_corners)
    assert path.hidden[-1].all()


def test_an_unknown_back_is_taken_to_fill_what_it_hides():
    """A long wedge, of which the cameras see only the two faces of its blunt end."""
    plan_view = [(-0.12, 0), (0, -0.08), (0.12, 0), (-0.04, 0.5)]
    corners = np.array([(x, y, z) for x, z in plan_view for y in (-0.1, 0.1)])
    truth = world(start=(-0.4, 0, 0.25), goal=(0.1, 0, 0.6))
    scene = shape_scene(truth, corners[:6], [[0, 1, 3, 2], [2, 3, 5, 4]])
    for goal in ((0.3, 0, 0.25), (-0.06, 0, 0.65)):  # beside the wedge, and behind it
        path = plan(replace(scene, goal=truth.rig.project(CENTER + np.array([goal]))[0]))
        points = truth.rig.triangulate(path.points) - CENTER
        assert (Delaunay(corners).find_simplex(points) < 0).all()


def test_a_solid_with_a_step_leaves_the_step_free():
    profile = [(0.15, -0.15), (0, -0.15), (0, 0), (-0.15, 0), (-0.15, 0.15)]
    steps = np.array([(x, y, z) for y, z in profile for x in (-0.15, 0.15)])
    tilt = box(turn_deg=(0, 40)).world_from_box[:3, :3]
    faces = [[row, row + 1, row + 3, row + 2] for row in range(0, 8, 2)]
    blocks = [
        box((0.15, 0.075, 0.15), tilt @ (0, 0.075, 0), (0, 40)),
        box((0.15, 0.075, 0.075), tilt @ (0, -0.075, 0.075), (0, 40)),
    ]
    truth = world(start=(0.4, 0.1, 0), goal=tilt @ (0, -0.05, -0.06), boxes=blocks)
    judged(truth, shape_scene(truth, steps @ tilt.T, faces))


def test_the_move_is_smooth_and_keeps_its_speed():
    path = plan(marked(world()), speed_px_s=80)
    times_s = np.linspace(-0.2, path.duration_s + 0.2, 1500)
    positions, velocities = map(np.array, zip(*map(path.at, times_s), strict=True))

    np.testing.assert_allclose(np.gradient(positions, times_s, axis=0), velocities, atol=0.5)
    speeds = np.linalg.norm(velocities.reshape(-1, 2, 2), axis=-1)
    assert 75 < speeds.max() < 80.1
    assert np.abs(np.gradient(velocities, times_s, axis=0)).max() < 4 * 80
    np.testing.assert_array_equal(positions[[0, -1]], path.points[[0, -1]])
    np.testing.assert_allclose(path.sample(path.times_s), path.points, atol=1e-9)


def test_the_same_scene_gets_the_same_path():
    scene = marked(world())
    np.testing.assert_array_equal(plan(scene).points, plan(scene).points)


def test_the_papers_algorithm_keeps_the_left_image_straight():
    truth = world(start=(-0.3, 0, -0.1), goal=(0.3, 0, -0.1))
    assert truth.boxes[0].blocks(*truth.ends)
    path, _ = judged(truth, method="kii")
    left = path.points[:, :2]
    assert np.linalg.svd(left - left[0])[1][1] < 1e-6


@pytest.mark.parametrize(
    "truth",
    [
        world(start=(0, 0, -0.35), goal=(0, 0.02, 0.35)),
        world(start=(0, -0.3, 0), goal=(0, 0.3, 0), eye=(0, 0.4, 0)),
    ],
    ids=["a hidden goal", "a vertical baseline"],
)
def test_the_papers_algorithm_is_refused_where_it_fails(truth):
    with pytest.raises(InputError, match=r"paper's algorithm would.*use the method projective"):
        plan(marked(truth), method="kii")
    judged(truth)
