"""Following a coloured marker or a picked patch from image to image, to a fraction of a pixel."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import cv2
import numpy as np
from numpy.typing import ArrayLike

from vision_core import InputError
from vision_core.arrays import Array, Floats
from vision_core.frames import to_grey

Color = tuple[int, int, int]
Window = tuple[slice, slice]

MAX_PICKED = 128


class _Lost(Exception):
    """The message says why."""


class Tracker(ABC):
    """Follows one thing in one camera's images. `trouble` says why it is lost; else it is empty."""

    def __init__(self) -> None:
        self.trouble = ""

    def locate(self, pixels: Array) -> Floats:
        """x and y in the next RGB or grey image, or NaN twice. A pixel's centre is whole."""
        try:
            position, self.trouble = self._find(pixels), ""
        except _Lost as lost:
            position, self.trouble = np.full(2, np.nan), str(lost)
        return position

    @abstractmethod
    def _find(self, pixels: Array) -> Floats: ...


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
            raise _Lost("it is at the edge of the image, or moves too fast")
        close = _around((low + high) / 2, (high - low).max() / 2 + 5, mask)
        center, area_px = _center(pixels[window][close], (labels[close] == blob).astype(np.uint8))
        if is_known and area_px < self.SHRINKING * self._area_px:
            raise _Lost("it is partly hidden")
        if is_known and self.SHRINKING * area_px > self._area_px:
            raise _Lost("it has run together with something of its colour")
        self._area_px += (area_px - self._area_px) * (0.03 if is_known else 1)
        self._position, self._unseen = corner + center + (close[1].start, close[0].start), 0
        return np.array(self._position)

    def _choose(self, areas: Array, centers: Floats, is_known: bool) -> int:
        if not len(areas) or areas.max() < self.MIN_AREA_PX:
            raise _Lost("nothing of its colour is in view")
        if not is_known:
            if (rivals := np.count_nonzero(areas > self.RIVALRY * areas.max())) > 1:
                raise _Lost(f"{rivals} things have its colour")
            self._rivals = np.empty((0, 2))
            return int(areas.argmax())
        distances = np.linalg.norm(centers - self._position, axis=1)
        distances[areas < max(self.RIVALRY**2 * self._area_px, self.MIN_AREA_PX)] = np.inf
        blob = int(distances.argmin())
        if (np.linalg.norm(self._rivals - centers[blob], axis=1) < distances[blob]).any():
            raise _Lost("only something else of its colour is in view")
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
        raise _Lost("it does not stand out from its background")
    return np.array([moments["m10"], moments["m01"]]) / moments["m00"], moments["m00"]


class PatchTracker(Tracker):
    """The square of `size_px` around `point` in a first image.

    Each image is aligned with that first look, so errors do not add up. The patch may turn, tilt,
    and change its size and brightness, if it does so gradually.
    """

    MIN_LIKENESS = 0.85  # normalised correlation
    MIN_TEXTURE = 2.0  # the RMS slope in its flattest direction, in grey levels a pixel
    REACH_PX = 40
    MAX_ZOOM = 2.5
    _CRITERIA = (cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 20, 1e-4)

    def __init__(self, pixels: Array, point: ArrayLike, size_px: int = 31) -> None:
        super().__init__()
        center, self._half = np.array(point, dtype=float), size_px // 2
        self._image_from_patch = np.column_stack([np.eye(2), center])  # from the patch's centre
        where = f"the patch at ({center[0]:g}, {center[1]:g})"
        if not self._is_inside(self._image_from_patch, pixels):
            raise InputError(f"{where} is not wholly in the image; pick one further in")
        self._patch = self._rectified(to_grey(pixels), 0)
        slopes = np.reshape(np.gradient(cv2.GaussianBlur(self._patch, (5, 5), 0)), (2, -1))
        if np.linalg.eigvalsh(np.cov(slopes))[0] < self.MIN_TEXTURE**2:
            raise InputError(f"{where} is flat or a plain edge; pick a corner or a spot")

    def _find(self, pixels: Array) -> Floats:
        grey, reach = to_grey(pixels), self.REACH_PX * (4 if self.trouble else 1)
        view = self._rectified(grey, reach)
        _, _, _, place = cv2.minMaxLoc(cv2.matchTemplate(view, self._patch, cv2.TM_CCOEFF_NORMED))
        guess = np.column_stack([np.eye(2), place]).astype(np.float32)
        mask = np.ones(view.shape, np.uint8)
        try:
            likeness, warp = cv2.findTransformECC(
                self._patch, view, guess, cv2.MOTION_AFFINE, self._CRITERIA, mask, 1
            )
        except cv2.error:  # how it says that nothing fits
            likeness, warp = 0.0, guess
        offset = warp @ (self._half, self._half, 1) - self._half - reach
        found = self._image_from_patch @ np.vstack(
            [np.column_stack([warp[:, :2], offset]), (0, 0, 1)]
        )
        zooms = np.linalg.svd(found[:, :2], compute_uv=False)
        if likeness < self.MIN_LIKENESS or max(zooms[0], 1 / zooms[1]) > self.MAX_ZOOM:
            raise _Lost("nothing near its last place looks like it")
        if not self._is_inside(found, pixels):
            raise _Lost("it is at the edge of the image")
        self._image_from_patch = found
        return np.array(found[:, 2])

    def _rectified(self, grey: Array, border: int) -> Floats:
        """The image around the patch's last place, turned and scaled back to its first look."""
        half = self._half + border
        warp = self._image_from_patch @ [[1, 0, -half], [0, 1, -half], [0, 0, 1]]
        flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
        size = (2 * half + 1, 2 * half + 1)
        view = cv2.warpAffine(grey, warp, size, flags=flags, borderMode=cv2.BORDER_REPLICATE)
        return view.astype(np.float32)

    def _is_inside(self, image_from_patch: Floats, pixels: Array) -> bool:
        center, extent = image_from_patch[:, 2], self._half * np.abs(image_from_patch[:, :2]).sum(1)
        return bool(((center >= extent) & (center + extent + 1 <= pixels.shape[1::-1])).all())


