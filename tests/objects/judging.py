"""Found objects against a scene's truth, for the tests and the benchmark."""

import math
from collections import Counter

import numpy as np

from pointcloud_server.objects import FieldObject
from vision_sim import Scene

TOLERANCE_M = {"robot": 0.020, "ball": 0.010}
TOLERANCE_RAD = math.radians(10)
SAME_THING_M = {"robot": 0.15, "ball": 0.06}  # further off, it is one missed and one invented


def truth_of(scene: Scene) -> list[FieldObject]:
    balls = [] if scene.ball is None else [FieldObject("ball", scene.ball.position)]
    return balls + [
        FieldObject("robot", r.position, None if r.fallen else r.heading, r.fallen, r.team)
        for r in scene.robots
    ]


def pair_up(found, truth) -> list[FieldObject | None]:
    """For each true object, the found one that stands for it. None stands for two."""
    left, pairs = list(found), []
    for true in truth:
        near = [f for f in left if f.kind == true.kind and error_m(f, true) < SAME_THING_M[f.kind]]
        pairs.append(min(near, key=lambda f: error_m(f, true), default=None))
        left = [f for f in left if f is not pairs[-1]]
    return pairs


def error_m(found: FieldObject, true: FieldObject) -> float:
    return float(np.linalg.norm(found.position - true.position))


def verdict(found: FieldObject | None, true: FieldObject) -> str:
    if found is None:
        return "missed"
    if found.fallen != true.fallen:
        return "wrong posture"
    if error_m(found, true) > TOLERANCE_M[true.kind]:
        return "misplaced"
    if found.team not in (true.team, None):
        return "wrong team"
    if found.heading is not None and (
        true.heading is None
        or abs(math.remainder(found.heading - true.heading, math.tau)) > TOLERANCE_RAD
    ):
        return "wrong heading"
    if found.team != true.team or (found.heading is None) != (true.heading is None):
        return "label unread"
    return "right"


def judge(found, truth) -> Counter:
    """How many objects got each verdict, and how many were invented."""
    pairs = pair_up(found, truth)
    verdicts = Counter(map(verdict, pairs, truth))
    return verdicts + Counter(invented=len(found) - len(truth) + pairs.count(None))
