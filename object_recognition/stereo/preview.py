"""A quick look at a pair: its range of disparities, its exposure, and whether its rows agree."""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from object_recognition.pictures import at_most, corners, even_contrast, follow
from object_recognition.stereo.semiglobal import confirmed_disparity
from vision_core import InputError
from vision_core.arrays import Array, Floats
from vision_core.frames import to_gray

COARSE_PIXELS = 50_000
REACH = 0.6  # of the width, to either side
COARSE_SPECKLE_SHARE = 1.5e-3
# The range is widened, most on the near side, for things too thin to show in the small pictures.
MARGIN_COARSE_PX, FAR_MARGIN_SHARE, NEAR_MARGIN_SHARE = 1.5, 0.03, 0.2
PROBES, PROBE_PX, PROBE_CORRELATION = 400, 11, 0.8
MIN_PROBES, MIN_PROBE_SHARE = 12, 0.15
ROW_TOLERANCE_PX = 0.25


class NoMatchError(InputError):
    """The pictures have too little in common. In a live stream that may pass."""


@dataclass(frozen=True)
class Preview:
    """low, high: the disparities to search.
    coarse: (m,) rough disparities, taken evenly from all over the picture.
    right: the right picture with the left one's exposure.
    places, shifts: (n, 2) pixels of the left picture, and by how much they exceed their partners.
    """

    low: int
    high: int
    coarse: Floats
    right: Array
    places: Floats
    shifts: Floats

    @property
    def row_error_px(self) -> float:
        return float(np.median(np.abs(self.shifts[:, 1])))

    def levelled_right(self) -> Array:
        """`right`, with what a slightly wrong rectification leaves between the rows taken out."""
        if self.row_error_px < ROW_TOLERANCE_PX:
            return self.right
        terms = np.column_stack([self.places[:, 0] - self.shifts[:, 0], self.places[:, 1]])
        terms = np.pad(terms, ((0, 0), (0, 1)), constant_values=1)
        errors = self.shifts[:, 1]
        fit = np.array([0, 0, np.median(errors)])
        for _ in range(3):
            misses = np.abs(terms @ fit - errors)
            near = misses <= 3 * np.median(misses)
            fit = np.linalg.lstsq(terms[near], errors[near], rcond=None)[0]
        old_from_new = np.array([(1, 0, 0), (0, 1, 0) - fit])
        return cv2.warpAffine(
            self.right, old_from_new, self.right.shape[1::-1],
            flags=cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP, borderMode=cv2.BORDER_REPLICATE,
        )  # fmt: skip


def preview_pair(left: Array, right: Array) -> Preview:
    """Match small copies over nearly the whole width, then check the result at full size."""
    small_left, small_from_full = at_most(left, COARSE_PIXELS)
    small_right, _ = at_most(right, COARSE_PIXELS)
    scale, reach = small_from_full[0, 0], round(REACH * small_left.shape[1])
    even_left, even_right = (
        even_contrast(to_gray(small), 3) for small in (small_left, small_right)
    )
    coarse = confirmed_disparity(even_left, even_right, -reach, reach, COARSE_SPECKLE_SHARE)
    guess = cv2.resize(coarse / scale, left.shape[1::-1], interpolation=cv2.INTER_NEAREST)
    places, shifts = _probe(to_gray(left), to_gray(right), guess)

    low, high = _supported_range(coarse, shifts[:, 0] * scale)
    rows, columns = ((coarse >= low) & (coarse <= high)).nonzero()
    partners = np.rint(columns - coarse[rows, columns]).astype(int).clip(0, coarse.shape[1] - 1)
    exposed = _exposed(right, small_right[rows, partners], small_left[rows, columns])
    return Preview(
        math.floor((low - MARGIN_COARSE_PX - FAR_MARGIN_SHARE * (high - low)) / scale),
        math.ceil((high + MARGIN_COARSE_PX + NEAR_MARGIN_SHARE * (high - low)) / scale),
        coarse[rows, columns] / scale, exposed, places, shifts,
    )  # fmt: skip


def _probe(left: Array, right: Array, guess: Floats) -> tuple[Floats, Floats]:
    """The corners of `left` that are found in `right` near their guessed disparity."""
    places = corners(left, PROBES)
    tried = len(places)
    disparity = guess[tuple(places.astype(int).T[::-1])]
    places, disparity = places[np.isfinite(disparity)], disparity[np.isfinite(disparity)]
    even = even_contrast(left, 5), even_contrast(right, 5)
    ends, alike = follow(*even, places, places - np.outer(disparity, (1, 0)), PROBE_PX)
    found = alike > PROBE_CORRELATION
    if found.sum() < max(MIN_PROBES, MIN_PROBE_SHARE * tried):
        raise NoMatchError(
            f"only {found.sum()} of {tried} details of the left picture are on the same row of "
            "the right one; the pair must show one textured scene, and be rectified or calibrated"
        )
    return places[found], (places - ends)[found]


def _supported_range(coarse: Floats, probed: Floats) -> tuple[float, float]:
    """The span of the coarse disparities, less those far from any that a probe confirmed."""
    values = coarse[np.isfinite(coarse)]
    low, high = np.quantile(probed, (0.02, 0.98))
    slack = max(high - low, 0.05 * coarse.shape[1])
    values = values[(values >= min(low - slack, 0)) & (values <= high + 2 * slack)]
    return float(values.min(initial=low)), float(values.max(initial=high))


def _exposed(picture: Array, own: Array, wanted: Array) -> Array:
    """`picture` through the curves that give its samples `own` the histograms of `wanted`."""
    if not len(own):
        return picture
    shares, levels = np.linspace(0, 1, 17), np.arange(256)
    knots = (np.quantile(each.reshape(len(each), -1), shares, axis=0).T for each in (own, wanted))
    curves = [
        levels + np.interp(levels, before, after - before)
        for before, after in zip(*knots, strict=True)
    ]
    table = np.rint(np.stack(curves, axis=-1)).clip(0, 255).astype(np.uint8)
    return cv2.LUT(picture, table[None])
