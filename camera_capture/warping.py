"""Scaling and undistorting an image, with its camera changed to match.

Depth takes the nearest pixel, since a mean of two surfaces is on neither.
"""

from dataclasses import replace
from functools import lru_cache

import cv2
import numpy as np

from vision_core import Camera, Image, InputError
from vision_core.arrays import Array

_OUTSIDE = -10.0


def resized(image: Image, size: tuple[int, int]) -> Image:
    if image.size == size:
        return image
    smooth = cv2.INTER_AREA if size[0] < image.size[0] else cv2.INTER_LINEAR
    method = cv2.INTER_NEAREST_EXACT if image.is_depth else smooth
    camera = image.camera and _resized_camera(image.camera, image.size, size)
    return Image(cv2.resize(image.pixels, size, interpolation=method), image.captured_time, camera)


def undistorted(image: Image) -> Image:
    """The same focal lengths and centre, without distortion or skew. What was not seen is 0."""
    if (camera := image.camera) is None:
        raise InputError("undistort needs a calibration; name a camera file in `cameras`")
    if not (camera.distortion_coefficients.any() or camera.camera_matrix[0, 1]):
        return image
    lens = replace(camera, world_from_camera=None)
    matrix, lookup = _undistortion(lens, image.size)
    method = cv2.INTER_NEAREST if image.is_depth else cv2.INTER_LINEAR
    pixels = cv2.remap(image.pixels, lookup, None, method)
    ideal = Camera(matrix, size=image.size, world_from_camera=camera.world_from_camera)
    return Image(pixels, image.captured_time, ideal)


@lru_cache(maxsize=16)
def _resized_camera(camera: Camera, old: tuple[int, int], new: tuple[int, int]) -> Camera:
    x, y = np.divide(new, old)
    scaling = np.array([[x, 0, (x - 1) / 2], [0, y, (y - 1) / 2], [0, 0, 1]])  # corners stay put
    return replace(camera, camera_matrix=scaling @ camera.camera_matrix, size=new)


@lru_cache(maxsize=8)
def _undistortion(lens: Camera, size: tuple[int, int]) -> tuple[Array, Array]:
    """The new camera matrix, and for each new pixel the place of the old one."""
    (fx, _, cx), (_, fy, cy), _ = lens.camera_matrix
    x, y = np.meshgrid((np.arange(size[0]) - cx) / fx, (np.arange(size[1]) - cy) / fy)
    lookup = lens.project(np.dstack([x, y, np.ones_like(x)]))
    matrix = np.array([[fx, 0, cx], [0, fy, cy], [0, 0, 1]])
    return matrix, np.nan_to_num(lookup, nan=_OUTSIDE).astype(np.float32)
