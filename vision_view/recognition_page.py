"""The live browser page of the recognisers: the cloud, the models found in it, and the overlay."""

import time
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

import numpy as np

from object_recognition.results import Result
from object_recognition.sight import is_camera_frame
from vision_core import Cloud, Frame
from vision_core.arrays import Array, Floats
from vision_view.annotations import MODEL_COLORS
from vision_view.camera_views import CameraViews
from vision_view.page import Latest, Page, wxyz
from vision_view.tables import table

MAX_POINTS = 100_000
MAX_RESULTS = 16
STALE_AFTER_S = 15.0  # a search for an absent model takes seconds
_NO_CLOUD = Cloud(np.empty((0, 3), np.float32))
_NO_PICTURE = np.full((1, 8, 3), 255, np.uint8)


class RecognitionPage(Page):
    """Call `update` regularly, also with nothing new."""

    def __init__(self, host: str = "127.0.0.1", port: int = 8080) -> None:
        super().__init__(host, port)
        self._cloud, self._models = (Latest(_NO_CLOUD, STALE_AFTER_S) for _ in range(2))
        self._results: Latest[Sequence[Result]] = Latest((), STALE_AFTER_S)
        self._overlay: Latest[Array] = Latest(_NO_PICTURE, STALE_AFTER_S)
        self._names: Sequence[str] = ()
        self._behind: set[object] = set()
        self._is_aimed = False
        scene, gui = self._server.scene, self._server.gui
        self._server.initial_camera.position = (0.22, -0.42, 0.33)
        self._server.initial_camera.look_at = (0.0, 0.0, 0.05)
        scene.add_frame("/world", axes_length=0.05, axes_radius=0.001, origin_radius=0.002)
        self._grid = scene.add_grid("/grid", 2, 2, cell_size=0.1, position=(0, 0, -0.005))
        self._found = scene.add_frame("/found", show_axes=False)
        self._picture = gui.add_image(_NO_PICTURE, format="jpeg", jpeg_quality=85)
        with gui.add_folder("Objects"):
            self._table = gui.add_html(result_table((), ()))
        self._cameras = CameraViews(self._server, frustum_m=0.03)

    def update(
        self,
        *,
        cloud: Cloud | None = None,
        models: Cloud | None = None,
        results: Sequence[Result] | None = None,
        names: Sequence[str] | None = None,
        overlay: Array | None = None,
        frames: Iterable[Frame] = (),
    ) -> None:
        """Show what is new. `models` are the points of the models, where they were found."""
        now = time.monotonic()
        self._names = self._names if names is None else names
        news: Iterable[tuple[Latest[Any], Any]] = zip(
            (self._cloud, self._models, self._results, self._overlay),
            (cloud, models, results, overlay),
            strict=True,
        )
        self._behind |= {latest for latest, value in news if latest.renew(value, now)}
        if not self.is_watched:
            return
        behind, self._behind = self._behind, set()
        with self._server.atomic():
            if self._cloud in behind:
                self._aim(self._cloud.value.points)
                self._draw_cloud("/cloud", self._cloud.value, (120, 120, 120), 0.004)
            if self._models in behind:
                self._draw_cloud("/models", self._models.value, MODEL_COLORS[0], 0.005)
            if self._results in behind:
                self._draw_results(self._results.value[:MAX_RESULTS])
            if self._overlay in behind:
                self._picture.image = self._overlay.value
        for frame in frames:
            self._cameras.show(frame, now)
        self._cameras.forget_silent(now)

    def _aim(self, points: Floats) -> None:
        """A cloud in a camera's own frame is upright with -y up, and is seen from that camera."""
        if self._is_aimed or not len(points):
            return
        self._is_aimed = True
        if is_camera_frame(points):
            self._grid.visible = False
            self._server.scene.set_up_direction("-y")
            browsers = self._server.get_clients().values()
            views: list[Any] = [self._server.initial_camera, *(each.camera for each in browsers)]
            for view in views:
                view.position, view.look_at = (0.0, -0.01, -0.1), np.median(points, axis=0)

    def _draw_cloud(
        self, name: str, cloud: Cloud, color: tuple[int, int, int], size: float
    ) -> None:
        cloud = cloud.thinned(MAX_POINTS)
        self._server.scene.add_point_cloud(
            name,
            cloud.points.astype(np.float32),
            color if cloud.colors is None else cloud.colors,
            point_size=size,
            precision="float32",
            point_shading="flat",
        )

    def _draw_results(self, results: Sequence[Result]) -> None:
        scene = self._server.scene
        self._found.remove()
        self._found = scene.add_frame("/found", show_axes=False)
        for number, result in enumerate(results):
            if result.pose is None:
                continue
            name = f"/found/{number}"
            scene.add_frame(
                name,
                axes_length=0.1,
                axes_radius=0.002,
                wxyz=wxyz(result.pose),
                position=result.pose[:3, 3],
            )
            scene.add_label(f"{name}/label", _name(result, self._names))
        self._table.content = result_table(results, self._names)


def result_table(results: Sequence[Result], names: Sequence[str]) -> str:
    rows = []
    for result in results:
        place = ("",) * 3 if result.pose is None else map("{:.3f}".format, result.pose[:3, 3])
        cells = "".join(f"<td>{cell}</td>" for cell in (*place, f"{result.seen:.0%}"))
        rows.append(f'<td align="left">{escape(_name(result, names))}</td>{cells}')
    return table("objects", ("object", "x (m)", "y (m)", "z (m)", "seen"), rows)


def _name(result: Result, names: Sequence[str]) -> str:
    return names[result.model] if result.model < len(names) else f"model {result.model}"
