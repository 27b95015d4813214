"""Finds an LED in frames that were taken as it blinked: unlit, lit, unlit, ..., unlit.

A pixel belongs to the LED only if it is brighter in every lit frame than in both frames around it.
Nothing that moves or blinks to a beat of its own keeps that up.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import cv2
import numpy as np

from vision_core import InputError
from vision_core.arrays import Array, Floats
from vision_core.frames import to_gray

MIN_CONTRAST = 20.0  # grey levels
MIN_CONTRAST_SIGMAS = 6.0
MAX_SPOT = 0.06  # across, as a share of the image's width; what is wider is light cast on something
MAX_ELONGATION = 1.8  # an LED is round, and its reflection in a floor is drawn out
MAX_RIVAL = 0.8  # a second spot with this share of the light leaves the choice open
MIN_SHARE_OF_BRIGHTEST = 0.5
GAIN_COLUMNS = 48
CENTROID_STEPS = 8


class Spot(NamedTuple):
    """A pixel's centre is at whole (u, v). `contrast` is the peak, in grey levels."""

    u: float
    v: float
    contrast: float


def find_led(frames: Sequence[Array]) -> Spot | None:
    """The LED in 3, 5, 7 or more grey or RGB frames, or None if it is not clearly there.

    Of an LED and its reflection, the LED is the brighter and rounder.
    """
    if len(frames) < 3 or len(frames) % 2 == 0 or len({frame.shape for frame in frames}) > 1:
        raise InputError(
            f"{len(frames)} frames are no blinks; give frames of one size that begin and end "
            "unlit, with every second one lit"
        )
    stack = np.array([to_gray(frame) for frame in frames], dtype=np.float32)
    lit = stack[1::2]
    before, after = _lit_like(stack[:-1:2], lit), _lit_like(stack[2::2], lit)
    evidence = (lit - np.maximum(before, after)).min(axis=0)
    if evidence.max() < MIN_CONTRAST:
        return None
    noise = 1.05 * float(np.median(np.abs(before[0] - after[0])[::4, ::4]))
    width = int(MAX_SPOT * evidence.shape[1]) | 1
    kernel = np.ones((width, width), np.uint8)
    sharp = cv2.morphologyEx(np.maximum(evidence, 0), cv2.MORPH_TOPHAT, kernel)
    mask = (sharp > max(MIN_CONTRAST, MIN_CONTRAST_SIGMAS * noise)).astype(np.uint8)
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(mask)
    squares = np.bincount(labels[mask > 0], np.square(sharp[mask > 0]), minlength=len(boxes))
    roundness = boxes[:, 2:4].min(axis=1) / np.maximum(boxes[:, 2:4].max(axis=1), 1)
    light = np.append(np.sqrt(squares * roundness), 0)
    rival, best = np.argsort(light)[-2:]
    if light[rival] >= MAX_RIVAL * light[best] or boxes[best, 2:4].max() > width:
        return None
    return _center(lit, before, after, boxes[best, :4])


def without_reflections(spots: Mapping[str, Spot]) -> dict[str, Spot]:
    """Of the LEDs of one stop: one that is far dimmer than another is hidden, or outside the
    image, and what was found is its reflection.
    """
    least = MIN_SHARE_OF_BRIGHTEST * max((spot.contrast for spot in spots.values()), default=0)
    return {name: spot for name, spot in spots.items() if spot.contrast >= least}


def _lit_like(frames: Floats, models: Floats) -> Floats:
    """With the lamps as bright as in `models`: row by row, as a rolling shutter makes bands."""
    sample = np.s_[:, :, :: max(frames.shape[2] // GAIN_COLUMNS, 1)]
    ratios = np.sort((models[sample] + 1) / (frames[sample] + 1), axis=2)
    return frames * ratios[:, :, ratios.shape[2] // 2, None]


def _center(lit: Floats, before: Floats, after: Floats, box: Array) -> Spot | None:
    """The centroid under a Gaussian window that follows it, which no threshold then biases."""
    corner, size = box[:2], box[2:]
    if (corner == 0).any() or (corner + size == lit.shape[:0:-1]).any():
        return None  # cut by the image's edge
    margin = max(size.max() // 2, 3)
    low = np.maximum(corner - margin, 0)
    high = np.minimum(corner + size + margin, lit.shape[:0:-1])
    window = np.s_[:, low[1] : high[1], low[0] : high[0]]
    rise = np.median(lit[window] - (before[window] + after[window]) / 2, axis=0)
    grid = np.mgrid[window[1:]][::-1].reshape(2, -1)

    core = rise.ravel() > rise.max() / 4
    spread = np.cov(grid[:, core], aweights=rise.ravel()[core], bias=True) + np.eye(2) / 12
    narrow, wide = np.sqrt(np.linalg.eigvalsh(spread))
    if wide > MAX_ELONGATION * max(narrow, 0.5):
        return None
    center, sigma = corner + (size - 1) / 2, max(1.5 * wide, 1.2)
    for _ in range(CENTROID_STEPS):
        weights = rise.ravel() * np.exp(-np.square(grid.T - center).sum(axis=1) / (2 * sigma**2))
        if weights.sum() <= 0:
            return None
        center = grid @ weights / weights.sum()
    return Spot(float(center[0]), float(center[1]), float(rise.max()))
