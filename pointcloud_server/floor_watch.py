"""Notices a camera that has been knocked: its floor is no longer at z = 0."""

import numpy as np

from vision_core import FIELD_BOUNDS, Bounds, Camera
from vision_core.arrays import DepthMm
from vision_core.planes import find_floor

DEFAULT_TOLERANCE_MM = 15.0
SAMPLED_PIXELS = 1500
MAX_RANGE_M = 6.0
CHECK_PERIOD_S = 0.5
VOTES = 3  # this many checks in a row raise the alarm, and as many clear it


class FloorWatch:
    """Watches the floor within `bounds`. A slide along the floor, or a turn about z, does not show.

    `error_mm` is 0 while the floor is within the tolerance, and else how far off it is at most.
    A floor that is hidden, as by someone in front of the camera, changes nothing.
    """

    def __init__(
        self,
        camera: Camera,
        bounds: Bounds = FIELD_BOUNDS,
        tolerance_mm: float = DEFAULT_TOLERANCE_MM,
    ) -> None:
        self.error_mm = 0.0
        self._tolerance_mm, self._origin = tolerance_mm, camera.pose[:3, 3]
        self._dissent, self._checked = 0, -np.inf
        rays = camera.pixel_rays().reshape(-1, 3)
        pixels = np.arange(0, len(rays), 7)
        steps = rays[pixels] @ camera.pose[:3, :3].T
        depths = -self._origin[2] / np.where(steps[:, 2] < 0, steps[:, 2], np.nan)
        places = self._origin[:2] + steps[:, :2] * depths[:, None]
        is_inside = ((places >= bounds.low[:2]) & (places <= bounds.high[:2])).all(axis=1)
        (chosen,) = (is_inside & (depths > 0) & (depths < MAX_RANGE_M)).nonzero()
        chosen = np.random.default_rng(0).permutation(chosen)[:SAMPLED_PIXELS]
        self._pixels, self._steps_per_mm = pixels[chosen], steps[chosen] / 1000
        self._places = np.column_stack([places[chosen], np.zeros(len(chosen))])

    def measure_mm(self, depth_mm: DepthMm) -> float | None:
        """The floor's greatest distance from z = 0 within the bounds; None if it is not seen."""
        depths = depth_mm.ravel()[self._pixels]
        floor = find_floor((self._origin + self._steps_per_mm * depths[:, None])[depths > 0])
        return None if floor is None else 1000 * float(np.abs(floor.heights(self._places)).max())

    def see(self, depth_mm: DepthMm, now: float) -> None:
        """Give it every frame, with a steady clock's time. It looks at two a second."""
        if now - self._checked < CHECK_PERIOD_S:
            return
        self._checked = now
        if (error_mm := self.measure_mm(depth_mm)) is None:
            return
        is_off = error_mm > self._tolerance_mm
        self._dissent = self._dissent + 1 if is_off != bool(self.error_mm) else 0
        if self._dissent in (0, VOTES):
            self.error_mm, self._dissent = error_mm * is_off, 0
