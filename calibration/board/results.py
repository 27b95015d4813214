"""What a board calibration gives, with the evidence for it."""

from dataclasses import dataclass

import cv2
import numpy as np

from calibration.points import Uncertainty
from vision_core import Camera
from vision_core.arrays import Array, Floats
from vision_core.residuals import rms

COVERAGE_CELLS = 160  # across the image


@dataclass(frozen=True)
class ViewResult:
    """One picture.

    pixels, residuals: (n, 2) the corners that were used, and the projections' offsets from them.
    camera_from_board: None for a picture that was left out.
    remark: why it was left out, or what was done to it.
    """

    name: str
    pixels: Floats
    residuals: Floats
    camera_from_board: Floats | None = None
    remark: str = ""

    @classmethod
    def left_out(cls, name: str, reason: str) -> "ViewResult":
        return cls(name, np.zeros((0, 2)), np.zeros((0, 2)), None, reason)

    @property
    def is_used(self) -> bool:
        return self.camera_from_board is not None

    @property
    def rms_px(self) -> float | None:
        return rms(self.residuals) if self.is_used else None


@dataclass(frozen=True)
class CameraResult:
    """`lens` names the fitted terms; `views` has an entry for each picture, in order."""

    camera: Camera
    lens: str
    uncertainty: Uncertainty
    views: tuple[ViewResult, ...]

    @property
    def rms_px(self) -> float:
        return rms(np.concatenate([view.residuals for view in self.views]))

    def view_counts(self) -> Array:
        """A small picture of how many boards lay over each part of the image."""
        width, height = self.camera.size or (1, 1)
        zoom = COVERAGE_CELLS / width
        counts = np.zeros((max(round(height * zoom), 1), COVERAGE_CELLS), dtype=int)
        for view in self.views:
            if view.is_used:
                outline = cv2.convexHull((view.pixels * zoom).astype(np.int32))
                counts += cv2.fillConvexPoly(np.zeros(counts.shape, np.uint8), outline, (1,))
        return counts

    @property
    def coverage(self) -> float:
        """The share of the image that some board's corners spanned."""
        return float(np.mean(self.view_counts() > 0))


@dataclass(frozen=True)
class BoardCalibration:
    """One camera, or the left and the right. A pair's world is its left camera."""

    cameras: tuple[CameraResult, ...]
    warnings: tuple[str, ...] = ()

    @property
    def camera(self) -> Camera:
        return self.cameras[0].camera

    @property
    def rms_px(self) -> float:
        return rms(np.concatenate([view.residuals for each in self.cameras for view in each.views]))

    @property
    def baseline_m(self) -> float:
        return float(np.linalg.norm(self.cameras[-1].camera.pose[:3, 3]))
