"""Lines, axes and captions, drawn on an RGB picture."""

from collections.abc import Sequence

import cv2
import numpy as np

from vision_core import Camera
from vision_core.arrays import Bytes, Floats
from vision_core.drawing import SHIFT, subpixels

MODEL_COLORS = ((0, 220, 60), (255, 60, 220), (0, 200, 255), (255, 170, 0))
_AXIS_COLORS = ((255, 40, 40), (40, 200, 40), (50, 90, 255))


def draw_line(picture: Bytes, pixels: Floats, color: Sequence[int], weight: int = 2) -> None:
    if np.isfinite(pixels).all():
        thickness = weight * max(1, round(picture.shape[0] / 600))
        cv2.polylines(picture, [subpixels(pixels)], False, color, thickness, cv2.LINE_AA, SHIFT)


def draw_axes(picture: Bytes, camera: Camera, pose: Floats, length: float) -> None:
    for axis, color in zip(pose[:3, :3].T, _AXIS_COLORS, strict=True):
        draw_line(picture, camera.project(pose[:3, 3] + np.outer((0, length), axis)), color)


def draw_caption(picture: Bytes, lines: Sequence[tuple[str, Sequence[int]]]) -> None:
    font, size = cv2.FONT_HERSHEY_SIMPLEX, min(picture.shape[0] / 800, picture.shape[1] / 900)
    pitch = round(36 * size) + 2
    for number, (text, color) in enumerate(lines):
        (width, _), _ = cv2.getTextSize(text, font, size, 1)
        picture[number * pitch : (number + 1) * pitch, : width + 12] //= 4
        origin = 6, round((number + 0.72) * pitch)
        cv2.putText(picture, text, origin, font, size, color, max(1, round(size)), cv2.LINE_AA)
