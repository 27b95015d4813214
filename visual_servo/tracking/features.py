"""All the trackers of a frame, as one vector of features."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from vision_core import InputError
from vision_core.arrays import Array, Floats
from vision_core.colors import Color
from visual_servo.tracking.marker import MarkerTracker
from visual_servo.tracking.patch import PatchTracker
from visual_servo.tracking.tracker import Tracker

MAX_PICKED = 128


class FeatureSet:
    """Every marker, or every picked patch, in every image of a frame.

    Features are laid out marker by marker, and within a marker image by image: xl, yl, xr, yr.
    """

    def __init__(self, colors: Sequence[Color], patch_size_px: int = 31) -> None:
        for color in colors:
            MarkerTracker(color)  # refuses a colour now, not at the first frame
        self._colors, self._patch_size_px = colors, patch_size_px
        self.pick(())

    def pick(self, points: ArrayLike) -> None:
        """Follow the patches that are at these features in the next frame; none, the colours."""
        self._points, self._sizes, self.trouble = np.ravel(points), [(0, 0)], ""
        self._trackers: list[list[Tracker]] = []

    def locate(self, images: Sequence[Array]) -> Floats:
        """The features, with NaN for each that is lost. `trouble` then says why."""
        if not images:
            raise InputError("the frame has no colour or grey image; use an ordinary camera")
        if (sizes := [pixels.shape[:2] for pixels in images]) != self._sizes:
            self._sizes = sizes
            try:
                self._trackers = self._make_trackers(images)
            except InputError as error:
                self._trackers, self.trouble = [], str(error)
        if not self._trackers:
            return np.full(len(self._points), np.nan)
        features = [
            each.locate(pixels)
            for row in self._trackers
            for each, pixels in zip(row, images, strict=True)
        ]
        self.trouble = "; ".join(
            f"marker {marker} is lost in image {image}: {tracker.trouble}"
            for marker, row in enumerate(self._trackers, start=1)
            for image, tracker in enumerate(row, start=1)
            if tracker.trouble
        )
        return np.concatenate(features)

    def _make_trackers(self, images: Sequence[Array]) -> list[list[Tracker]]:
        if not len(self._points):
            return [[MarkerTracker(color) for _ in images] for color in self._colors]
        if len(self._points) % (2 * len(images)) or len(self._points) > MAX_PICKED:
            raise InputError(
                f"{len(self._points)} numbers are picked; give x and y in each of the "
                f"{len(images)} images, and {MAX_PICKED} numbers at most"
            )
        return [
            [PatchTracker(*each, self._patch_size_px) for each in zip(images, row, strict=True)]
            for row in self._points.reshape(-1, len(images), 2)
        ]
