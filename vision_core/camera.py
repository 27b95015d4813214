"""The pinhole camera with skew and lens distortion. Its frame is x right, y down, z forward."""

from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vision_core import lens
from vision_core.arrays import Floats
from vision_core.errors import InputError
from vision_core.limits import check_image_size
from vision_core.poses import check_pose, invert, transform

# A camera that states no size fits an image if its principal point is at least this far,
# as a share of the image, from each edge.
PRINCIPAL_POINT_MARGIN = 0.2


@dataclass(frozen=True, eq=False)
class Camera:
    """A camera's calibration. It never changes, and compares by value.

    camera_matrix: [[fx, skew, cx], [0, fy, cy], [0, 0, 1]] in pixels.
    distortion_coefficients: OpenCV's k1, k2, p1, p2, k3, and optionally k4, k5, k6.
    size: (width, height) in pixels, or None if the calibration does not say.
    world_from_camera: the 4x4 pose, or None until it is known. The camera is then its own world.
    """

    camera_matrix: Floats
    distortion_coefficients: Floats = field(default_factory=lambda: np.zeros(5))
    size: tuple[int, int] | None = None
    world_from_camera: Floats | None = None

    def __post_init__(self) -> None:
        checked = {
            "camera_matrix": _check_matrix(self.camera_matrix),
            "distortion_coefficients": _check_distortion(self.distortion_coefficients),
        }
        if self.world_from_camera is not None:
            checked["world_from_camera"] = check_pose(self.world_from_camera, "world_from_camera")
        for name, array in checked.items():
            array.flags.writeable = False
            object.__setattr__(self, name, array)
        if self.size is not None:
            width, height = map(int, self.size)
            check_image_size(width, height)
            object.__setattr__(self, "size", (width, height))

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Camera) and self.to_dict() == other.to_dict())

    def __hash__(self) -> int:
        return hash((self.size, *self.camera_matrix.flat))

    @property
    def pose(self) -> Floats:
        """`world_from_camera`, or the identity if that is not known."""
        return np.eye(4) if self.world_from_camera is None else self.world_from_camera

    @cached_property
    def camera_from_world(self) -> Floats:
        """The inverse of `pose`."""
        inverse = invert(self.pose)
        inverse.flags.writeable = False
        return inverse

    def fit(self, width: int, height: int) -> "Camera":
        """This camera with its size filled in. Raises InputError if it is for other images."""
        if self.size == (width, height):
            return self
        cure = "use the calibration that was made at this resolution"
        if self.size is not None:
            raise InputError(
                f"the camera is for {self.size[0]}x{self.size[1]} images, "
                f"but the image is {width}x{height}; {cure}"
            )
        cx, cy = self.camera_matrix[:2, 2]
        if max(abs(cx / width - 0.5), abs(cy / height - 0.5)) > 0.5 - PRINCIPAL_POINT_MARGIN:
            raise InputError(
                f"the camera's centre ({cx:.0f}, {cy:.0f}) is far from that of a {width}x{height} "
                f"image; {cure}, or state image_width and image_height"
            )
        return replace(self, size=(width, height))

    def project(self, points_world: ArrayLike) -> Floats:
        """(..., 2) pixels of (..., 3) world points. NaN for a point that the lens cannot see."""
        x, y, z = np.moveaxis(transform(self.camera_from_world, points_world), -1, 0)
        z = np.where(z > 0, z, np.nan)
        x, y = lens.distort(x / z, y / z, self.distortion_coefficients)
        (fx, skew, cx), (_, fy, cy), _ = self.camera_matrix
        return np.stack([fx * x + skew * y + cx, fy * y + cy], axis=-1)

    def unproject(self, pixels: ArrayLike) -> Floats:
        """(..., 3) rays with z = 1, in the camera frame. NaN for a pixel outside the lens model."""
        u, v = np.moveaxis(np.asarray(pixels, dtype=float), -1, 0)
        (fx, skew, cx), (_, fy, cy), _ = self.camera_matrix
        y = (v - cy) / fy
        x, y = lens.undistort((u - cx - skew * y) / fx, y, self.distortion_coefficients)
        return np.stack([x, y, np.ones_like(x)], axis=-1)

    def pixel_rays(self) -> Floats:
        """(height, width, 3): `unproject` of every pixel. Read-only, and kept for the next call."""
        return _pixel_rays(replace(self, world_from_camera=None))

    def to_dict(self) -> dict[str, Any]:
        """The keys of a camera file, with matrices as nested lists. What is unknown is left out."""
        entries: dict[str, Any] = {}
        if self.size is not None:
            entries["image_width"], entries["image_height"] = self.size
        entries["camera_matrix"] = self.camera_matrix.tolist()
        entries["distortion_coefficients"] = self.distortion_coefficients.tolist()
        if self.world_from_camera is not None:
            entries["world_from_camera"] = self.world_from_camera.tolist()
        return entries


@lru_cache(maxsize=8)
def _pixel_rays(camera: Camera) -> Floats:
    if camera.size is None:
        raise InputError("the camera states no image size; call fit(width, height) first")
    width, height = camera.size
    rays = camera.unproject(np.dstack(np.meshgrid(np.arange(width), np.arange(height))))
    rays.flags.writeable = False
    return rays


def _check_matrix(values: ArrayLike) -> Floats:
    matrix = np.array(values, dtype=float)
    if matrix.shape != (3, 3) or not np.isfinite(matrix).all():
        raise InputError("camera_matrix must be a 3x3 matrix of finite numbers")
    if matrix[1, 0] or (matrix[2] != (0, 0, 1)).any():
        raise InputError("camera_matrix must read fx skew cx, 0 fy cy, 0 0 1; is it transposed?")
    if matrix[0, 0] <= 0 or matrix[1, 1] <= 0:
        raise InputError(
            f"the focal lengths are {matrix[0, 0]:g} and {matrix[1, 1]:g} px; "
            "both must be positive, so calibrate the camera"
        )
    return matrix


def _check_distortion(values: ArrayLike) -> Floats:
    given = np.array(values, dtype=float).ravel()
    if len(given) not in (0, 4, 5, 8, 12, 14) or not np.isfinite(given).all():
        raise InputError(
            f"distortion_coefficients must be 4, 5 or 8 finite numbers, not these {len(given)}"
        )
    if given[8:].any():
        raise InputError("thin-prism and tilt terms are not supported; calibrate without them")
    padded = np.concatenate([given, np.zeros(8)])
    return padded[: 8 if given[5:].any() else 5]
