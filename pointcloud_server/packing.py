"""Eight bytes a point: x, y, z as little-endian int16 millimetres, then colour as RGB555."""

import cv2
import numpy as np

from vision_core import Cloud, InputError

POINT_BYTES = 8
_LOWEST_MM, _HIGHEST_MM = -32768, 32767
_WHITE = 0x7FFF

# All 32,768 colours. A channel's top bits are repeated below it, so that 31 becomes 255.
_FIVE_BITS = (np.arange(2**15)[:, None] >> np.array([10, 5, 0])) & 31
_PALETTE = (_FIVE_BITS << 3 | _FIVE_BITS >> 2).astype(np.uint8)


def pack(cloud: Cloud) -> bytes:
    """A cloud without colour is white. A point beyond 32.767 m, or NaN, is left out, never
    wrapped: `len(cloud) - len(payload) // 8` counts those.
    """
    if not len(cloud):
        return b""
    axes_mm = np.multiply(cloud.points.T, 1000, order="C")
    np.rint(axes_mm, out=axes_mm)
    if not (axes_mm.min() >= _LOWEST_MM and axes_mm.max() <= _HIGHEST_MM):
        fits = (axes_mm >= _LOWEST_MM) & (axes_mm <= _HIGHEST_MM)
        return pack(cloud.select(np.logical_and.reduce(fits)))
    if cloud.colors is None:
        colors = np.full((1, len(cloud)), _WHITE, np.int16)
    else:
        colors = cv2.cvtColor(cloud.colors[None], cv2.COLOR_RGB2BGR555).view(np.int16)[..., 0]
    # OpenCV interleaves four rows several times faster than numpy does.
    return (
        cv2.merge([*axes_mm.astype(np.int16)[:, None], colors]).astype("<i2", copy=False).tobytes()
    )


def unpack(payload: bytes) -> Cloud:
    if len(payload) % POINT_BYTES:
        raise InputError(f"{len(payload):,} bytes are no whole number of {POINT_BYTES}-byte points")
    rows = np.frombuffer(payload, "<i2").reshape(-1, 4)
    axes = np.divide(rows.T[:3], np.float32(1000), order="C")
    return Cloud(axes.T, _PALETTE.take(rows[:, 3] & _WHITE, axis=0))
