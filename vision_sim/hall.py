"""What never moves: the hall's floor, walls and ceiling, and the field with its lines."""

import numpy as np

from vision_core.arrays import Array, Floats
from vision_core.field import CENTER_CIRCLE_RADIUS_M, FIELD_LENGTH_M, FIELD_WIDTH_M

HALL_LOW, HALL_HIGH = np.array([-4.5, -3.5, 0.0]), np.array([4.5, 3.5, 3.0])
CARPET_MARGIN_M = 0.3
LINE_WIDTH_M = 0.03

_SURFACE_COLORS = np.array([(200, 196, 186), (178, 174, 166), (112, 104, 96)], np.uint8)  # by axis
_CARPET, _LINE = (38, 122, 58), (240, 240, 240)


def render_hall(origin: Floats, directions: Floats) -> tuple[Floats, Array]:
    """(n,) `t` and (n, 3) colours for (3, n) rays from a point inside the hall."""
    ahead = np.where(directions > 0, HALL_HIGH[:, None], HALL_LOW[:, None])
    with np.errstate(divide="ignore", invalid="ignore"):
        to_planes = np.nan_to_num(np.abs((ahead - origin[:, None]) / directions), nan=np.inf)
        t, axis = to_planes.min(axis=0), to_planes.argmin(axis=0)
        x, y = np.abs(origin[:2, None] + t * directions[:2])
    colors = _SURFACE_COLORS[axis]
    is_floor = (axis == 2) & (directions[2] < 0)
    beyond_edge = np.maximum(x - FIELD_LENGTH_M / 2, y - FIELD_WIDTH_M / 2)
    from_circle = np.abs(np.hypot(x, y) - CENTER_CIRCLE_RADIUS_M)
    from_line = np.minimum.reduce([np.abs(beyond_edge), from_circle, np.maximum(x, beyond_edge)])
    colors[is_floor & (beyond_edge < CARPET_MARGIN_M)] = _CARPET
    colors[is_floor & (from_line < LINE_WIDTH_M / 2)] = _LINE
    return t, colors
