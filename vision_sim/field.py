"""Robots and a ball on the field, and a match that moves them."""

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

import numpy as np
from scipy.spatial.transform import Rotation

from vision_core import Camera, InputError
from vision_core.arrays import Array, Floats
from vision_core.poses import level_pose, look_at
from vision_sim.kinect import kinect_v2
from vision_sim.shapes import Boxes, Solid, Sphere

Team = Literal["blue", "yellow"]
Side = Literal["back", "front", "side"]

# Depth, width and height of the two kinds of robot in Hirai and Masutani's trial, and their ball.
SMALL_ROBOT_M = (0.14, 0.17, 0.26)
LARGE_ROBOT_M = (0.16, 0.19, 0.35)
BALL_RADIUS_M = 0.03
# Where they put their cameras, by quadrant (their table 1).
CAMERA_POSITIONS_M = {
    1: (2.8, 2.0, 1.0),
    2: (-2.9, 1.7, 1.1),
    3: (-2.8, -2.1, 1.0),
    4: (2.8, -2.0, 1.1),
}

_TEAM_COLORS = {"blue": (30, 80, 230), "yellow": (245, 215, 30)}
_BALL_COLOR, _FRAME, _SHELL = (255, 120, 20), (58, 58, 64), (150, 152, 158)
# A robot's parts as (low corner, high corner, colour), in shares of its size from its centre.
# x is forward and z up. The team label, on the chest, comes last.
_PARTS = (
    ((-0.50, -0.36, -0.50), (0.50, -0.04, -0.10), _FRAME),  # right leg
    ((-0.50, 0.04, -0.50), (0.50, 0.36, -0.10), _FRAME),  # left leg
    ((-0.50, -0.36, -0.10), (0.49, 0.36, 0.32), _SHELL),  # trunk
    ((-0.22, -0.50, -0.12), (0.22, 0.50, 0.30), _FRAME),  # arms
    ((-0.28, -0.22, 0.32), (0.28, 0.22, 0.50), _FRAME),  # head
)
_LABEL = ((0.49, -0.30, -0.02), (0.50, 0.30, 0.26))
# A plain robot is one box. Its label is a plate that stands 4 mm or so proud of the chest.
_PLAIN_PARTS = (((-0.5, -0.5, -0.5), (0.5, 0.5, 0.5), _SHELL),)
_PLAIN_LABEL = ((0.50, -0.28, 0.04), (0.525, 0.28, 0.36))
# For each way to lie: the body axis that is upright, then the pitch and the roll.
_LYING = {"back": (0, -90, 0), "front": (0, 90, 0), "side": (1, 0, 90)}


@dataclass(frozen=True)
class Robot:
    """A humanoid whose centre is above (x, y). A fallen one lies as `lies_on` says."""

    x: float
    y: float
    heading: float
    team: Team
    size: tuple[float, float, float] = SMALL_ROBOT_M
    fallen: bool = False
    lies_on: Side = "back"
    is_plain: bool = False

    @property
    def position(self) -> Floats:
        upright = _LYING[self.lies_on][0] if self.fallen else 2
        return np.array([self.x, self.y, self.size[upright] / 2])

    def solid(self) -> Solid:
        pose = level_pose((self.x, self.y, self.heading), self.position[2])
        if self.fallen:
            pose[:3, :3] = pose[:3, :3] @ _tilt(self.lies_on)
        low, high, colors = _parts(self.team, self.is_plain)
        return Boxes(pose, low * self.size, high * self.size, colors)


@cache
def _tilt(lies_on: Side) -> Floats:
    return np.array(Rotation.from_euler("YX", _LYING[lies_on][1:], degrees=True).as_matrix())


@cache
def _parts(team: Team, is_plain: bool) -> list[Array]:
    body, label = (_PLAIN_PARTS, _PLAIN_LABEL) if is_plain else (_PARTS, _LABEL)
    return [np.array(column) for column in zip(*body, (*label, _TEAM_COLORS[team]), strict=True)]


@dataclass(frozen=True)
class Ball:
    x: float
    y: float

    @property
    def position(self) -> Floats:
        return np.array([self.x, self.y, BALL_RADIUS_M])

    def solid(self) -> Solid:
        return Sphere(self.position, BALL_RADIUS_M, _BALL_COLOR)


@dataclass(frozen=True)
class Scene:
    robots: tuple[Robot, ...] = ()
    ball: Ball | None = None

    def solids(self) -> list[Solid]:
        return [thing.solid() for thing in (*self.robots, self.ball) if thing is not None]


def match_at(time_s: float) -> Scene:
    """Five robots walk in circles, one lies fallen, and the ball rolls between the two teams.

    It depends on the time alone, so cameras in different processes watch the same match.
    """
    robots = []
    for number, center_x in enumerate((-1.3, 0.0, 1.3) * 2):
        is_blue = number < 3
        turning = 1 if number % 2 else -1
        angle = turning * 0.4 * time_s + 2.0 * number
        robots.append(
            Robot(
                x=center_x + 0.35 * math.cos(angle),
                y=(0.85 if is_blue else -0.85) + 0.35 * math.sin(angle),
                heading=math.remainder(angle + turning * math.pi / 2, math.tau),
                team="blue" if is_blue else "yellow",
                size=SMALL_ROBOT_M if is_blue else LARGE_ROBOT_M,
            )
        )
    robots[3] = replace(robots[3], x=-1.3, y=-0.85, heading=0.6, fallen=True)
    return Scene(tuple(robots), Ball(1.7 * math.sin(0.35 * time_s), 0.2 * math.sin(0.9 * time_s)))


def field_camera(quadrant: int) -> Camera:
    """A Kinect v2 beyond a corner of the field, facing its centre."""
    if quadrant not in CAMERA_POSITIONS_M:
        raise InputError(f"the quadrant is 1, 2, 3 or 4, not {quadrant}")
    return kinect_v2(look_at(CAMERA_POSITIONS_M[quadrant], (0, 0, 0)))
