"""The disparity of a rectified pair, with no settings that depend on the scene."""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from object_recognition.pictures import at_most
from object_recognition.stereo.filling import complete
from object_recognition.stereo.preview import Preview, preview_pair
from object_recognition.stereo.semiglobal import confirmed_disparity
from vision_core import InputError
from vision_core.arrays import Array, Floats
from vision_core.frames import to_gray

WORKING_PIXELS = 2_500_000  # larger pairs are matched at this size
MIN_SIDE_PX, MAX_ASPECT = 32, 20
MAX_DISPARITY_PX = 2000  # OpenCV keeps sixteenths in an int16
SPECKLE_SHARE = 2e-4
STILL_PX = 0.3  # a smaller disparity cannot be told from none
MAX_ROW_ERROR_SHARE = 0.008  # of the picture's mean side


@dataclass(frozen=True, eq=False)
class Disparity:
    """pixels: (h, w) float32, the left picture's x less the right one's; NaN for no answer.
    searched_px: the lowest and highest disparity that was tried.
    row_error_px: the median distance between the rows of matching details, as they arrived.
    """

    pixels: Floats
    searched_px: tuple[float, float]
    row_error_px: float

    @property
    def answered(self) -> float:
        """The share of the pixels that have a disparity."""
        return float(np.isfinite(self.pixels).mean())


def match_pair(
    left: Array, right: Array, *, fill: bool = True, at_infinity_px: float = 0.0
) -> Disparity:
    """Match two rectified uint8 pictures, RGB or grey.

    fill: also answer where only the left camera sees, from the neighbours.
    at_infinity_px: the disparity of the horizon, if the principal points differ.
    """
    check_sizes(left, right)
    if left.ndim != right.ndim:
        left, right = to_gray(left), to_gray(right)
    size = left.shape[1::-1]
    left, working_from_full = at_most(left, WORKING_PIXELS)
    right, _ = at_most(right, WORKING_PIXELS)
    scale = float(working_from_full[0, 0])

    preview = preview_pair(left, right)
    _check_geometry(preview, at_infinity_px * scale, math.sqrt(left.shape[0] * left.shape[1]))
    low, high = np.clip((preview.low, preview.high), -MAX_DISPARITY_PX, MAX_DISPARITY_PX).tolist()
    pixels = confirmed_disparity(left, preview.levelled_right(), low, high, SPECKLE_SHARE)
    if fill:
        pixels = complete(pixels, left)
    full: Array = cv2.resize(pixels / scale, size, interpolation=cv2.INTER_NEAREST_EXACT)
    return Disparity(full, (low / scale, high / scale), preview.row_error_px / scale)


def check_sizes(left: Array, right: Array) -> None:
    (height, width), (right_height, right_width) = left.shape[:2], right.shape[:2]
    if (height, width) != (right_height, right_width):
        raise InputError(
            f"the sizes are unequal: the left picture is {width}x{height} and the right one "
            f"{right_width}x{right_height}; take both at the same resolution"
        )
    if min(width, height) < max(MIN_SIDE_PX, max(width, height) / MAX_ASPECT):
        raise InputError(
            f"pictures of {width}x{height} are too small or narrow to match; each side needs "
            f"{MIN_SIDE_PX} pixels, and 1/{MAX_ASPECT} of the other"
        )


def _check_geometry(preview: Preview, at_infinity_px: float, side_px: float) -> None:
    if preview.row_error_px > max(1.0, MAX_ROW_ERROR_SHARE * side_px):
        raise InputError(
            f"the pair is not rectified: matching details lie {preview.row_error_px:.1f} rows "
            "apart; calibrate the two cameras together, and give their files"
        )
    parallax = preview.shifts[:, 0] - at_infinity_px
    before, beyond = np.mean(parallax > STILL_PX), np.mean(parallax < -STILL_PX)
    if before + beyond < 0.02:
        raise InputError(
            "the pair has no baseline: nothing shifts from one picture to the other; "
            "give the pictures of two cameras that stand side by side"
        )
    if beyond > 10 * before and np.mean(preview.coarse > at_infinity_px + 1) < 0.1:
        raise InputError(
            "left and right are swapped: things lie farther to the right in the second picture; "
            "give the left camera's picture first"
        )
