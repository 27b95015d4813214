"""The space through which a depth camera saw, in which no object can be."""

import numpy as np

from vision_core.arrays import Array, Floats

PIXELS = 160  # across the view
SAME_SURFACE = 0.1  # of the range
MAX_HIDDEN = 0.1


def is_camera_frame(points: Floats) -> bool:
    """Whether a cloud lies ahead of the origin along z, as a camera's own does."""
    ahead = points[:, 2] / (np.linalg.norm(points, axis=1) + 1e-12)
    return bool(np.quantile(ahead, 0.02) > 0.4)


class FreeSpace:
    """A depth buffer of a cloud that is in its camera's frame."""

    def __init__(self, points: Floats) -> None:
        points = points[points[:, 2] > 0]
        low, high = np.quantile(points[:, :2] / points[:, 2:], (0.001, 0.999), axis=0)
        self._pixel = max((high - low).max() / PIXELS, 1e-9)
        self._low = low - self._pixel
        places, front = self._places(points), np.full((PIXELS + 3) ** 2, np.inf)
        np.minimum.at(front, places, points[:, 2])
        self._is_one_view = np.mean(points[:, 2] > (1 + SAME_SURFACE) * front[places]) < MAX_HIDDEN
        self._front = np.where(np.isfinite(front), front, 0)

    @classmethod
    def of(cls, points: Floats) -> "FreeSpace | None":
        """None unless a camera at the origin can have taken the cloud."""
        space = cls(points) if is_camera_frame(points) else None
        return space if space and space._is_one_view else None

    def holds(self, points: Floats, margin: float) -> Array:
        """Which points lie more than `margin` before what the camera saw."""
        before: Array = (points[:, 2] > 0) & (
            points[:, 2] + margin < self._front[self._places(points)]
        )
        return before

    def _places(self, points: Floats) -> Array:
        rays = points[:, :2] / points[:, 2:].clip(1e-9)
        columns, rows = ((rays - self._low) / self._pixel).clip(0, PIXELS + 2).astype(int).T
        places: Array = rows * (PIXELS + 3) + columns
        return places
