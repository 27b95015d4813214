"""Convex zones to keep out of: obstacles, the space that they hide, and what is out of view."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from scipy.spatial import ConvexHull

from vision_core.arrays import Array, Floats
from visual_servo.planning.frame import Frame
from visual_servo.planning.obstacles import Obstacle

NOISE_ALLOWANCE = 3.0  # standard errors that are added to the margin
_DIRECTIONS = np.array([step for step in product((-1.0, 0.0, 1.0), repeat=3) if any(step)])
_DIRECTIONS /= np.linalg.norm(_DIRECTIONS, axis=1, keepdims=True)
_BEVEL = 0.01  # px by which a hull is grown, so that a plate has one
_END_SHARE = 0.9  # of an end's own clearance is asked of the path there


@dataclass(frozen=True)
class Zone:
    """A point p is inside where `normals @ p < offsets` for all planes, and clear of the margin
    where it is `pads` beyond any one of them."""

    normals: Floats
    offsets: Floats
    pads: Floats

    def level(self, points: Floats) -> Floats:
        """For (n, 3) points: below 0 inside, 0 on the surface, 1 at the margin."""
        levels: Floats = ((points @ self.normals.T - self.offsets) / self.pads).max(axis=1)
        return levels


@dataclass(frozen=True)
class Clearance:
    """The distances that are kept: from each obstacle's points, and for the marks' noise."""

    frame: Frame
    margin_px: float
    noise_px: float

    def around(self, obstacle: Obstacle, sweeps: Floats | None = None) -> Zone:
        """The obstacle's zone; with (k, n, 3) `sweeps`, that of its corners moved by each too."""
        corners, errors = obstacle.corners, obstacle.errors
        balls = self.frame.pixel_balls(corners)
        places = corners[None] if sweeps is None else np.vstack([corners[None], corners + sweeps])
        # Planes are taken from the bare obstacle and from the grown one, so both fit closely.
        growths = (self.margin_px + self.noise_px) * _DIRECTIONS @ balls.swapaxes(1, 2)
        grown = places[:, :, None] + growths
        bare = places[:, :, None] + _BEVEL * np.vstack([np.eye(3), -np.eye(3)])
        hulls = [ConvexHull(cloud.reshape(-1, 3), qhull_options="QJ") for cloud in (bare, grown)]
        normals = np.vstack([hull.equations[:, :3] for hull in hulls])
        normals = normals[np.unique(normals.round(2), axis=0, return_index=True)[1]]
        heights = (places @ normals.T).max(axis=0)
        room = self.margin_px * np.linalg.norm(normals @ balls, axis=-1)
        room += NOISE_ALLOWANCE * self.noise_px * np.linalg.norm(normals @ errors, axis=-1)
        offsets = heights.max(axis=0)
        return Zone(normals, offsets, (heights + room).max(axis=0) - offsets)

    def borders(self, image_size: tuple[int, int], inset_px: float) -> list[Zone]:
        """The eight half-spaces beyond the edges of the two images."""
        zones = []
        for camera, axis in product(self.frame.cameras, range(2)):
            for plane in (camera[axis], (image_size[axis] - 1) * camera[2] - camera[axis]):
                plane = np.append(plane, inset_px * camera[2, 3]) / np.linalg.norm(plane[:3])
                zones.append(Zone(plane[None, :3], -plane[3:4], plane[4:]))
        return zones


class FreeSpace:
    """The space outside the margins of some zones, with a way in for ends that lie within them.

    From such an end, the path must gain `slope` of clearance for each unit that it travels beyond
    `reach`, until it has the whole margin. Each such ramp is one more set of planes for its zone.
    """

    def __init__(self, zones: list[Zone], ends: Floats, slope: float, reach: float = 0.0) -> None:
        self.zones, self.ends, self.slope, self.reach = zones, ends, slope, reach
        planes = []
        for zone in zones:
            demands = [(len(ends), zone.pads)]
            for end, beyond in enumerate(ends @ zone.normals.T - zone.offsets):
                best = (beyond / zone.pads).argmax()
                if beyond[best] < zone.pads[best] / _END_SHARE:
                    # As near as the end is, both in pixels and in the frame's own distances.
                    kept = beyond[best] * np.maximum(zone.pads / zone.pads[best], 1)
                    demands.append((end, _END_SHARE * kept))
            planes.append([(zone.normals, zone.offsets + pads, end) for end, pads in demands])
        sets = [entry for entries in planes for entry in entries]
        self.normals = np.vstack([normals for normals, _, _ in sets])
        self._limits = np.concatenate([limits for _, limits, _ in sets])
        self._ramp = np.concatenate([np.full(len(limits), end) for _, limits, end in sets])
        counts = [sum(len(limits) for _, limits, _ in entries) for entries in planes]
        self.firsts: Array = np.cumsum([0, *counts[:-1]])  # each zone's first plane

    def widened(self, factor: float) -> "FreeSpace":
        """The same with all margins times `factor`, and steeper ramps."""
        zones = [replace(zone, pads=zone.pads * factor) for zone in self.zones]
        return FreeSpace(zones, self.ends, self.slope * 2, self.reach)

    def slack(self, points: Floats) -> Floats:
        """(n, planes): how far each point is beyond each plane's demand."""
        travelled = np.linalg.norm(points[:, None] - self.ends, axis=-1)
        ramps = np.pad(self.slope * np.maximum(travelled - self.reach, 0), ((0, 0), (0, 1)))
        slack: Floats = points @ self.normals.T - self._limits - ramps[:, self._ramp]
        return slack

    def contains(self, points: Floats) -> Array:
        best = np.maximum.reduceat(self.slack(points), self.firsts, axis=1)
        return np.asarray(best.min(axis=1) >= 0)

    def joins(self, slack_from: Floats, slack_to: Floats) -> Array:
        """Whether each segment is free all along, given the `slack` of its two ends."""
        with np.errstate(divide="ignore", invalid="ignore"):
            crossing = slack_from / (slack_from - slack_to)
        enters = np.where(slack_from < 0, 0, np.where(slack_to < 0, crossing, 1))
        leaves = np.where(slack_to < 0, 1, np.where(slack_from < 0, crossing, 0))
        last_entry = np.maximum.reduceat(enters, self.firsts, axis=1)
        first_exit = np.minimum.reduceat(leaves, self.firsts, axis=1)
        return np.asarray((last_entry >= first_exit).all(axis=1))
