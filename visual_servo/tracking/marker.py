"""Following a blob of one colour."""

import cv2
import numpy as np

from vision_core import InputError
from vision_core.arrays import Array, Floats
from vision_core.colors import Color
from visual_servo.tracking.tracker import Lost, Tracker

Window = tuple[slice, slice]


class MarkerTracker(Tracker):
    """A blob of one vivid colour, such as a ball or a sticker.

    It is looked for near its last place, so others of its colour do no harm once it is found.
    A marker that is partly hidden counts as lost, since its centre would be wrong.
    """

    HUE_TOLERANCE = 22 / 360 * 256
    MIN_SATURATION_SHARE = 0.55
    MIN_BRIGHTNESS = 50
    MIN_AREA_PX = 9
    REACH_PX = 60  # from one image to the next, beyond its own size
    SHRINKING = 0.7  # of its usual area; it may grow by as much
    RIVALRY = 0.5  # a blob with this share of another's area could be taken for it
    MEMORY_IMAGES = 30  # that it may be lost for, before its place and size are forgotten

    def __init__(self, color: Color) -> None:
        super().__init__()
        hsv = cv2.cvtColor(np.array([[color]], np.uint8), cv2.COLOR_RGB2HSV_FULL)
        hue, saturation, brightness = hsv[0, 0].tolist()
        if saturation < 80 or brightness < self.MIN_BRIGHTNESS:
            raise InputError(
                f"the colour {bytes(color).hex()} is too grey or dark to tell from the background; "
                "use a vivid marker, or track a patch"
            )
        levels = np.arange(256)
        passes = [
            np.abs((levels - hue + 128) % 256 - 128) <= self.HUE_TOLERANCE,
            levels >= self.MIN_SATURATION_SHARE * saturation,
            levels >= self.MIN_BRIGHTNESS,
        ]
        self._table = np.array(passes, np.uint8).T.reshape(256, 1, 3).copy()
        self._position: Floats = np.zeros(2)
        self._rivals: Floats = np.empty((0, 2))
        self._area_px, self._unseen = 0.0, self.MEMORY_IMAGES

    def _find(self, pixels: Array) -> Floats:
        if pixels.ndim != 3:
            raise InputError("a coloured marker needs colour images; send RGB, or track a patch")
        is_known, self._unseen = self._unseen < self.MEMORY_IMAGES, self._unseen + 1
        reach = self._unseen * self.REACH_PX + np.sqrt(self._area_px) if is_known else np.inf
        window = _around(self._position, reach, pixels)
        hsv = cv2.cvtColor(pixels[window], cv2.COLOR_RGB2HSV_FULL)
        mask = cv2.inRange(cv2.LUT(hsv, self._table), np.ones(3), np.ones(3))
        _, labels, boxes, centers = cv2.connectedComponentsWithStats(mask)
        corner = np.array([window[1].start, window[0].start])
        blob = self._choose(boxes[1:, 4], centers[1:] + corner, is_known) + 1

        low, high = boxes[blob, :2], boxes[blob, :2] + boxes[blob, 2:4]
        if not low.all() or (high == mask.shape[::-1]).any():
            raise Lost("it is at the edge of the image, or moves too fast")
        close = _around((low + high) / 2, (high - low).max() / 2 + 5, mask)
        center, area_px = _center(pixels[window][close], (labels[close] == blob).astype(np.uint8))
        if is_known and area_px < self.SHRINKING * self._area_px:
            raise Lost("it is partly hidden")
        if is_known and self.SHRINKING * area_px > self._area_px:
            raise Lost("it has run together with something of its colour")
        self._area_px += (area_px - self._area_px) * (0.03 if is_known else 1)
        self._position, self._unseen = corner + center + (close[1].start, close[0].start), 0
        return np.array(self._position)

    def _choose(self, areas: Array, centers: Floats, is_known: bool) -> int:
        if not len(areas) or areas.max() < self.MIN_AREA_PX:
            raise Lost("nothing of its colour is in view")
        if not is_known:
            if (rivals := np.count_nonzero(areas > self.RIVALRY * areas.max())) > 1:
                raise Lost(f"{rivals} things have its colour")
            self._rivals = np.empty((0, 2))
            return int(areas.argmax())
        distances = np.linalg.norm(centers - self._position, axis=1)
        distances[areas < max(self.RIVALRY**2 * self._area_px, self.MIN_AREA_PX)] = np.inf
        blob = int(distances.argmin())
        if (np.linalg.norm(self._rivals - centers[blob], axis=1) < distances[blob]).any():
            raise Lost("only something else of its colour is in view")
        distances[blob] = np.inf
        self._rivals = centers[np.isfinite(distances)]
        return blob


def _center(pixels: Array, blob: Array) -> tuple[Floats, float]:
    """The centroid and area of a blob whose rim pixels count as far as they have its colour."""
    kernel = np.ones((3, 3), np.uint8)
    core, reach = cv2.erode(blob, kernel) > 0, cv2.dilate(blob, kernel, iterations=2) > 0
    chroma = pixels - pixels.mean(axis=2, keepdims=True)
    tint = chroma @ chroma[core if core.any() else blob > 0].mean(axis=0)
    clear = (~reach).astype(float)
    outside = cv2.blur(tint * clear, (7, 7)) / np.maximum(cv2.blur(clear, (7, 7)), 1e-6)
    # The background varies, and so does the shading inside. Both are taken near each rim pixel.
    inside = np.maximum(cv2.dilate(tint, kernel, iterations=2), np.median(tint[blob > 0]) / 2)
    share = (tint - outside) / np.maximum(inside - outside, 1e-9)
    weights = np.where(core, 1, np.clip((share - 0.15) / 0.7, 0, 1) * reach)
    moments = cv2.moments(weights)
    if not moments["m00"]:
        raise Lost("it does not stand out from its background")
    return np.array([moments["m10"], moments["m01"]]) / moments["m00"], moments["m00"]


def _around(center: Floats, reach: float, image: Array) -> Window:
    """The rows and columns of `image` within `reach` of (x, y). It is never empty."""
    size = np.array(image.shape[1::-1])
    left, top = np.clip(center - reach, 0, size - 1).astype(int)
    right, bottom = np.clip(center + reach + 1, 1, size).astype(int)
    return slice(top, bottom), slice(left, right)
