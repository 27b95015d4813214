"""The colours that tell servers and teams apart."""

import numpy as np

from pointcloud_server.objects import FieldObject
from vision_core import InputError
from vision_core.colors import Color, parse_color

# By server id, from 0. The first four after it stay apart for the colour-blind too.
SERVER_COLORS = np.array(
    [
        (150, 150, 150), (230, 30, 40), (0, 110, 230), (255, 190, 0), (20, 20, 20),
        (190, 60, 210), (0, 190, 190), (140, 80, 20), (255, 130, 170), (110, 180, 0),
    ],
    np.uint8,
)  # fmt: skip
_BALL, _UNKNOWN = (255, 110, 0), (110, 110, 110)


def object_color(thing: FieldObject) -> Color:
    """A team that is named after a colour is drawn in it."""
    if thing.kind == "ball":
        return _BALL
    try:
        return parse_color(thing.team or "")
    except InputError:
        return _UNKNOWN
