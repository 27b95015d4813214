"""Random scenes, and the cloud that a client merges from four servers that watch one.

random = np.random.default_rng(seed)
scene = random_scene(random, touching_pairs=1)
cloud = Rig(seed).cloud(scene)
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar, get_args

import numpy as np
from numpy.random import Generator

from pointcloud_server import FieldFilter
from vision_core import FIELD_BOUNDS, Cloud, InputError
from vision_core.arrays import Bytes, Floats
from vision_core.field import FIELD_LENGTH_M, FIELD_WIDTH_M
from vision_sim.field import (
    BALL_RADIUS_M,
    CAMERA_POSITIONS_M,
    LARGE_ROBOT_M,
    SMALL_ROBOT_M,
    Ball,
    Robot,
    Scene,
    Side,
    Team,
    field_camera,
)
from vision_sim.kinect import Kinect, SensorNoise

CLEARANCE_M = 0.05  # between things that are not meant to touch
OTHER_SIZES_M = ((0.13, 0.15, 0.26), (0.19, 0.23, 0.45))  # the least and the most
PLACING_ATTEMPTS = 500
PATCH_M = 0.3  # light and shadow alternate over about this distance

Thing = TypeVar("Thing", Robot, Ball)


def random_scene(
    random: Generator,
    *,
    robots: int = 6,
    fallen: int = 1,
    lies_on: tuple[Side, ...] = get_args(Side),
    touching_pairs: int = 0,
    ball_touches: bool = False,
    other_sizes: bool = False,
    is_plain: bool = False,
) -> Scene:
    """Two teams and a ball anywhere on the field.

    Blue robots are small and yellow ones large, unless `other_sizes` gives each its own size.
    Those that touch are of any team, at any angle, fallen or not.
    """
    teams: list[Team] = [
        "yellow" if number % 2 else "blue" for number in random.permutation(robots)
    ]
    is_fallen = random.permutation(robots) < fallen
    placed: list[Robot] = []
    for number, team in enumerate(teams):
        size = SMALL_ROBOT_M if team == "blue" else LARGE_ROBOT_M
        if other_sizes:
            depth, width, height = random.uniform(*OTHER_SIZES_M).tolist()
            size = (depth, width, height)
        heading, side = random.uniform(-math.pi, math.pi), lies_on[random.integers(len(lies_on))]
        robot = Robot(0, 0, heading, team, size, bool(is_fallen[number]), side, is_plain)
        partner = placed[-1] if number % 2 and number < 2 * touching_pairs else None
        placed.append(_place(random, robot, placed, partner))
    partner = placed[random.integers(robots)] if ball_touches and placed else None
    return Scene(tuple(placed), _place(random, Ball(0, 0), placed, partner))


def gap_m(first: Robot | Ball, second: Robot) -> float:
    """The distance between two footprints, or between a ball and one; negative if they overlap.

    Between two corners of robots it is up to 30 % too small.
    """
    theirs, their_axes = _footprint(second)
    if isinstance(first, Ball):
        offsets = (theirs - first.position[:2]) @ their_axes.T
        beyond = np.maximum(offsets.min(axis=0), -offsets.max(axis=0)).clip(0)
        return math.hypot(*beyond) - BALL_RADIUS_M
    ours, our_axes = _footprint(first)
    axes = np.vstack([our_axes, their_axes, -our_axes, -their_axes]).T
    return float(((ours @ axes).min(axis=0) - (theirs @ axes).max(axis=0)).max())


def beside(thing: Thing, partner: Robot, bearing: float) -> Thing:
    """`thing`, moved out from the centre of `partner` along `bearing` until they just touch."""
    near, far = 0.0, 2.0
    while far - near > 1e-4:
        middle = (near + far) / 2
        x, y = partner.x + middle * math.cos(bearing), partner.y + middle * math.sin(bearing)
        thing = replace(thing, x=x, y=y)
        near, far = (middle, far) if gap_m(thing, partner) < 0 else (near, middle)
    return thing


def _footprint(robot: Robot) -> tuple[Floats, Floats]:
    """The (8, 2) corners of its box from above, and the (2, 2) directions of that box's sides."""
    cos, sin = math.cos(robot.heading), math.sin(robot.heading)
    return robot.solid().corners()[:, :2], np.array([[cos, sin], [-sin, cos]])


