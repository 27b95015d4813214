"""The live browser page of the field, on viser."""

import time
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from pointcloud_server import ServerStatus
from pointcloud_server.objects import FieldObject
from vision_core import FIELD_BOUNDS, Cloud, Frame
from vision_core.arrays import Bytes
from vision_view import outlines, tables
from vision_view.camera_views import CameraViews
from vision_view.page import Latest, Page
from vision_view.palette import SERVER_COLORS, object_color

MAX_POINTS = 300_000  # a larger cloud is thinned, so that the browser keeps up
MAX_OBJECTS = 64
TABLE_PERIOD_S = 0.25
_BY_CAMERA, _BY_SERVER = "camera", "server"
_CARPET, _NO_COLOR = (168, 205, 172), (90, 90, 90)


class FieldPage(Page):
    """Call `update` regularly, also with nothing new."""

    def __init__(self, host: str = "127.0.0.1", port: int = 8080) -> None:
        super().__init__(host, port)
        self._cloud = Latest(Cloud(np.empty((0, 3), np.float32)))
        self._objects: Latest[Sequence[FieldObject]] = Latest(())
        self._statuses: Latest[Sequence[ServerStatus]] = Latest(())
        self._labels: list[Any] = []
        self._tables_drawn, self._is_behind = 0.0, True
        self._build_scene()
        self._build_panel()

    def _build_scene(self) -> None:
        scene = self._server.scene
        self._server.initial_camera.position = (0.3, -3.3, 2.5)
        self._server.initial_camera.look_at = (0.0, -0.3, 0.0)
        length, width, _ = FIELD_BOUNDS.high - FIELD_BOUNDS.low
        carpet = np.full((1, 1, 3), _CARPET, np.uint8)  # as an image, it is not shaded
        scene.add_image(
            "/field/carpet",
            carpet,
            length,
            width,
            format="png",
            position=(0, 0, -0.002),
            cast_shadow=False,
            receive_shadow=False,
        )
        scene.add_line_segments(
            "/field/lines", outlines.field_lines(), (255, 255, 255), thickness=0.02
        )
        scene.add_frame("/field/axes", axes_length=0.25, axes_radius=0.006)
        self._points = scene.add_point_cloud(
            "/cloud",
            self._cloud.value.points,
            _NO_COLOR,
            point_size=0.01,
            precision="float32",
            point_shading="flat",
        )

    def _build_panel(self) -> None:
        gui = self._server.gui
        self._coloring = gui.add_dropdown(
            "Colour by",
            (_BY_CAMERA, _BY_SERVER),
            hint="By server, cameras that disagree show as double outlines.",
        )
        self._point_size = gui.add_slider("Point size (mm)", 2, 30, 1, 10)
        self._shows_objects = gui.add_checkbox("Mark objects", True)
        for control in (self._coloring, self._point_size, self._shows_objects):
            control.on_update(lambda _: setattr(self, "_is_behind", True))
        with gui.add_folder("Servers"):
            self._health = gui.add_html(tables.health_table(()))
        with gui.add_folder("Objects"):
            self._object_list = gui.add_html(tables.object_table(()))
        self._cameras = CameraViews(self._server)

    def update(
        self,
        *,
        cloud: Cloud | None = None,
        objects: Sequence[FieldObject] | None = None,
        statuses: Sequence[ServerStatus] | None = None,
        frames: Iterable[Frame] = (),
    ) -> None:
        """Show what is new. While no browser is open, nothing is drawn."""
        now = time.monotonic()
        self._is_behind |= self._cloud.renew(cloud, now) | self._objects.renew(objects, now)
        self._statuses.renew(statuses, now)
        if not self.is_watched:
            return
        if self._is_behind:
            self._is_behind = False
            with self._server.atomic():
                self._draw_cloud(self._cloud.value)
                self._draw_objects(self._objects.value[:MAX_OBJECTS])
        for frame in frames:
            self._cameras.show(frame, now)
        self._cameras.forget_silent(now)
        if now - self._tables_drawn >= TABLE_PERIOD_S:
            self._tables_drawn = now
            self._health.content = tables.health_table(self._statuses.value)
            self._object_list.content = tables.object_table(self._objects.value[:MAX_OBJECTS])

    def _draw_cloud(self, cloud: Cloud) -> None:
        cloud = cloud.thinned(MAX_POINTS)
        self._points.points = np.ascontiguousarray(cloud.points, np.float32)
        self._points.colors = self._colors(cloud)
        self._points.point_size = self._point_size.value / 1000

    def _colors(self, cloud: Cloud) -> Bytes:
        if self._coloring.value == _BY_SERVER and cloud.servers is not None:
            return SERVER_COLORS.take(cloud.servers, axis=0, mode="wrap")
        return (
            np.full((len(cloud), 3), _NO_COLOR, np.uint8) if cloud.colors is None else cloud.colors
        )

    def _draw_objects(self, objects: Sequence[FieldObject]) -> None:
        objects = objects if self._shows_objects.value else ()
        segments, colors = np.empty((0, 2, 3), np.float32), np.empty((0, 2, 3), np.uint8)
        for thing in objects:
            marker = outlines.marker(thing)
            segments = np.concatenate([segments, marker])
            colors = np.concatenate([colors, np.full(marker.shape, object_color(thing), np.uint8)])
        self._server.scene.add_line_segments("/objects/markers", segments, colors, thickness=0.016)
        while len(self._labels) < len(objects):
            name = f"/objects/label{len(self._labels)}"
            self._labels.append(self._server.scene.add_label(name, "", anchor="bottom-center"))
        for number, label in enumerate(self._labels):
            label.visible = number < len(objects)
            if label.visible:
                thing = objects[number]
                label.text = tables.label(thing)
                label.position = (*thing.position[:2], thing.height + 0.06)
