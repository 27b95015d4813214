"""Made-up prints and finishes. The same seed gives the same picture."""

from functools import lru_cache

import cv2
import numpy as np

from vision_core.arrays import Array, Bytes
from vision_core.colors import Color

LABEL_WIDTH_M = 0.2
_WORDS = ("green tea", "No. 7", "250 g", "fresh", "OATS", "best mix", "Kyoto", "since 1962", "RICE")


@lru_cache(maxsize=16)
def finish(color: Color, seed: int, side_px: int = 192) -> Bytes:
    """A colour mottled at all scales, like cast metal or chipboard, which stereo can match."""
    random = np.random.default_rng(seed)
    layers = (
        cv2.resize(random.standard_normal((cells, cells), np.float32), (side_px, side_px))
        for cells in (side_px // 2, side_px // 4, side_px // 9, side_px // 24)
    )
    return _read_only(np.multiply.outer(1 + 0.09 * sum(layers), color))


@lru_cache(maxsize=16)
def label(seed: int = 0) -> Bytes:
    """(350, 500, 3): the print on a packet."""
    random = np.random.default_rng(seed)
    picture = np.full((700, 1000, 3), random.integers(190, 250, 3), np.uint8)
    for number in range(70):
        ink = random.integers(0, 230, 3).tolist()
        x, y = random.integers((0, 30), (1000, 700)).tolist()
        size = round(random.uniform(0.3, 1) * (130 - 1.5 * number))
        if number % 3 == 0:
            cv2.circle(picture, (x, y), size // 2, ink, -1)
        elif number % 3 == 1:
            cv2.fillPoly(picture, [np.add((x, y), random.integers(-size, size, (4, 2)))], ink)
        else:
            word = _WORDS[random.integers(len(_WORDS))]
            cv2.putText(picture, word, (x - 80, y), cv2.FONT_HERSHEY_DUPLEX, 1 + size / 60, ink, 4)
    return _read_only(cv2.resize(picture, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA))


def _read_only(levels: Array) -> Bytes:
    pixels: Bytes = levels.clip(0, 255).astype(np.uint8)
    pixels.flags.writeable = False
    return pixels
