"""Following a picked patch of texture."""

import cv2
import numpy as np
from numpy.typing import ArrayLike

from vision_core import InputError
from vision_core.arrays import Array, Floats
from vision_core.frames import to_gray
from visual_servo.tracking.tracker import Lost, Tracker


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
        self._patch = self._rectified(to_gray(pixels), 0)
        slopes = np.reshape(np.gradient(cv2.GaussianBlur(self._patch, (5, 5), 0)), (2, -1))
        if np.linalg.eigvalsh(np.cov(slopes))[0] < self.MIN_TEXTURE**2:
            raise InputError(f"{where} is flat or a plain edge; pick a corner or a spot")

    def _find(self, pixels: Array) -> Floats:
        gray, reach = to_gray(pixels), self.REACH_PX * (4 if self.trouble else 1)
        view = self._rectified(gray, reach)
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
            raise Lost("nothing near its last place looks like it")
        if not self._is_inside(found, pixels):
            raise Lost("it is at the edge of the image")
        self._image_from_patch = found
        return np.array(found[:, 2])

    def _rectified(self, gray: Array, border: int) -> Floats:
        """The image around the patch's last place, turned and scaled back to its first look."""
        half = self._half + border
        warp = self._image_from_patch @ [[1, 0, -half], [0, 1, -half], [0, 0, 1]]
        flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
        size = (2 * half + 1, 2 * half + 1)
        view = cv2.warpAffine(gray, warp, size, flags=flags, borderMode=cv2.BORDER_REPLICATE)
        return view.astype(np.float32)

    def _is_inside(self, image_from_patch: Floats, pixels: Array) -> bool:
        center, extent = image_from_patch[:, 2], self._half * np.abs(image_from_patch[:, :2]).sum(1)
        return bool(((center >= extent) & (center + extent + 1 <= pixels.shape[1::-1])).all())
