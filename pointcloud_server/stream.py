"""A camera's frames to numbered clouds, following whatever calibration applies to each."""

from dataclasses import replace
from typing import Literal

from pointcloud_server.field_filter import FieldFilter
from pointcloud_server.thinning import voxelize
from vision_core import FIELD_BOUNDS, Bounds, Camera, Cloud, Frame, Image, InputError, load_camera
from vision_core.bounds import EVERYWHERE
from vision_core.files import naming

Crop = Bounds | Literal["auto"]


def parse_crop(text: str) -> Crop:
    """Six numbers, `none`, or `auto`."""
    word = text.strip().lower()
    if word in ("auto", ""):
        return "auto"
    return EVERYWHERE if word == "none" else Bounds.parse(text)


class CloudStream:
    """`camera_file`, if given, overrides the calibration that frames carry.

    The crop `auto` is the field for a camera with a pose. A camera without one has no idea where
    the field is, and keeps every point. With `voxel_mm`, the points are occupied voxels.
    """

    def __init__(
        self,
        camera_file: str = "",
        crop: Crop = "auto",
        depth_index: int = 0,
        *,
        remove_flying: bool = False,
        voxel_mm: int = 0,
    ) -> None:
        self._remove_flying, self._voxel_mm = remove_flying, voxel_mm
        self._camera_file = camera_file
        self._camera = load_camera(camera_file) if camera_file else None
        self._crop = crop
        self._depth_index = depth_index
        self._filter: FieldFilter | None = None
        self._count = 0

    def check(self, frame: Frame) -> None:
        """Raise what `convert` would, without touching a pixel."""
        self._calibrated(frame)

    def convert(self, frame: Frame) -> Cloud:
        camera, depth, color = self._calibrated(frame)
        if self._filter is None or self._filter.camera != camera:
            automatic = None if camera.world_from_camera is None else FIELD_BOUNDS
            bounds = automatic if self._crop == "auto" else self._crop
            self._filter = FieldFilter(camera, bounds, remove_flying=self._remove_flying)
        cloud = self._filter(depth.pixels, None if color is None else color.pixels)
        if self._voxel_mm:
            cloud = voxelize(cloud, self._voxel_mm / 1000)
        self._count += 1
        return replace(cloud, captured_time=depth.captured_time, number=self._count)

    def _calibrated(self, frame: Frame) -> tuple[Camera, Image, Image | None]:
        depth, color = frame.rgbd(self._depth_index)
        if self._camera is not None:
            with naming(self._camera_file):
                depth = depth.calibrated_by(self._camera)
        if depth.camera is None:
            raise InputError(
                "the depth image carries no intrinsics; name a camera file in the setting `camera`"
            )
        return depth.camera, depth, color
