"""The team label on a robot's chest: which face of its box shows one, and of which colour."""

import math
from typing import NamedTuple

import numpy as np

from pointcloud_server.objects.boxes import Box
from pointcloud_server.objects.grid import thin
from vision_core.arrays import Array, Bytes, Floats

TOP, ELSEWHERE = 4, 5  # faces 0 to 3 are the sides, by quarter turns from the box's angle
PROUD_M = 0.015  # a label's points may be this far outside the box
MIDDLE = 0.75  # of a face's half-size: a label is within it, and other faces' edges are not
WAIST = -0.2  # of the half-height from the centre: a standing robot's chest is above it
BODY_POINTS = 500
MIN_LABEL_POINTS, AMPLE_LABEL_POINTS = 3, 30
MIN_LABEL_SHARE = 0.1  # of the points in the middle of a face; noise colours far fewer
OFF_CENTER_M = 0.03  # a label this far to one side is more likely a neighbour's
MIN_WIDER_M = 0.015  # shoulders must be this much wider than the body is deep, to count as such
SHOULDER_SHARE = 0.75  # of the height: the shoulders are seen from above, whichever face is hidden
MIN_BACK_POINTS = 20
MAX_HIDDEN_SHARE = 0.25  # of the points on the opposite face


class Label(NamedTuple):
    """The index of the team, and the way the label faces; None if that is up."""

    team: int
    heading: float | None


def read_label(box: Box, body: Floats, colored: Floats, teams: Bytes) -> Label | None:
    """`body` is the box's (3, n) surface, and `colored` the cloud's (3, m) points in the colours
    of (m,) `teams`. The two are apart since a label seen edge-on is too sparse to pass as surface.
    """
    near = np.flatnonzero(box.outside_m(colored) < PROUD_M)
    if len(near) < MIN_LABEL_POINTS:
        return None
    colored = colored.take(near, axis=1)
    groups = teams.take(near).astype(np.intp) * (ELSEWHERE + 1) + _faces(box, colored)
    counts, totals = np.bincount(groups), _face_counts(box, body)
    offsets_m = [np.bincount(groups, axis) for axis in box.local(colored)[::-1]]
    best, best_score = None, 0.0
    for group in np.flatnonzero(counts >= MIN_LABEL_POINTS).tolist():
        (team, face), count = divmod(group, ELSEWHERE + 1), int(counts[group])
        if face == ELSEWHERE or count < MIN_LABEL_SHARE * totals[face]:
            continue
        off_center = 0 if box.is_lying else offsets_m[face % 2][group] / count / OFF_CENTER_M
        score = min(count, AMPLE_LABEL_POINTS) * count / max(totals[face], count)
        if (score := score / (1 + off_center**2) ** 2) > best_score:
            best, best_score = Label(team, None if box.is_lying else _facing(box, face)), score
    return best


def hidden_chest(box: Box, body: Floats) -> float | None:
    """The heading of a standing robot that shows no label, if elimination gives it.

    The chest is one of the two wide faces. If one is in plain view and bare, it is the other.
    """
    if box.is_lying or abs(box.sides[0] - box.sides[1]) < MIN_WIDER_M:
        return None
    counts = _face_counts(box, body.compress(body[2] < SHOULDER_SHARE * box.height, axis=1))
    wide_faces = (0, 2) if box.sides[0] < box.sides[1] else (1, 3)
    chest, back = sorted(wide_faces, key=lambda face: float(counts[face]))
    if counts[back] < MIN_BACK_POINTS or counts[chest] > MAX_HIDDEN_SHARE * counts[back]:
        return None
    return _facing(box, chest)


def _facing(box: Box, face: int) -> float:
    return math.remainder(box.angle + face * math.pi / 2, math.tau)


def _face_counts(box: Box, body: Floats) -> Floats:
    some = thin(body, BODY_POINTS)
    counts = np.bincount(_faces(box, some), minlength=ELSEWHERE)
    return counts * max(len(body.T) / BODY_POINTS, 1.0)


def _faces(box: Box, points: Floats) -> Array:
    """(n,) the face in whose middle each point lies, seen from the box's centre."""
    along, across = box.local(points)
    x, y = np.abs(along) * (2 / box.sides[0]), np.abs(across) * (2 / box.sides[1])
    z = points[2] * (2 / box.height) - 1
    faces: Array = np.where(x > y, 2 * (along < 0), 1 + 2 * (across < 0))
    is_middle = (np.minimum(x, y) < MIDDLE) & (z > (-MIDDLE if box.is_lying else WAIST))
    faces[~(is_middle & (z < MIDDLE))] = ELSEWHERE
    if box.is_lying:
        faces[np.maximum(x, y) < np.minimum(z, MIDDLE)] = TOP
    return faces
