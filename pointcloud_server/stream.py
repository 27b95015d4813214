"""A camera's frames to numbered clouds, following whatever calibration applies to each."""

import logging
import time
from dataclasses import replace
from typing import Literal

from pointcloud_server.camera_file import CameraFile
from pointcloud_server.field_filter import FieldFilter
from pointcloud_server.floor_watch import DEFAULT_TOLERANCE_MM, FloorWatch
from pointcloud_server.thinning import voxelize
from vision_core import FIELD_BOUNDS, Bounds, Camera, Cloud, Frame, Image, InputError
from vision_core.bounds import EVERYWHERE
from vision_core.errors import naming

_LOG = logging.getLogger("rtvision")

Crop = Bounds | Literal["auto"]


def parse_crop(text: str) -> Crop:
    """Six numbers, `none`, or `auto`."""
    word = text.strip().lower()
    if word in ("auto", ""):
        return "auto"
    return EVERYWHERE if word == "none" else Bounds.parse(text)


class CloudStream:
    """`camera_file`, if given, overrides the calibration that frames carry. It is read again
    whenever it changes, and with `awaits_file` it need not be there yet.

    The crop `auto` is the field for a camera with a pose. A camera without one has no idea where
    the field is, and keeps every point. With `voxel_mm`, the points are occupied voxels.

    `floor_error_mm` is 0, or how far the floor is from z = 0 once that is past
    `floor_tolerance_mm`. A tolerance of 0 watches nothing.
    """

    def __init__(
        self,
        camera_file: str = "",
        crop: Crop = "auto",
        depth_index: int = 0,
        *,
        remove_flying: bool = False,
        voxel_mm: int = 0,
        floor_tolerance_mm: float = DEFAULT_TOLERANCE_MM,
        awaits_file: bool = False,
        log: logging.Logger = _LOG,
    ) -> None:
        self._remove_flying, self._voxel_mm = remove_flying, voxel_mm
        self._floor_tolerance_mm, self._log = floor_tolerance_mm, log
        self._file = (
            CameraFile(camera_file, log, may_be_absent=awaits_file) if camera_file else None
        )
        self._watch: FloorWatch | None = None
        self._crop = crop
        self._depth_index = depth_index
        self._filter: FieldFilter | None = None
        self._count = 0

    @property
    def floor_error_mm(self) -> float:
        return 0.0 if self._watch is None else self._watch.error_mm

    def check(self, frame: Frame) -> None:
        """Raise what `convert` would, without touching a pixel."""
        self._calibrated(frame)

    def convert(self, frame: Frame) -> Cloud:
        camera, depth, color = self._calibrated(frame)
        if self._filter is None or self._filter.camera != camera:
            automatic = None if camera.world_from_camera is None else FIELD_BOUNDS
            bounds = automatic if self._crop == "auto" else self._crop
            self._filter = FieldFilter(camera, bounds, remove_flying=self._remove_flying)
            self._watch = None
            if camera.world_from_camera is not None and self._floor_tolerance_mm:
                self._watch = FloorWatch(camera, self._filter.bounds, self._floor_tolerance_mm)
        self._watch_floor(depth)
        cloud = self._filter(depth.pixels, None if color is None else color.pixels)
        if self._voxel_mm:
            cloud = voxelize(cloud, self._voxel_mm / 1000)
        self._count += 1
        return replace(cloud, captured_time=depth.captured_time, number=self._count)

    def _watch_floor(self, depth: Image) -> None:
        was_knocked = bool(self.floor_error_mm)
        if self._watch is not None:
            self._watch.see(depth.pixels, time.monotonic())
        if self.floor_error_mm and not was_knocked:
            self._log.warning(
                "the floor is up to %.0f mm from z = 0, so the camera has been knocked; "
                "calibrate it again",
                self.floor_error_mm,
            )
        elif was_knocked and not self.floor_error_mm:
            self._log.info("the floor is at z = 0 again")

    def _calibrated(self, frame: Frame) -> tuple[Camera, Image, Image | None]:
        depth, color = frame.rgbd(self._depth_index)
        if self._file is not None:
            self._file.refresh(time.monotonic(), depth.size)
            if self._file.camera is not None:
                with naming(self._file.path):
                    depth = depth.calibrated_by(self._file.camera)
        if depth.camera is None:
            raise InputError(
                "the depth image carries no intrinsics; name a camera file in the setting `camera`"
            )
        return depth.camera, depth, color
