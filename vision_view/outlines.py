"""The field's markings and the objects' markers as (n, 2, 3) line segments in the field frame."""

import numpy as np

from pointcloud_server.objects import FieldObject
from vision_core.arrays import Floats
from vision_core.field import CENTER_CIRCLE_RADIUS_M, FIELD_LENGTH_M, FIELD_WIDTH_M

_LIFT_M = 0.003  # above the carpet, so that the two do not flicker through each other
_RADIUS_M = {"ball": 0.07, "standing": 0.15, "fallen": 0.22}
_ARROW_M = np.array([[(0.15, 0), (0.32, 0)], [(0.32, 0), (0.26, 0.04)], [(0.32, 0), (0.26, -0.04)]])


def field_lines() -> Floats:
    x, y = FIELD_LENGTH_M / 2, FIELD_WIDTH_M / 2
    border = _loop(np.array([(x, y), (-x, y), (-x, -y), (x, -y)]))
    return _on_floor(np.concatenate([border, [[(0, -y), (0, y)]], _circle(CENTER_CIRCLE_RADIUS_M)]))


def marker(thing: FieldObject) -> Floats:
    """A ring on the floor round it, with an arrow where its heading is known."""
    shape = "ball" if thing.kind == "ball" else "fallen" if thing.fallen else "standing"
    segments = _circle(_RADIUS_M[shape])
    if thing.heading is not None:
        cos, sin = np.cos(thing.heading), np.sin(thing.heading)
        segments = np.concatenate([segments, _ARROW_M @ np.array([[cos, sin], [-sin, cos]])])
    return _on_floor(segments + thing.position[:2], 2 * _LIFT_M)


def _circle(radius_m: float) -> Floats:
    angles = np.linspace(0, 2 * np.pi, 32, endpoint=False)
    return _loop(radius_m * np.column_stack([np.cos(angles), np.sin(angles)]))


def _loop(corners: Floats) -> Floats:
    return np.stack([corners, np.roll(corners, -1, axis=0)], axis=1)


def _on_floor(segments: Floats, height_m: float = _LIFT_M) -> Floats:
    return np.pad(segments, ((0, 0), (0, 0), (0, 1)), constant_values=height_m).astype(np.float32)
