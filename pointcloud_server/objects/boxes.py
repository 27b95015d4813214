"""The upright box round a body, and whether it has a robot's size."""

import math
from dataclasses import dataclass

import numpy as np

from pointcloud_server.objects.grid import thin
from pointcloud_server.objects.settings import ObjectSettings
from vision_core.arrays import Array, Floats

ANGLE_POINTS, EXTENT_POINTS = 500, 2000
ANGLE_STEPS = 18  # to a quarter turn
FACE_THICKNESS_M = 0.01  # range noise and misalignment spread a flat face this much
STRAY_SHARE = 0.005  # of the points, on each side, may be flying pixels that hug the body
WIDTH_SLACK_M, HEIGHT_SLACK_M = 0.02, 0.01  # noise makes a body look larger
MIN_SEEN_SHARE = 0.6  # of the least width: the rest of a robot may be hidden


def directions(angles: Floats) -> Floats:
    """(k, 2) unit vectors."""
    return np.stack([np.cos(angles), np.sin(angles)], axis=1).astype(np.float32)


_HALF_TURN = directions(np.arange(2 * ANGLE_STEPS) * math.pi / 2 / ANGLE_STEPS)


@dataclass(frozen=True)
class Box:
    """It stands on the floor. `sides` are its lengths along `angle` and across it."""

    center: Floats
    angle: float
    sides: tuple[float, float]
    height: float

    def local(self, points: Floats) -> Floats:
        """(2, n) offsets from the centre, along and across."""
        offsets: Floats = _rotation(self.angle) @ (points[:2] - self.center[:, None])
        return offsets

    def outside_m(self, points: Floats) -> Floats:
        """(n,) how far each point is beyond the sides or the top; negative inside."""
        along, across = np.abs(self.local(points))
        sideways = np.maximum(along - self.sides[0] / 2, across - self.sides[1] / 2)
        beyond: Floats = np.maximum(sideways, points[2] - self.height)
        return beyond

    @property
    def is_lying(self) -> bool:
        return max(self.sides) > self.height + WIDTH_SLACK_M

    def is_too_large(self, settings: ObjectSettings) -> bool:
        return bool(robots_needed(np.array(self.sides), np.array(self.height), settings) > 1)

    def is_robot(self, settings: ObjectSettings) -> bool:
        least, most = settings.robot_height_m
        length = max(self.sides) if self.is_lying else self.height
        return (
            least - HEIGHT_SLACK_M <= length
            and self.height <= most + HEIGHT_SLACK_M
            and min(*self.sides, self.height) >= MIN_SEEN_SHARE * settings.robot_width_m[0]
            and not self.is_too_large(settings)
        )


def robots_needed(sides: Floats, heights: Floats, settings: ObjectSettings) -> Array:
    """How many of the largest robots it takes to cover boxes with (2, ...) sides."""
    width, length = settings.robot_width_m[1], settings.robot_height_m[1]
    reach = np.where(heights <= width + HEIGHT_SLACK_M, max(length, width), width)
    along = np.ceil(np.maximum(*sides) / (reach + WIDTH_SLACK_M))
    across = np.ceil(np.minimum(*sides) / (width + WIDTH_SLACK_M))
    count: Array = np.maximum(along, 1) * np.maximum(across, 1)
    return count


def fit_box(points: Floats) -> Box:
    """The box round (3, n) points, square to their upright faces."""
    angle = _face_angle(thin(points, ANGLE_POINTS)[:2])
    rotation = _rotation(angle)
    turned = np.array(thin(points, EXTENT_POINTS))
    turned[:2] = rotation @ turned[:2]
    turned.sort(axis=1)
    strays = round(STRAY_SHARE * turned.shape[1])
    low, high = turned[:, strays], turned[:, -1 - strays]
    along, across, _ = (high - low).tolist()
    return Box((low + high)[:2] / 2 @ rotation, angle, (along, across), float(high[2]))


def _face_angle(xy: Floats) -> float:
    """Seen along a face, its points pile up. This is the angle at which the piles are sharpest."""
    offsets = (xy - xy[:, :1]) * (2 / FACE_THICKNESS_M)
    reach = int(1.5 * np.abs(offsets).max()) + 2
    starts = np.arange(reach, 2 * reach * len(_HALF_TURN), 2 * reach, dtype=np.float32)
    bins = (_HALF_TURN @ offsets + starts[:, None]).astype(np.intp)
    piles = np.bincount(bins.ravel(), minlength=2 * reach * len(_HALF_TURN)).reshape(len(bins), -1)
    piles = piles[:, 1:] + piles[:, :-1]  # bins overlap, so that none cuts a face in two
    sharpness = (piles * piles).reshape(2, ANGLE_STEPS, -1).sum(axis=(0, 2))
    best = int(sharpness.argmax())
    before, peak, after = sharpness.take([best - 1, best, best + 1], mode="wrap").tolist()
    shift = (after - before) / max(2 * (2 * peak - before - after), 1)
    return float(best + shift) * math.pi / 2 / ANGLE_STEPS


def _rotation(angle: float) -> Floats:
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array([[cos, sin], [-sin, cos]], np.float32)
