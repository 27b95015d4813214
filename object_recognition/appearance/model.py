"""A picture of an object's face, prepared for finding it."""

import math
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

import cv2
import numpy as np

from object_recognition.appearance.features import Features
from object_recognition.pictures import at_most
from vision_core import InputError, load_color
from vision_core.arrays import Array, Floats
from vision_core.errors import naming
from vision_core.files import PathLike
from vision_core.frames import to_gray

FRONT_PIXELS, FRONT_FEATURES = 600_000, 3000
SMALL_PIXELS = 60_000  # a far object shows only the coarse features, which may not be the strongest
SLANT_PIXELS, SLANT_FEATURES = 160_000, 600
MIN_FEATURES = 12
# SIFT bears about 45° of slant. Beyond it the model is squeezed as in ASIFT (Morel and Yu):
# each squeeze, with the number of directions in which it is applied.
SLANTS = ((2.0, 5), (3.6, 8))
WIDTH_RANGE_M = (1e-3, 30.0)


class PictureModel:
    """picture: uint8 RGB or grey, taken square on and cut to the object.
    width_m: the real width of what the picture shows. Without it there is no pose.

    The object's frame is at the picture's centre: x to the right, y down, z into the object.
    """

    def __init__(self, picture: Array, name: str = "model", width_m: float | None = None) -> None:
        if width_m is not None and not WIDTH_RANGE_M[0] <= width_m <= WIDTH_RANGE_M[1]:
            raise InputError(
                f"a width of {width_m:g} is not between {WIDTH_RANGE_M[0]:g} and "
                f"{WIDTH_RANGE_M[1]:g}; give it in metres, not millimetres"
            )
        self.picture, self.name, self.width_m = to_gray(picture), name, width_m
        self._front = Features.of(*at_most(self.picture, FRONT_PIXELS), FRONT_FEATURES)
        if (count := len(set(self._front.places))) < MIN_FEATURES:
            raise InputError(
                f"the model has no texture to be found by: {count} features, of at least "
                f"{MIN_FEATURES}; take a sharper, closer picture of a printed side, "
                "or find a plain object by its shape with `rtvision match`"
            )

    @property
    def corners(self) -> Floats:
        """(4, 2): the picture's outer corners, clockwise from the top left."""
        height, width = self.picture.shape
        return np.subtract([(0, 0), (width, 0), (width, height), (0, height)], 0.5)

    def edges(self, count: int) -> Floats:
        """(4, count, 2): pixels along each edge, from its corner on."""
        ends = self.corners, np.roll(self.corners, -1, axis=0)
        return np.linspace(*ends, count, endpoint=False, axis=1)

    def on_object(self, pixels: Floats) -> Floats:
        """(n, 3) metres in the object's frame, of (n, 2) pixels of the picture."""
        if self.width_m is None:
            raise InputError(f"{self.name}: its real width is not known; give it in metres")
        flat = (pixels - self.corners.mean(axis=0)) * self.width_m / self.picture.shape[1]
        return np.pad(flat, ((0, 0), (0, 1)))

    def views(self) -> Iterator[Features]:
        """Its features from the front, then from afar and aside, which are made on demand."""
        yield self._front
        yield from self._other_views

    @cached_property
    def _other_views(self) -> list[Features]:
        views = [Features.of(*at_most(self.picture, SMALL_PIXELS), SLANT_FEATURES)]
        small, small_from_picture = at_most(self.picture, SLANT_PIXELS)
        for squeeze, directions in SLANTS:
            for turn in range(directions):
                copy, copy_from_small, mask = _slanted(small, squeeze, 180 * turn / directions)
                copy_from_picture = copy_from_small @ small_from_picture
                views.append(Features.of(copy, copy_from_picture, SLANT_FEATURES, mask))
        return views


def load_picture_model(path: PathLike, width_m: float | None = None) -> PictureModel:
    """The model in an image file, named after the file."""
    picture = load_color(path)
    with naming(path):
        return PictureModel(picture, Path(path).stem, width_m)


def _slanted(picture: Array, squeeze: float, turn_deg: float) -> tuple[Array, Floats, Array]:
    """The picture turned and then narrowed; the 3x3 that does so; and where it shows the model."""
    height, width = picture.shape
    turn = np.vstack([cv2.getRotationMatrix2D((0, 0), turn_deg, 1), (0, 0, 1)])
    reach = np.array([(0, 0), (width, 0), (width, height), (0, height)]) @ turn[:2, :2].T
    turn[:2, 2] = -reach.min(axis=0)
    wide, high = (math.ceil(side) for side in np.ptp(reach, axis=0))
    narrow = math.ceil(wide / squeeze)
    narrowing = np.array([(narrow / wide, 0, (narrow / wide - 1) / 2), (0, 1, 0), (0, 0, 1)])
    turned = cv2.warpAffine(picture, turn[:2], (wide, high), borderMode=cv2.BORDER_REPLICATE)
    copy = cv2.resize(turned, (narrow, high), interpolation=cv2.INTER_AREA)
    both = narrowing @ turn
    return copy, both, cv2.warpAffine(np.ones_like(picture), both[:2], (narrow, high))