class FeatureSet:
    """Every marker, or every picked patch, in every image of a frame.

    Features are laid out marker by marker, and within a marker image by image: xl, yl, xr, yr.
    """

    def __init__(self, colors: Sequence[Color], patch_size_px: int = 31) -> None:
        for color in colors:
            MarkerTracker(color)  # refuses a colour now, not at the first frame
        self._colors, self._patch_size_px = colors, patch_size_px
        self.pick(())

    def pick(self, points: ArrayLike) -> None:
        """Follow the patches that are at these features in the next frame; none, the colours."""
        self._points, self._sizes, self.trouble = np.ravel(points), [(0, 0)], ""
        self._trackers: list[list[Tracker]] = []

    def locate(self, images: Sequence[Array]) -> Floats:
        """The features, with NaN for each that is lost. `trouble` then says why."""
        if not images:
            raise InputError("the frame has no colour or grey image; use an ordinary camera")
        if (sizes := [pixels.shape[:2] for pixels in images]) != self._sizes:
            self._sizes = sizes
            try:
                self._trackers = self._make_trackers(images)
            except InputError as error:
                self._trackers, self.trouble = [], str(error)
        if not self._trackers:
            return np.full(len(self._points), np.nan)
        features = [
            each.locate(pixels)
            for row in self._trackers
            for each, pixels in zip(row, images, strict=True)
        ]
        self.trouble = "; ".join(
            f"marker {marker} is lost in image {image}: {tracker.trouble}"
            for marker, row in enumerate(self._trackers, start=1)
            for image, tracker in enumerate(row, start=1)
            if tracker.trouble
        )
        return np.concatenate(features)

    def _make_trackers(self, images: Sequence[Array]) -> list[list[Tracker]]:
        if not len(self._points):
            return [[MarkerTracker(color) for _ in images] for color in self._colors]
        if len(self._points) % (2 * len(images)) or len(self._points) > MAX_PICKED:
            raise InputError(
                f"{len(self._points)} numbers are picked; give x and y in each of the "
                f"{len(images)} images, and {MAX_PICKED} numbers at most"
            )
        return [
            [PatchTracker(*each, self._patch_size_px) for each in zip(images, row, strict=True)]
            for row in self._points.reshape(-1, len(images), 2)
        ]


def _around(center: Floats, reach: float, image: Array) -> Window:
    """The rows and columns of `image` within `reach` of (x, y). It is never empty."""
    size = np.array(image.shape[1::-1])
    left, top = np.clip(center - reach, 0, size - 1).astype(int)
    right, bottom = np.clip(center + reach + 1, 1, size).astype(int)
    return slice(top, bottom), slice(left, right)
