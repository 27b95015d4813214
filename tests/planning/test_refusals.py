from dataclasses import replace

import numpy as np
import pytest

from tests.planning.worlds import CENTER, box, marked, shape_scene, world
from vision_core import InputError
from vision_core.poses import transform
from visual_servo.planning import Scene, plan

SCENE = marked(world())
A, B, C, D = SCENE.faces[0]
PIXELS = {name: np.array(match) for name, match in SCENE.vertices.items()}
PLATE = world(start=(0, 0, -0.3), goal=(0.1, 0.1, 0.3), boxes=[box((0.15, 0.1, 0))])


def moved(changes, scene=SCENE):
    return replace(scene, vertices={**scene.vertices, **changes})


def right_swapped(scene, first, second):
    one, other = scene.vertices[first], scene.vertices[second]
    return moved({first: one[:2] + other[2:], second: other[:2] + one[2:]}, scene)


def refused(scene, message, **options):
    with pytest.raises(InputError, match=message):
        plan(scene, **options)


@pytest.mark.parametrize("method", ["projective", "kii"])
@pytest.mark.parametrize("end", ["start", "goal"])
def test_an_end_inside_a_box(end, method):
    refused(marked(world(**{end: (0, 0, 0)})), f"the {end} is inside an obstacle", method=method)


def test_a_goal_inside_the_hidden_part_of_a_box():
    far_corner = max(box().corners, key=lambda corner: corner[2]) - CENTER
    refused(marked(world(goal=0.85 * far_corner)), "the goal is inside an obstacle")


def test_a_goal_inside_a_box_with_two_faces_seen():
    truth = world(goal=(0, 0, 0.07), boxes=[box(turn_deg=(35, 0))])
    assert len(marked(truth).faces) == 2
    refused(marked(truth), "the goal is inside an obstacle")


def test_a_goal_too_near_to_tell():
    goal = transform(box().world_from_box, (0, -0.1003, 0)) - CENTER
    refused(marked(world(goal=goal), noise_px=0), "the goal may be inside an obstacle")


def test_a_goal_out_of_view():
    refused(marked(world(goal=(0, 0.7, 0))), "the goal is out of view, so unreachable")


def test_a_goal_beyond_a_wall_that_fills_the_view():
    wall = box((1.3, 0.9, 0), turn_deg=(0, 0))
    truth = world(start=(-0.2, 0.1, -0.3), goal=(0.1, -0.1, 0.3), boxes=[wall])
    refused(marked(truth), "the goal is unreachable")


def test_a_margin_that_leaves_no_way():
    wall = box((1.3, 0.55, 0), turn_deg=(0, 0))
    truth = world(start=(-0.2, 0.1, -0.4), goal=(0.1, -0.1, 0.6), boxes=[wall])
    assert not truth.judge(plan(marked(truth, margin_px=3)).points).collides
    refused(marked(truth, margin_px=40), "the goal is unreachable.*lower margin_px")


@pytest.mark.parametrize("other", [name for name in PIXELS if name != A])
def test_vertices_that_changed_places_in_one_image(other):
    refused(right_swapped(SCENE, A, other), "mismatched vertices")


@pytest.mark.parametrize("shift", [(25, 0), (0, 20)], ids=["along", "across"])
def test_one_wrong_vertex_is_named(shift):
    refused(moved({B: PIXELS[B] + (0, 0, *shift)}), f"mismatched.*agree without.* vertex {B}")


def test_a_goal_that_is_not_one_point():
    refused(replace(SCENE, goal=np.add(SCENE.goal, (0, 0, 0, 60))), "mismatched.*the goal")


def test_a_plate_marked_the_other_way_round_in_one_image():
    scene = marked(PLATE)
    refused(right_swapped(scene, *scene.faces[0][::2]), "mismatched vertices")


def test_collinear_vertices():
    line = np.linspace(PIXELS[A], PIXELS[C], 4)
    refused(moved({B: line[1], D: line[2]}), r"face 1 \(.*\) has collinear vertices")
    refused(moved({B: line[1]}), "collinear vertices: three lie on one line")


def test_vertices_out_of_order():
    refused(replace(SCENE, faces=[[A, C, B, D], *SCENE.faces[1:]]), "face 1.*in order round")


def test_too_few_matches_are_cured_by_more():
    corners = PLATE.boxes[0].corners[[0, 2, 4]] - CENTER
    scene = shape_scene(PLATE, corners, [[0, 1, 2]])
    refused(scene, "too few matches: 5 points.*add at least 2 more")
    extra = CENTER + np.random.default_rng(0).uniform(-0.3, 0.3, (6, 3))
    path = plan(replace(scene, matches=PLATE.rig.project(extra)))
    assert PLATE.judge(path.points).mismatch_px < 0.1


def test_two_copies_of_one_image():
    twice = {name: np.tile(match[:2], 2) for name, match in PIXELS.items()}
    scene = replace(moved(twice), start=SCENE.start[:2] * 2, goal=SCENE.goal[:2] * 2)
    refused(scene, "too few matches off one plane")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "fast"}, "choose from projective, kii"),
        ({"speed_px_s": 0}, "the speed is 0"),
        ({"noise_px": float("nan")}, "the noise is nan"),
    ],
)
def test_bad_options(options, message):
    refused(SCENE, message, **options)


def test_a_path_that_the_noise_cannot_tell_from_an_obstacle():
    """Marks with 1 px of noise that fit a false epipole. The path that it gives hits the box."""
    scene = Scene(
        image_size=(800, 600),
        start=(504.0, 168.43, 476.23, 230.02),
        goal=(322.18, 280.18, 184.93, 319.87),
        vertices={
            "a0": (390.34, 292.04, 277.51, 355.12),
            "a1": (505.04, 248.61, 455.73, 331.0),
            "a3": (447.83, 169.18, 406.76, 218.3),
            "a2": (335.11, 227.54, 232.14, 252.27),
            "a7": (482.7, 128.18, 454.68, 176.28),
            "a6": (375.76, 189.8, 282.03, 215.32),
            "a5": (533.44, 207.85, 496.55, 283.03),
        },
        faces=[["a0", "a1", "a3", "a2"], ["a2", "a3", "a7", "a6"], ["a5", "a7", "a3", "a1"]],
    )
    refused(scene, "too few matches to be safe")
