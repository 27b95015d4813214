"""The upright box round a body, and whether it has a robot's size."""

import math
from dataclasses import dataclass

import numpy as np

from pointcloud_server.objects.grid import thin
from pointcloud_server.objects.settings import ObjectSettings
from vision_core.arrays import Array, Floats

ANGLE_POINTS, EXTENT_POINTS = 400, 1500
ANGLE_STEPS = 18  # to a quarter turn
FACE_THICKNESS_M = 0.01  # range noise and misalignment spread a flat face this much
STRAY_SHARE = 0.005  # of the points, on each side, may be flying pixels that hug the body
CORE_SHARE = 0.6  # of each side: the middle part, which gives the height
MIN_CORE_POINTS, CORE_STRAY_SHARE = 10, 0.03
MAX_FOREIGN_SHARE = 0.2  # more points than this above the middle are the body's own
WIDTH_SLACK_M, HEIGHT_SLACK_M = 0.02, 0.01  # noise makes a body look larger
MIN_SEEN_WIDTH, MIN_SEEN_LENGTH = 0.6, 0.8  # of the least sizes: the rest may be hidden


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
    def build(self) -> list[float]:
        """Its three sizes in rising order, which a fall does not change."""
        return sorted([*self.sides, self.height])

    @property
    def is_lying(self) -> bool:
        return max(self.sides) > self.height + WIDTH_SLACK_M

    def is_too_large(self, settings: ObjectSettings) -> bool:
        """Whether `robots_needed` is above 1; plain floats are ten times as fast for one box."""
        width, length = settings.robot_width_m[1], settings.robot_height_m[1]
        reach = max(length, width) if self.height <= width + HEIGHT_SLACK_M else width
        return max(self.sides) > reach + WIDTH_SLACK_M or min(self.sides) > width + WIDTH_SLACK_M

    def is_robot(self, settings: ObjectSettings) -> bool:
        least, most = settings.robot_height_m
        if self.is_lying:
            is_long_enough = max(self.sides) >= MIN_SEEN_LENGTH * least
        else:
            is_long_enough = self.height >= least - HEIGHT_SLACK_M
        return (
            is_long_enough
            and self.height <= most + HEIGHT_SLACK_M
            and min(*self.sides, self.height) >= MIN_SEEN_WIDTH * settings.robot_width_m[0]
            and not self.is_too_large(settings)
        )


def robots_needed(sides: Floats, heights: Floats, settings: ObjectSettings) -> Array:
    """How many of the largest robots it takes to cover boxes with (2, ...) sides."""
    width, length = settings.robot_width_m[1], settings.robot_height_m[1]
    reach = np.where(heights <= width + HEIGHT_SLACK_M, max(length, width), width)
    along = np.ceil((np.maximum(*sides) - WIDTH_SLACK_M) / reach)
    across = np.ceil((np.minimum(*sides) - WIDTH_SLACK_M) / width)
    count: Array = np.maximum(along, 1) * np.maximum(across, 1)
    return count


def fit_box(points: Floats, angle: float | None = None, stray_share: float = STRAY_SHARE) -> Box:
    """The box round (3, n) points, square to their upright faces unless `angle` is given."""
    if angle is None:
        angle = _face_angle(thin(points, ANGLE_POINTS)[:2])
    rotation = _rotation(angle)
    turned = np.array(thin(points, EXTENT_POINTS))
    turned[:2] = rotation @ turned[:2]
    low, high = _extent(turned, stray_share)
    # A taller neighbour's face may have come along, but it cannot be over the middle.
    along, across = np.abs(turned[:2] - (low + high)[:2, None] / 2)
    half_core = CORE_SHARE * (high - low) / 2
    core = np.sort(turned[2, (along < half_core[0]) & (across < half_core[1])])
    if len(core) >= MIN_CORE_POINTS:
        top = core[-1 - round(CORE_STRAY_SHARE * len(core))] + FACE_THICKNESS_M
        if top < high[2] and (is_below := turned[2] < top).mean() > 1 - MAX_FOREIGN_SHARE:
            low, high = _extent(turned[:, is_below], stray_share)
    length, width, _ = (high - low).tolist()
    return Box((low + high)[:2] / 2 @ rotation, angle, (length, width), float(high[2]))


def _extent(points: Floats, stray_share: float) -> tuple[Floats, Floats]:
    """The (3,) least and greatest coordinates, strays apart."""
    ranked = np.sort(points, axis=1)
    strays = round(stray_share * points.shape[1])
    return ranked[:, strays], ranked[:, -1 - strays]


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
