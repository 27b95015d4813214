"""The cameras on the page: each where it stands in the scene, and its images in the panel."""

import math
from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
import viser

from camera_capture.pixel_formats import DEPTH_PREVIEW_MM
from vision_core import Frame, Image
from vision_core.arrays import Array
from vision_core.frames import to_rgb
from vision_view.page import wxyz

MAX_CAMERAS = 16
FORGET_AFTER_S = 5.0
REDRAW_AFTER_S = 0.25
THUMBNAIL_HEIGHT_PX = 160


@dataclass
class _View:
    picture: Any
    frustum: Any
    seen: float
    drawn: float = -math.inf


class CameraViews:
    """Frames carry no name, so cameras are told apart by their set's id and where they stand."""

    def __init__(self, server: viser.ViserServer, frustum_m: float = 0.2) -> None:
        self._server, self._frustum_m = server, frustum_m
        self._folder = server.gui.add_folder("Cameras")
        self._views: dict[str, _View] = {}

    def show(self, frame: Frame, now: float) -> None:
        if not frame.images:
            return
        name, picture = _name(frame), frame.picture
        if name not in self._views and len(self._views) < MAX_CAMERAS:
            with self._folder:
                panel = self._server.gui.add_image(_strip(frame), label=name, format="jpeg")
            self._views[name] = _View(panel, self._add_frustum(name, picture), now)
        if (view := self._views.get(name)) is None:
            return
        view.seen = now
        if now - view.drawn >= REDRAW_AFTER_S:
            view.drawn, view.picture.image = now, _strip(frame)
            if view.frustum is not None and picture.camera is not None:
                view.frustum.wxyz = wxyz(picture.camera.pose)
                view.frustum.position = picture.camera.pose[:3, 3]

    def forget_silent(self, now: float) -> None:
        for name in [
            name for name, view in self._views.items() if now - view.seen > FORGET_AFTER_S
        ]:
            view = self._views.pop(name)
            for handle in filter(None, (view.picture, view.frustum)):
                handle.remove()

    def _add_frustum(self, name: str, image: Image) -> Any:
        if image.camera is None or image.camera.world_from_camera is None:
            return None
        width, height = image.size
        field_of_view = 2 * math.atan(height / 2 / image.camera.camera_matrix[1, 1])
        return self._server.scene.add_camera_frustum(
            f"/cameras/{name}",
            field_of_view,
            width / height,
            scale=self._frustum_m,
            thickness=self._frustum_m / 25,
            color=(70, 70, 80),
        )


def _name(frame: Frame) -> str:
    camera, name = (
        frame.picture.camera,
        f"camera {frame.camera_set_id}" if frame.camera_set_id else "camera",
    )
    if camera is None or camera.world_from_camera is None:
        return f"{name}, {frame.picture.size[0]}x{frame.picture.size[1]}"
    return "{} at ({:.1f}, {:.1f}, {:.1f}) m".format(name, *camera.world_from_camera[:3, 3])


def _strip(frame: Frame) -> Array:
    """The frame's first images, small and side by side."""
    return np.hstack([_thumbnail(image) for image in frame.images[:4]])


def _thumbnail(image: Image) -> Array:
    width = min(
        max(THUMBNAIL_HEIGHT_PX * image.size[0] // image.size[1], 1), 4 * THUMBNAIL_HEIGHT_PX
    )
    method = cv2.INTER_NEAREST if image.is_depth else cv2.INTER_AREA
    small = cv2.resize(image.pixels, (width, THUMBNAIL_HEIGHT_PX), interpolation=method)
    if image.is_depth:
        heat = cv2.applyColorMap(
            cv2.convertScaleAbs(small, alpha=255 / DEPTH_PREVIEW_MM), cv2.COLORMAP_TURBO
        )
        return np.where(small[..., None] > 0, heat[..., ::-1], 0).astype(np.uint8)
    return to_rgb(small)
