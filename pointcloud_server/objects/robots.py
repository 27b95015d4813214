"""A body's team and heading, read from the label on its chest."""

import math
from dataclasses import dataclass

import numpy as np

from pointcloud_server.objects.boxes import Box
from vision_core.arrays import Bytes, Floats

MIN_LABEL_POINTS = 4
LABEL_REACH = 0.5  # from the label's middle, as a share of the body's longer side
CONFIDENT_POINTS = 400


@dataclass(frozen=True)
class Sighting:
    """A robot in one cloud. `team` and `heading` are None unless its label was seen."""

    box: Box
    team: str | None
    heading: float | None
    confidence: float

    @property
    def position(self) -> Floats:
        return np.array([*self.box.center.tolist(), self.box.height / 2])


def sight(box: Box, points: Floats, matches: Bytes, teams: list[str]) -> Sighting:
    """For a body's (3, n) points, `matches` gives the index in `teams` of each one's colour."""
    confidence = min(1.0, points.shape[1] / CONFIDENT_POINTS)
    colored = np.flatnonzero(matches < len(teams))
    if len(colored) < MIN_LABEL_POINTS:
        return Sighting(box, None, None, confidence)
    team = int(np.bincount(matches[colored]).argmax())
    label = points.take(colored[matches[colored] == team], axis=1)
    if label.shape[1] < MIN_LABEL_POINTS:
        return Sighting(box, None, None, confidence)
    return Sighting(box, teams[team], None if box.is_lying else _heading(box, label), confidence)


def _heading(box: Box, label: Floats) -> float:
    along, across = np.sort(box.local(label), axis=1)[:, label.shape[1] // 2] / box.sides
    quarters = round(math.atan2(across, along) / (math.pi / 2))
    return math.remainder(box.angle + quarters * math.pi / 2, math.tau)
