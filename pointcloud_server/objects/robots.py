"""Bodies become robots: each gets a team and a heading, from its label or else by inference."""

from dataclasses import dataclass

import numpy as np

from pointcloud_server.objects.boxes import Box
from pointcloud_server.objects.labels import Label, hidden_chest, read_label
from pointcloud_server.objects.splitting import Body
from vision_core.arrays import Bytes, Floats

CONFIDENT_POINTS = 400
MAX_UNLABELLED_GROUP = 2  # two robots can hide each other's labels; a larger block is furniture
SAME_BUILD_M = 0.03  # robots of one build are measured alike to within this, on every side
MIN_BUILD_SHARE = 0.6  # of a team's robots must have a build, for it to be the team's


@dataclass(frozen=True)
class Sighting:
    """A robot in one cloud. Unless `has_label`, its team and heading are inferred or None."""

    box: Box
    confidence: float
    has_label: bool
    team: str | None
    heading: float | None

    @property
    def position(self) -> Floats:
        return np.array([*self.box.center.tolist(), self.box.height / 2])


def identify(
    groups: list[list[Body]], colored: Floats, matches: Bytes, teams: list[str], *, has_colors: bool
) -> list[Sighting]:
    """The robots among bodies, which are grouped by the cluster that they were cut from.

    `colored` are the (3, m) points in a team's colour, and `matches` their indices in `teams`.
    """
    robots: list[tuple[Body, Label | None]] = []
    for group in groups:
        labels = [read_label(*body, colored, matches) for body in group]
        if any(labels) or len(group) <= MAX_UNLABELLED_GROUP or not has_colors:
            robots += zip(group, labels, strict=True)
    builds: dict[int, list[list[float]]] = {}
    for body, label in robots:
        if label is not None:
            builds.setdefault(label.team, []).append(body.box.build)
    sightings = []
    for body, label in robots:
        team, heading = label or _infer(body, builds)
        confidence = min(1.0, body.points.shape[1] / CONFIDENT_POINTS)
        name = None if team is None else teams[team]
        sightings.append(Sighting(body.box, confidence, label is not None, name, heading))
    return sightings


def _infer(body: Body, builds: dict[int, list[list[float]]]) -> tuple[int | None, float | None]:
    """A robot on its face or in a scrum shows no label, but its team may have a build of its own.

    Both inferences need every team's labels in view: the colour settings may be wrong otherwise.
    """
    if len(builds) < 2:
        return None, None
    shares = {
        team: np.mean(np.abs(np.subtract(sizes, body.box.build)).max(axis=1) < SAME_BUILD_M)
        for team, sizes in builds.items()
    }
    alike = [team for team, share in shares.items() if share > 0]
    is_clear = len(alike) == 1 and shares[alike[0]] >= MIN_BUILD_SHARE
    return alike[0] if is_clear else None, hidden_chest(*body)
