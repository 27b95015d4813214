"""What a model hides: of itself, from each direction; and of space, if it is closed."""

import numpy as np
from scipy import ndimage

from object_recognition.shapes.surface import Surface, frames_about
from vision_core.arrays import Array, Floats

VIEWS = 100
GRAZING = np.cos(np.radians(77))  # depth cameras see no surface more slanted than this
# A scan, most of which one camera can see, is expected much as it was taken; a solid from any side.
# These are shares of the surface, and of the largest view.
ONE_SIDED, SCAN_VIEW, SOLID_VIEW = 0.7, 0.95, 0.5


def likely_views(surface: Surface, cell: float) -> Array:
    """(views, n) bool: the points that a camera sees, from each direction that it may have."""
    turn = np.arange(VIEWS)
    z = 1 - (2 * turn + 1) / VIEWS
    around = np.sqrt(1 - z * z) * np.exp(1j * np.pi * (3 - np.sqrt(5)) * turn)
    directions = np.column_stack([around.real, around.imag, z])
    facing = directions @ surface.normals.T
    behind = np.array(
        [_behind_front(surface.points @ frame, 1.5 * cell) for frame in frames_about(directions)]
    )
    shown = (np.abs(facing) > GRAZING) & (behind * np.abs(facing) < 1)
    is_scan = shown.mean(axis=1).max() > ONE_SIDED
    if not is_scan:  # a point's outside is the one from which it is mostly seen
        sides = np.sign(facing) * shown
        shown &= sides * sides.sum(axis=0) > -0.2 * shown.sum(axis=0)
    shares = shown.mean(axis=1)
    likely: Array = shown[shares >= (SCAN_VIEW if is_scan else SOLID_VIEW) * shares.max()]
    return likely


def _behind_front(points: Floats, pixel: float) -> Floats:
    """How many pixels each point lies behind the foremost in a depth buffer that looks along z."""
    x, y, depth = (points - points.min(axis=0)).T / pixel
    place = y.astype(int) * int(x.max() + 1) + x.astype(int)
    front = np.full(place.max() + 1, np.inf)
    np.minimum.at(front, place, depth)
    behind: Floats = depth - front[place]
    return behind


class Interior:
    """The cubes that lie well inside a closed surface. An open one has none."""

    def __init__(self, points: Floats, cell: float) -> None:
        self._cell, self._low = cell, points.min(axis=0) - 2.5 * cell
        cubes = ((points - self._low) / cell).astype(int)
        shell = np.zeros(cubes.max(axis=0) + 3, bool)
        shell[tuple(cubes.T)] = True
        hollows, _ = ndimage.label(~ndimage.maximum_filter(shell, 3))
        self._is_inside = (hollows > 0) & (hollows != hollows[0, 0, 0])

    def holds(self, points: Floats) -> Array:
        cubes = ((points - self._low) / self._cell).astype(int)
        places = np.ravel_multi_index(tuple(cubes.T), self._is_inside.shape, mode="clip")
        inside: Array = self._is_inside.take(places)
        return inside
