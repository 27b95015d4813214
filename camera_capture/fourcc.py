"""The packed YUV formats of Img::ColorFormat, as fourcc.org lays them out, to RGB."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import cv2
import numpy as np

from vision_core.arrays import Array, Floats


def _rgb_from_yuv(red: float, blue: float) -> Floats:
    """The 3x4 map from video-range YUV, for the given weights of red and blue in the luma."""
    green = 1 - red - blue
    from_u, from_v = 2 * (1 - blue), 2 * (1 - red)
    matrix = np.array(
        [[1, 0, from_v], [1, -from_u * blue / green, -from_v * red / green], [1, from_u, 0]]
    ) * (255 / np.array([219, 224, 224]))
    return np.column_stack([matrix, -matrix @ (16, 128, 128)])


_BT601, _BT709 = _rgb_from_yuv(0.299, 0.114), _rgb_from_yuv(0.2126, 0.0722)


def _bytes_as_they_are(rows: Array) -> Array:
    return rows


def _without_transparency(samples: str) -> Callable[[Array], Array]:
    mask = np.array([0xFE if sample == "Y" else 0xFF for sample in samples], np.uint8)
    return lambda rows: rows.reshape(len(rows), -1, len(mask)) & mask


def _cljr_samples(rows: Array) -> Array:
    """A big-endian word holds four lumas of 5 bits, the last first, then U and V of 6."""
    words = rows.view(">u4")[..., None]
    lumas = (words >> np.array([12, 17, 22, 27], np.uint32) & 31) * 33 >> 2
    chromas = (words >> np.array([6, 0], np.uint32) & 63) << 2
    return np.concatenate([lumas, chromas], axis=-1).astype(np.uint8)


def _v210_samples(rows: Array) -> Array:
    """A little-endian word holds three samples of 10 bits, of which we keep the upper 8."""
    samples: Array = rows.view("<u4")[..., None] >> np.array([2, 12, 22], np.uint32)
    return samples.astype(np.uint8)


@dataclass(frozen=True)
class Packing:
    """A row is made of groups of `pixels` pixels, and is padded to whole `row_unit` (pixels,
    bytes), which by default is one group. `unpack` turns rows into a byte for each of `samples`.
    """

    samples: str
    pixels: int
    row_unit: tuple[int, int] | None = None
    unpack: Callable[[Array], Array] = _bytes_as_they_are
    is_upside_down: bool = False
    is_interlaced: bool = False
    is_hd: bool = False

    def row_bytes(self, width: int) -> int:
        pixels, size = self.row_unit or (self.pixels, len(self.samples))
        return -(-width // pixels) * size

    def to_rgb(self, data: memoryview, width: int, height: int) -> Array:
        rows = np.frombuffer(data, np.uint8).reshape(height, -1)
        if self.is_upside_down:
            rows = rows[::-1]
        if self.is_interlaced:  # all even rows come first
            rows = rows[np.argsort(np.r_[0:height:2, 1:height:2])]
        groups = self.unpack(rows).reshape(height, -1, len(self.samples))
        yuv = groups.take(self._places(), axis=2).reshape(height, -1, 3)[:, :width]
        return cv2.transform(yuv, _BT709 if self.is_hd else _BT601)

    def _places(self) -> list[int]:
        """Where in a group each of its pixels has its Y, U and V."""
        planes = [[at for at, name in enumerate(self.samples) if name == plane] for plane in "YUV"]
        return [
            plane[pixel * len(plane) // self.pixels]
            for pixel in range(self.pixels)
            for plane in planes
        ]


_UYVY, _YUY2, _Y41P = Packing("UYVY", 2), Packing("YUYV", 2), Packing("UYVYUYVYYYYY", 8)

PACKINGS = {
    "AYUV": Packing("AYUV", 1),
    "CLJR": Packing("YYYYUV", 4, (4, 4), _cljr_samples),
    "CYUV": replace(_UYVY, is_upside_down=True),
    "IUYV": replace(_UYVY, is_interlaced=True),
    "IY41": replace(_Y41P, is_interlaced=True),
    "IYU1": Packing("UYYVYY", 4),
    "IYU2": Packing("UYV", 1),
    "HDYC": replace(_UYVY, is_hd=True),
    "UYNV": _UYVY,
    "V210": Packing("UYVY", 2, (48, 128), _v210_samples),
    "V422": replace(_UYVY, is_upside_down=True),
    "VYUV": _YUY2,
    "YUNV": _YUY2,
    "YVYU": Packing("YVYU", 2),
    "Y41P": _Y41P,
    "Y211": Packing("YUYV", 4),
    "Y41T": replace(_Y41P, unpack=_without_transparency(_Y41P.samples)),
    "Y42T": replace(_UYVY, unpack=_without_transparency(_UYVY.samples)),
}
