"""Identities that last from cloud to cloud."""

import math
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from pointcloud_server.objects.detection import detect
from pointcloud_server.objects.field_object import FieldObject
from pointcloud_server.objects.robots import Sighting
from pointcloud_server.objects.settings import ObjectSettings
from vision_core import Cloud
from vision_core.arrays import Floats

FRAME_S = 1 / 30  # what a cloud counts for when its time repeats, runs back or is not a number
GATE_M, MAX_GATE_M = 0.25, 1.0  # a fall moves a robot's centre by about half its height
MAX_SPEED_M_S = 1.0
VELOCITY_SMOOTHING_S = 0.2
MAX_COAST_S = 0.5  # an unseen robot is expected to walk on for this long
OTHER_TEAM_COST_M = 0.2
MAX_TEAM_VOTES = 10  # so many clouds with another team's label change a robot's team
UNLABELLED_CONFIDENCE = 0.5  # until a label has been seen
_NO_PAIR = 1e3


@dataclass
class _Track:
    xy: Floats
    velocity: Floats = field(default_factory=lambda: np.zeros(2))
    unseen_s: float = 0.0
    heading: float | None = None
    team: str | None = None
    votes: int = 0
    id: int | None = None

    def cost_m(self, sighting: Sighting) -> float:
        expected = self.xy + self.velocity * min(self.unseen_s, MAX_COAST_S)
        cost = math.dist(expected.tolist(), sighting.box.center.tolist())
        if self.votes and sighting.has_label and self.team != sighting.team:
            cost += OTHER_TEAM_COST_M + MAX_SPEED_M_S * self.unseen_s
        gate = min(GATE_M + MAX_SPEED_M_S * self.unseen_s, MAX_GATE_M)
        return cost if cost <= gate else _NO_PAIR

    def follow(self, sighting: Sighting) -> None:
        box = sighting.box
        change = box.center - self.xy - self.velocity * self.unseen_s
        self.velocity = self.velocity + change / (self.unseen_s + VELOCITY_SMOOTHING_S)
        self.xy, self.unseen_s = box.center, 0.0
        if sighting.has_label or box.is_lying or self.heading is None:
            self.heading = sighting.heading
        else:  # the label is hidden, but the body's faces show a turn
            turn = math.remainder(box.angle - self.heading, math.pi / 2)
            self.heading = math.remainder(self.heading + turn, math.tau)
        if sighting.has_label:
            self.votes = min(self.votes + (1 if sighting.team == self.team else -1), MAX_TEAM_VOTES)
        # An inferred team has no votes, so the first label overrules it.
        if sighting.team != self.team and (
            self.votes <= 0 if sighting.has_label else not self.team
        ):
            self.team, self.votes, self.id = sighting.team, int(sighting.has_label), None


class Tracker:
    """Finds the objects in each cloud of a stream, and keeps each robot's identity.

        tracker = Tracker()
        for cloud in clouds:
            objects = tracker.update(cloud)

    A robot whose label is hidden keeps its team and heading. An object that is not seen is not
    reported, but a robot that is back within `settings.memory_s` has its old `id`.
    """

    def __init__(self, settings: ObjectSettings | None = None) -> None:
        # It takes longer to import than all else in an rtcd, most of which track nothing.
        from scipy.optimize import linear_sum_assignment

        self._assign = linear_sum_assignment
        self.settings = settings or ObjectSettings()
        self._tracks: list[_Track] = []
        self._time = math.nan

    def update(self, cloud: Cloud) -> list[FieldObject]:
        """The ball if it is seen, then the robots by team and id."""
        ball, sightings = detect(cloud, self.settings)
        step_s, self._time = cloud.captured_time - self._time, cloud.captured_time
        for track in self._tracks:
            track.unseen_s += step_s if 0 < step_s < math.inf else FRAME_S
        # Pairing comes before forgetting, so that a clock that jumps ahead costs no identity.
        tracks = self._pair(sightings)
        for track, sighting in zip(tracks, sightings, strict=True):
            track.follow(sighting)
        self._tracks = [track for track in self._tracks if track.unseen_s <= self.settings.memory_s]
        robots = [self._report(*pair) for pair in zip(tracks, sightings, strict=True)]
        robots.sort(key=lambda robot: (robot.team is None, robot.team, robot.id))
        return robots if ball is None else [ball, *robots]

    def _pair(self, sightings: list[Sighting]) -> list[_Track]:
        """The track of each sighting: the old ones at the least total distance, or new ones."""
        costs = np.array([[track.cost_m(seen) for track in self._tracks] for seen in sightings])
        pairs = zip(*self._assign(costs), strict=True) if costs.size else ()
        paired = {row: self._tracks[old] for row, old in pairs if costs[row, old] < _NO_PAIR}
        for row, sighting in enumerate(sightings):
            if row not in paired:
                paired[row] = _Track(sighting.box.center)
                self._tracks.append(paired[row])
        return [paired[row] for row in range(len(sightings))]

    def _report(self, track: _Track, sighting: Sighting) -> FieldObject:
        if track.id is None:
            taken = {other.id for other in self._tracks if other.team == track.team}
            track.id = next(number for number in count() if number not in taken)
        return FieldObject(
            "robot",
            sighting.position,
            heading=track.heading,
            fallen=sighting.box.is_lying,
            team=track.team,
            id=track.id,
            confidence=sighting.confidence * (1.0 if track.votes else UNLABELLED_CONFIDENCE),
            height=sighting.box.height,
        )


def find_objects(cloud: Cloud, settings: ObjectSettings | None = None) -> list[FieldObject]:
    """The ball if it is seen, then the robots by team and id, in one cloud in the field frame."""
    return Tracker(settings).update(cloud)
