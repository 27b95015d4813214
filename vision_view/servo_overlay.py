"""Both images side by side, with the scene, the path and the marker drawn on them."""

from collections.abc import Sequence

import cv2
import numpy as np
from numpy.typing import ArrayLike

from vision_core.arrays import Array, Bytes, Floats
from vision_core.drawing import SHIFT, subpixels
from vision_core.frames import to_rgb
from vision_view.servo_sketch import Marks
from visual_servo import Status

GAP_PX = 8
FACE, PATH, TRAIL, GOAL, MARKER, CLICK = (
    (0, 90, 255), (0, 170, 60), (255, 255, 255), (210, 0, 210), (255, 230, 0), (0, 200, 220),
)  # fmt: skip
_FAR_PX = 20_000


def overlay(
    images: Sequence[Array], marks: Marks, status: Status, features: Floats, trail: Floats
) -> Bytes:
    """`images` are the left and the right one. `trail` is (n, 4): where the marker has been."""
    height = max(len(pixels) for pixels in images)
    panes = []
    for side, pixels in enumerate(images):
        pane = _Pane(pixels, side)
        for face in marks.faces:
            pane.line([marks.vertices[name] for name in (*face, face[0])], FACE)
        pane.line([marks.vertices[name] for name in marks.open_face], CLICK)
        for name, point in marks.vertices.items():
            pane.ring(point, 3, FACE, name)
        for point in marks.matches:
            pane.ring(point, 3, CLICK)
        pane.line(status.path, PATH, 3)
        pane.line(trail, TRAIL)
        if marks.goal is not None:
            pane.ring(marks.goal, 7, GOAL, "goal")
        for point in features[: len(features) // 4 * 4].reshape(-1, 4):
            pane.ring(point, 13, MARKER)
        if marks.half is not None and marks.half[0] == side:
            pane.ring(np.tile(marks.half[1], 2), 4, CLICK)
        elif marks.guide is not None:
            a, b, c = marks.guide
            ends = np.outer([-_FAR_PX / 2, _FAR_PX / 2], (-b, a)) - (a * c, b * c)
            pane.line(np.tile(ends, 2), CLICK)
        gaps = (0, height - len(pixels), GAP_PX * side, 0)
        panes.append(cv2.copyMakeBorder(pane.image, *gaps, cv2.BORDER_CONSTANT, value=TRAIL))
    return np.asarray(np.hstack(panes), np.uint8)


class _Pane:
    """Draws (xl, yl, xr, yr) points on a copy of one of the two images."""

    def __init__(self, pixels: Array, side: int) -> None:
        self.image = to_rgb(pixels)
        self._side, self._scale = side, max(round(len(pixels) / 480), 1)

    def line(self, points: ArrayLike, color: tuple[int, ...], width: int = 1) -> None:
        if len(fixed := self._fixed(points)) > 1:
            width *= self._scale
            cv2.polylines(self.image, [fixed], False, color, width, cv2.LINE_AA, SHIFT)

    def ring(self, point: Floats, radius: int, color: tuple[int, ...], name: str = "") -> None:
        scale, radius = self._scale, radius * self._scale
        for x, y in self._fixed(point).tolist():
            cv2.circle(self.image, (x, y), radius << SHIFT, color, scale, cv2.LINE_AA, SHIFT)
            corner = ((x >> SHIFT) + radius + 2, (y >> SHIFT) - radius)
            font = cv2.FONT_HERSHEY_SIMPLEX
            cv2.putText(self.image, name, corner, font, 0.4 * scale, color, scale, cv2.LINE_AA)

    def _fixed(self, points: ArrayLike) -> Array:
        pixels = np.reshape(points, (-1, 2, 2))[:, self._side]
        return subpixels(pixels[(np.abs(pixels) < _FAR_PX).all(axis=1)])
