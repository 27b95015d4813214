"""What a marker's tracker and a patch's have in common."""

from abc import ABC, abstractmethod

import numpy as np

from vision_core.arrays import Array, Floats


class Lost(Exception):
    """The message says why."""


class Tracker(ABC):
    """Follows one thing in one camera's images. `trouble` says why it is lost; else it is empty."""

    def __init__(self) -> None:
        self.trouble = ""

    def locate(self, pixels: Array) -> Floats:
        """x and y in the next RGB or grey image, or NaN twice. A pixel's centre is whole."""
        try:
            position, self.trouble = self._find(pixels), ""
        except Lost as lost:
            position, self.trouble = np.full(2, np.nan), str(lost)
        return position

    @abstractmethod
    def _find(self, pixels: Array) -> Floats: ...