def _place(random: Generator, thing: Thing, robots: list[Robot], partner: Robot | None) -> Thing:
    for _ in range(PLACING_ATTEMPTS):
        if partner is None:
            x, y = (random.uniform(-0.5, 0.5, 2) * (FIELD_LENGTH_M, FIELD_WIDTH_M)).tolist()
            thing = replace(thing, x=x, y=y)
        else:
            thing = beside(thing, partner, random.uniform(0, math.tau))
        is_on_field = abs(thing.x) <= FIELD_LENGTH_M / 2 and abs(thing.y) <= FIELD_WIDTH_M / 2
        others = (robot for robot in robots if robot is not partner)
        if is_on_field and all(gap_m(thing, robot) >= CLEARANCE_M for robot in others):
            return thing
    raise InputError(f"the field has no room beside {len(robots)} robots; ask for fewer")


@dataclass(frozen=True)
class Flaws:
    """What spoils a live cloud besides the sensor's own noise.

    misalignment_m: how far each camera's cloud is off, in a random horizontal direction.
    lag_s: the time between the first camera's exposure and the last one's.
    loss: the share of the points that is lost, in runs of a datagram's worth.
    shadow: the darkest patches keep 1 - shadow of their light.
    tint: the deviation of each camera's gain in each channel.
    color_noise: the deviation of each channel of each point, out of 255.
    """

    misalignment_m: float = 0.003
    lag_s: float = 0.033
    loss: float = 0.05
    shadow: float = 0.45
    tint: float = 0.04
    color_noise: float = 8.0


NO_FLAWS = Flaws(0, 0, 0, 0, 0, 0)
_DATAGRAM_POINTS = 180


class Rig:
    """Four Kinects and their servers. Clouds have whole millimetres and five bits a channel."""

    def __init__(
        self,
        seed: int = 0,
        flaws: Flaws | None = None,
        noise: SensorNoise | None = None,
        bounds: Iterable[float] | None = FIELD_BOUNDS,
    ) -> None:
        self._flaws = flaws or Flaws()
        self._random = np.random.default_rng(seed)
        cameras = [field_camera(quadrant) for quadrant in CAMERA_POSITIONS_M]
        self._servers = [
            (Kinect(camera, noise, int(self._random.integers(2**32))), FieldFilter(camera, bounds))
            for camera in cameras
        ]

    def cloud(self, scene: Scene) -> Cloud:
        """The merged cloud of a scene that stands still."""
        return self.cloud_at(partial(_still, scene), 0.0)

    def cloud_at(self, scene_at: Callable[[float], Scene], time_s: float) -> Cloud:
        """The merged cloud of a moving scene, whose exposures are spread round `time_s`."""
        times = time_s + self._flaws.lag_s * np.linspace(-0.5, 0.5, len(self._servers))
        views = [
            self._spoil(to_cloud(*kinect.render(scene_at(time).solids())))
            for (kinect, to_cloud), time in zip(self._servers, times, strict=True)
        ]
        points, colors = map(np.concatenate, zip(*views, strict=True))
        return Cloud(points, colors, time_s)

    def _spoil(self, cloud: Cloud) -> tuple[Floats, Bytes]:
        flaws, random = self._flaws, self._random
        arrives = random.random(len(cloud) // _DATAGRAM_POINTS + 1) >= flaws.loss
        cloud = cloud.select(arrives.repeat(_DATAGRAM_POINTS)[: len(cloud)])
        assert cloud.colors is not None
        bearing, phase = random.uniform(0, math.tau, 2)
        toward = np.array([math.cos(bearing), math.sin(bearing), 0])
        light = 1 - flaws.shadow * np.sin(cloud.points @ toward / PATCH_M + phase) ** 2
        colors = cloud.colors * light[:, None] * random.normal(1, flaws.tint, 3)
        colors += random.normal(0, flaws.color_noise, colors.shape)
        points = (cloud.points + flaws.misalignment_m * toward).round(3)
        return points.astype(np.float32), colors.clip(0, 255).astype(np.uint8) & 0xF8


def _still(scene: Scene, _time_s: float) -> Scene:
    return scene
