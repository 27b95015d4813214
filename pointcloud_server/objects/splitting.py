"""Robots that touch form one cluster. This divides it into bodies."""

import math
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from pointcloud_server.objects.boxes import Box, fit_box, robots_needed
from pointcloud_server.objects.cuts import best_cut
from pointcloud_server.objects.settings import ObjectSettings
from vision_core.arrays import Floats

MIN_BODY_POINTS = 40
MAX_CUTS = 12  # in one cloud, which bounds its cost
MAX_TAIL_M = 0.1
TAIL_SHARE = 0.015  # of a cluster's points, on each side
SEAM_M = 0.02  # a point this near to a cut may belong to either side
SETTLE_REACH_M = 0.025  # a box regains its seam, but not the flying pixels beyond
FLUSH_M, FLUSH_RAD = 0.025, math.radians(10)


class Body(NamedTuple):
    """A box, and the (3, n) points that it was fitted to."""

    box: Box
    points: Floats


def split(clusters: list[Floats], settings: ObjectSettings) -> list[list[Body]]:
    """The bodies in each cluster of (3, n) points, none larger than a robot.

    Small clusters are cut first, so that clutter is what goes without when the cuts run out.
    """
    groups, cuts_left = [], MAX_CUTS
    wholes = [_body(cluster, settings) for cluster in clusters]
    for whole in sorted(wholes, key=lambda body: math.prod(body.box.sides)):
        if not whole.box.is_too_large(settings):
            groups.append([whole])
            continue
        waiting = [whole]
        bodies: list[Body] = []
        while waiting and cuts_left:
            cuts_left -= 1
            for part in _halves(waiting.pop(), settings):
                (waiting if part.box.is_too_large(settings) else bodies).append(part)
        if bodies and not waiting:
            bodies = _rejoin(bodies, settings) if len(bodies) > 2 else bodies
            groups.append(_settle(whole.points, bodies, settings))
    return groups


def _body(points: Floats, settings: ObjectSettings, angle: float | None = None) -> Body:
    box = fit_box(points, angle)
    tailless = replace(box, sides=(box.sides[0] - MAX_TAIL_M, box.sides[1] - MAX_TAIL_M))
    # A tail of flying pixels must not get one robot cut in two.
    if box.is_too_large(settings) and not tailless.is_too_large(settings):
        trimmed = replace(fit_box(points, box.angle, TAIL_SHARE), height=box.height)
        box = box if trimmed.is_too_large(settings) else trimmed
    return Body(box, points)


def _halves(body: Body, settings: ObjectSettings) -> list[Body]:
    box, points = body
    # In the box's own frame, the directions that are tried include those of its plainest faces.
    distances = best_cut(np.vstack([box.local(points), points[2]]), settings)
    if distances is None:
        return []
    parts = _parts(points, distances, settings)
    if len(parts) == 2 and all(_is_slice(part.box, box) for part in parts):
        # Robots of one build stand flush, so no notch shows the seam. They share the length.
        count = int(robots_needed(np.array(box.sides), np.array(box.height), settings))
        axis = int(np.argmax(box.sides))
        seam = box.sides[axis] * (count // 2 / count - 0.5)
        return _parts(points, box.local(points)[axis] - seam, settings)
    return parts


def _is_slice(part: Box, whole: Box) -> bool:
    """Whether a part is square to the whole, and has its height and its shorter side."""
    quarters, askew = divmod(part.angle - whole.angle + math.pi / 4, math.pi / 2)
    shorter = int(np.argmin(whole.sides))
    return (
        abs(askew - math.pi / 4) < FLUSH_RAD
        and abs(part.height - whole.height) < FLUSH_M
        and abs(part.sides[(shorter + int(quarters)) % 2] - whole.sides[shorter]) < FLUSH_M
    )


def _parts(points: Floats, distances: Floats, settings: ObjectSettings) -> list[Body]:
    sides = (points.compress(sign * distances > SEAM_M, axis=1) for sign in (-1, 1))
    return [_body(side, settings) for side in sides if side.shape[1] >= MIN_BODY_POINTS]


def _rejoin(bodies: list[Body], settings: ObjectSettings) -> list[Body]:
    """The first cut through three robots may slice one of them, whose pieces still fit its size."""
    pairs = sorted(
        (math.dist(first.box.center, second.box.center), one, other)
        for (one, first), (other, second) in combinations(enumerate(bodies), 2)
    )
    kept = dict(enumerate(bodies))
    for distance, one, other in pairs:
        if one in kept and other in kept and distance < settings.robot_width_m[1]:
            both = _body(np.hstack([kept[one].points, kept[other].points]), settings)
            if not both.box.is_too_large(settings):
                kept[one] = both
                del kept[other]
    return list(kept.values())


def _settle(cluster: Floats, bodies: list[Body], settings: ObjectSettings) -> list[Body]:
    """Give each point, those on the seams too, to the nearest box, and fit the boxes again."""
    outside = np.array([body.box.outside_m(cluster) for body in bodies])
    owned = outside <= np.minimum(outside.min(axis=0), SETTLE_REACH_M)
    settled = []
    for body, is_own in zip(bodies, owned, strict=True):
        if np.count_nonzero(is_own) >= MIN_BODY_POINTS:
            grown = _body(cluster.compress(is_own, axis=1), settings, body.box.angle)
            settled.append(body if grown.box.is_too_large(settings) else grown)
    return settled
