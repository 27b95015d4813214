"""What cameras deliver: images with their calibration, taken together as a frame."""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from vision_core.arrays import Array, Bytes, DepthMm
from vision_core.camera import Camera
from vision_core.errors import InputError

MAX_DEPTH_MM = 65534  # 65535 is how several data sets say "no reading"


@dataclass(frozen=True, eq=False)
class Image:
    """One picture, and what is known about how it was taken.

    pixels: (h, w, 3) uint8 RGB, (h, w) uint8 grey, or (h, w) uint16 depth in millimetres along
        the optical axis, 0 for no reading. They may be read-only.
    captured_time: Unix seconds.
    camera: None if uncalibrated.
    """

    pixels: Array
    captured_time: float = 0.0
    camera: Camera | None = None

    def __post_init__(self) -> None:
        shape, dtype = self.pixels.shape, self.pixels.dtype
        is_plane = len(shape) == 2 and dtype in (np.uint8, np.uint16)
        if not (is_plane or (shape[2:] == (3,) and dtype == np.uint8)):
            raise InputError(
                f"an image is uint8 RGB, uint8 grey or uint16 depth, not {dtype} of shape {shape}"
            )
        if self.camera is not None:
            object.__setattr__(self, "camera", self.camera.fit(*self.size))

    @property
    def size(self) -> tuple[int, int]:
        """(width, height)"""
        return self.pixels.shape[1], self.pixels.shape[0]

    @property
    def is_depth(self) -> bool:
        return bool(self.pixels.dtype == np.uint16)

    def calibrated_by(self, camera: Camera) -> "Image":
        """This image with `camera` in place of its own, whose pose stays if `camera` has none."""
        if camera.world_from_camera is None and self.camera is not None:
            camera = replace(camera, world_from_camera=self.camera.world_from_camera)
        return replace(self, camera=camera)


@dataclass(frozen=True, eq=False)
class Frame:
    """The images of a camera set at one moment. An RGB-D camera gives depth, then colour."""

    images: tuple[Image, ...]
    camera_set_id: int = 0
    error_code: int = 0

    @property
    def pictures(self) -> tuple[Image, ...]:
        """The images that are not depth."""
        return tuple(image for image in self.images if not image.is_depth)

    @property
    def picture(self) -> Image:
        """The image to show when there is room for one: the first that is not depth, if any."""
        return (self.pictures or self.images)[0]

    @property
    def skew_s(self) -> float:
        """The time between the first and the last of its captures."""
        times = [image.captured_time for image in self.images]
        return max(times) - min(times) if times else 0.0

    def rgbd(self, index: int = 0) -> tuple[Image, Image | None]:
        """The depth image number `index`, and the colour registered to it if there is any."""
        places = [place for place, image in enumerate(self.images) if image.is_depth]
        if not places:
            raise InputError("the frame has no depth image (Y16); use an RGB-D source")
        if index >= len(places):
            raise InputError(f"the frame has depth images 0 to {len(places) - 1}, not {index}")
        depth, *rest = self.images[places[index] :]
        registered = rest and not rest[0].is_depth and rest[0].size == depth.size
        return depth, rest[0] if registered else None


def to_gray(pixels: Array) -> Array:
    """(h, w) of RGB or grey pixels."""
    return pixels if pixels.ndim == 2 else cv2.cvtColor(pixels, cv2.COLOR_RGB2GRAY)


def to_rgb(pixels: Array) -> Bytes:
    """(h, w, 3) of RGB or grey pixels, as a copy that may be drawn on."""
    rgb: Array = pixels.copy() if pixels.ndim == 3 else cv2.cvtColor(pixels, cv2.COLOR_GRAY2RGB)
    return rgb


def to_depth_mm(millimetres: Array) -> DepthMm:
    """Rounded, as ports carry depth. What is negative, NaN or beyond 65 m becomes no reading."""
    rounded = np.rint(millimetres)
    return np.where((rounded > 0) & (rounded <= MAX_DEPTH_MM), rounded, 0).astype(np.uint16)
