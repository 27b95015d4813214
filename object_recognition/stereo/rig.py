"""Two calibrated cameras: rectifying their pictures, and turning disparity into points."""

from contextlib import suppress
from dataclasses import dataclass, replace

import cv2
import numpy as np

from object_recognition.stereo.disparity import Disparity, check_sizes, match_pair
from vision_core import Camera, Cloud, Image, InputError, backproject
from vision_core.arrays import Array, Floats
from vision_core.poses import make_pose

MIN_BASELINE_M = 1e-4
MAX_TURN_DEG = 45  # between a camera's axis and the rectified one
MIN_PARALLAX_PX = 1.0  # with less, a point's distance is little more than a guess
GOOD_ROW_ERROR_PX = 0.7


@dataclass(frozen=True, eq=False)
class StereoDepth:
    """left: the rectified left picture, with the camera that would have taken it.
    disparity: of that picture.
    parallax_px: the same less that of the horizon, so that depth is inverse to it; NaN for none.
    cloud: its points with their colours, in the cameras' world frame.
    """

    left: Image
    disparity: Disparity
    parallax_px: Floats
    cloud: Cloud


class StereoRig:
    """Measures with two cameras, side by side or one above the other, that state their size.

    `cameras` are the given ones, `rectified` two without distortion whose rows agree.
    """

    def __init__(self, left: Camera, right: Camera) -> None:
        self.cameras = left, right
        self.baseline_m = _baseline_m(left, right)
        self.rectified = _rectified(left, right)
        self._maps = [
            _source_pixels(*each) for each in zip(self.rectified, self.cameras, strict=True)
        ]
        left_cx, right_cx = (camera.camera_matrix[0, 2] for camera in self.rectified)
        self._at_infinity_px = float(left_cx - right_cx)
        self._has_source = [
            cv2.remap(np.ones(camera.size[::-1], np.uint8), places, None, cv2.INTER_NEAREST) > 0
            for camera, places in zip(self.cameras, self._maps, strict=True)
            if camera.size
        ]

    @classmethod
    def of(cls, left: Image, right: Image, last: "StereoRig | None" = None) -> "StereoRig":
        """The rig that took two images; `last` again if their calibration is still the same."""
        if left.is_depth or right.is_depth:
            raise InputError(
                "one of the pair is a depth image; stereo needs two colour or grey ones"
            )
        check_sizes(left.pixels, right.pixels)
        if left.camera is None or right.camera is None:
            side = "left" if left.camera is None else "right"
            raise InputError(
                f"the {side} image is uncalibrated; calibrate the pair with "
                "`rtvision calibrate board`, and give both camera files"
            )
        if last is not None and last.cameras == (left.camera, right.camera):
            return last
        return cls(left.camera, right.camera)

    def measure(self, left: Image, right: Image, *, fill: bool = True) -> StereoDepth:
        try:
            picture, disparity = self._match(left.pixels, right.pixels, fill)
        except InputError:
            self._check_order(left.pixels, right.pixels, np.inf)
            raise
        if disparity.row_error_px > GOOD_ROW_ERROR_PX:
            self._check_order(left.pixels, right.pixels, disparity.row_error_px)
        disparity = replace(disparity, pixels=self._within_view(disparity.pixels, fill))
        camera = self.rectified[0]
        parallax = disparity.pixels - self._at_infinity_px
        parallax[parallax < MIN_PARALLAX_PX] = np.nan
        cloud = backproject(
            camera, camera.camera_matrix[0, 0] * self.baseline_m / parallax, picture
        )
        cloud = Cloud(cloud.points.astype(np.float32), cloud.colors, left.captured_time)
        return StereoDepth(Image(picture, left.captured_time, camera), disparity, parallax, cloud)

    def _match(self, left: Array, right: Array, fill: bool) -> tuple[Array, Disparity]:
        left, right = (
            cv2.remap(pixels, places, None, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
            for pixels, places in zip((left, right), self._maps, strict=True)
        )
        return left, match_pair(left, right, fill=fill, at_infinity_px=self._at_infinity_px)

    def _check_order(self, left: Array, right: Array, row_error_px: float) -> None:
        """Pictures that were rectified with each other's calibration hardly match at all."""
        exchanged = None
        with suppress(InputError):
            _, exchanged = self._match(right, left, fill=False)
        if exchanged and exchanged.row_error_px < min(row_error_px / 2, GOOD_ROW_ERROR_PX):
            raise InputError(
                "left and right are swapped: each picture fits the other one's camera; "
                "give the left camera's picture first"
            )

    def _within_view(self, disparity: Floats, fill: bool) -> Floats:
        """Without the answers in the margins that rectifying adds."""
        keep, in_right = self._has_source
        if not fill:
            width = disparity.shape[1]
            partners = (np.arange(width) - np.nan_to_num(disparity)).clip(0, width - 1).astype(int)
            keep = keep & np.take_along_axis(in_right, partners, axis=1)
        return np.where(keep, disparity, np.float32(np.nan))


def _baseline_m(left: Camera, right: Camera) -> float:
    """The distance between the cameras, if the second is not to the left of the first."""
    x, y, z = (left.camera_from_world @ right.pose)[:3, 3]
    baseline_m = float(np.linalg.norm((x, y, z)))
    if baseline_m < MIN_BASELINE_M:
        raise InputError(
            "the cameras have no baseline: both have the same position, or neither has a pose; "
            "calibrate them together, so that their files have world_from_camera"
        )
    if -x > abs(y):
        raise InputError(
            f"left and right are swapped: the second camera stands {-x:.3f} m to the left of the "
            "first; give the left one first"
        )
    return baseline_m


def _rectified(left: Camera, right: Camera) -> tuple[Camera, Camera]:
    """Turn both cameras so that x runs along the baseline (Fusiello, Trucco and Verri).

    Each keeps the middle of its view in the middle, so converging cameras lose none of it.
    """
    if left.size is None:
        raise InputError("the camera states no image size; call fit(width, height) first")
    along = right.pose[:3, 3] - left.pose[:3, 3]
    down = np.cross(left.pose[:3, 2] + right.pose[:3, 2], along)
    axes = np.column_stack([along, down, np.cross(along, down)])
    axes /= np.linalg.norm(axes, axis=0) + 1e-300
    if min(axes[:, 2] @ each.pose[:3, 2] for each in (left, right)) < np.cos(
        np.radians(MAX_TURN_DEG)
    ):
        raise InputError(
            f"the cameras would have to turn by more than {MAX_TURN_DEG}° to be rectified; "
            "stand them side by side, facing the same way"
        )
    is_upright = abs(axes[:, 0] @ left.pose[:3, 0]) >= abs(axes[:, 0] @ left.pose[:3, 1])
    width, height = left.size if is_upright else left.size[::-1]
    focal = np.mean([each.camera_matrix.diagonal()[:2] for each in (left, right)])
    middle = (np.array(left.size) - 1) / 2
    rays = np.array([axes.T @ each.pose[:3, :3] @ each.unproject(middle) for each in (left, right)])
    cx, cy = (((width - 1) / 2, (height - 1) / 2) - focal * rays[:, :2] / rays[:, 2:]).T
    first, second = (
        Camera(
            np.array([[focal, 0, x], [0, focal, cy.mean()], [0, 0, 1]]),
            size=(width, height),
            world_from_camera=make_pose(axes, each.pose[:3, 3]),
        )
        for x, each in zip(cx, (left, right), strict=True)
    )
    return first, second


def _source_pixels(rectified: Camera, real: Camera) -> Floats:
    """(h, w, 2) float32: where `real` sees each pixel of `rectified`."""
    points = rectified.pixel_rays() @ rectified.pose[:3, :3].T + real.pose[:3, 3]
    return np.nan_to_num(real.project(points), nan=-1).astype(np.float32)
