"""Worlds built by hand, in front of one rig."""

import numpy as np
from scipy.spatial.transform import Rotation

from vision_core import Camera
from vision_core.poses import make_pose
from vision_sim.obstacles import Box, ObstacleWorld, Rig
from visual_servo.planning import Scene

LENS = np.array([[600, 0, 320], [0, 600, 240], [0, 0, 1.0]])
CENTER = np.array([0, 0, 1.5])


def rig(eye=(0.4, 0, 0)) -> Rig:
    """The right camera stands at `eye`, and faces the centre."""
    aim = Rotation.align_vectors([CENTER - eye], [[0, 0, 1]])[0].as_matrix()
    poses = np.eye(4), make_pose(aim, eye)
    return Rig(*(Camera(LENS, size=(640, 480), world_from_camera=pose) for pose in poses))


def box(half_size=(0.12, 0.1, 0.1), offset=(0, 0, 0), turn_deg=(35, 30)) -> Box:
    rotation = Rotation.from_euler("yx", turn_deg, degrees=True).as_matrix()
    return Box(make_pose(rotation, CENTER + offset), np.array(half_size, float))


def world(start=(-0.35, 0, 0), goal=(0.35, 0.02, 0), boxes=None, eye=(0.4, 0, 0)) -> ObstacleWorld:
    """`start` and `goal` are measured from the centre."""
    return ObstacleWorld(rig(eye), boxes or [box()], CENTER + np.array([start, goal]))


def marked(truth: ObstacleWorld, **options) -> Scene:
    return truth.mark(np.random.default_rng(0), **options)


def shape_scene(truth: ObstacleWorld, corners, faces) -> Scene:
    """The exact marks of any shape, whose `corners` are measured from the centre."""
    start, goal = truth.rig.project(truth.ends)
    return Scene(
        image_size=(640, 480),
        start=start,
        goal=goal,
        vertices=dict(enumerate(truth.rig.project(CENTER + corners))),
        faces=faces,
    )
