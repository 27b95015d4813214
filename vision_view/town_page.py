"""The live browser page of a survey, on viser."""

import math
import time
from collections.abc import Sequence
from html import escape
from typing import Any

import cv2
import numpy as np

from calibration.survey.progress import CameraProgress, Progress
from vision_core import Frame, Image
from vision_core.arrays import Array, Floats
from vision_core.frames import to_rgb
from vision_view.page import Latest, Page, wxyz
from vision_view.tables import plain_table

MAX_ROBOTS, MAX_PICTURES = 8, 6
WALL_HEIGHT_M, WALL_THICKNESS_M = 1.2, 0.15
PICTURE_WIDTH_PX = 240
_WALL, _PARENT, _CHILD = (150, 155, 165), (30, 30, 30), (224, 138, 0)
_ROUGH, _ADJUSTED, _SEEN = (150, 150, 160), (10, 111, 214), (255, 170, 0)
_BODY_M = (0.6, 0.6, 1.3)


class TownPage(Page):
    """Call `update` regularly, also with nothing new. The floor is drawn at the stops' height."""

    def __init__(self, host: str = "127.0.0.1", port: int = 8080) -> None:
        super().__init__(host, port)
        self._progress: Latest[Progress | None] = Latest(None)
        self._frame: Latest[Frame | None] = Latest(None)
        self._is_behind = True
        self._walls: Floats = np.empty((0, 2, 2))
        self._marks: dict[str, Any] = {}
        self._unused: set[str] = set()
        gui = self._server.gui
        self._status = gui.add_html(status_html(None))
        self._pictures = gui.add_image(np.zeros((1, 1, 3), np.uint8), format="jpeg", visible=False)

    def update(self, progress: Progress | None, frames: Sequence[Frame] = ()) -> None:
        now = time.monotonic()
        self._is_behind |= self._progress.renew(progress, now)
        has_new_frame = self._frame.renew(frames[-1] if frames else None, now)
        if progress is not None and not np.array_equal(progress.walls, self._walls):
            self._draw_walls(progress.walls)
        if not self.is_watched:
            return
        progress, frame = self._progress.value, self._frame.value
        if self._is_behind:
            self._is_behind = False
            self._status.content = status_html(progress)
            with self._server.atomic():
                self._draw_survey(progress)
        if has_new_frame:
            images = frame.pictures if frame else ()
            self._pictures.visible = bool(images)
            if images:
                self._pictures.image = _mosaic(images, progress.cameras if progress else ())

    def _draw_walls(self, walls: Floats) -> None:
        self._walls = walls
        if not len(walls):
            return
        along = walls[:, 1] - walls[:, 0]
        aside = along[:, ::-1] * (-1, 1) / np.maximum(np.hypot(*along.T), 1e-9)[:, None]
        corners = [
            np.column_stack(
                [walls[:, end] + side * WALL_THICKNESS_M * aside, np.full(len(walls), z)]
            )
            for end in (0, 1)
            for side, z in ((-1, 0), (0, WALL_HEIGHT_M), (1, 0))
        ]
        faces = np.array([(0, 3, 4), (0, 4, 1), (1, 4, 5), (1, 5, 2)])
        self._server.scene.add_mesh_simple(
            "/walls",
            np.stack(corners, axis=1).reshape(-1, 3),
            (faces + 6 * np.arange(len(walls))[:, None, None]).reshape(-1, 3),
            color=_WALL,
            flat_shading=True,
            side="double",
        )
        low, high = walls.min(axis=(0, 1)), walls.max(axis=(0, 1))
        (x, y), reach = (low + high) / 2, max(*(high - low) * (0.55, 1.0), 5.0)
        self._server.initial_camera.position = (x, y - 0.45 * reach, reach)
        self._server.initial_camera.look_at = (x, y, 0.0)

    def _draw_survey(self, progress: Progress | None) -> None:
        self._unused = set(self._marks)
        if progress is not None:
            floor = np.array([0, 0, np.median(progress.stops[:, 2]) if len(progress.stops) else 0])
            self._draw_route(progress.stations - floor, progress.stops - floor)
            for number, (name, (x, y, _)) in enumerate(list(progress.robots.items())[:MAX_ROBOTS]):
                body = self._mark(f"/robot{number}", "box", _CHILD if number else _PARENT, _BODY_M)
                body.position = (x, y, _BODY_M[2] / 2)
                self._label(f"/robot{number}-name", name, (x, y, _BODY_M[2] + 0.3))
            for number, camera in enumerate(progress.cameras):
                self._draw_camera(f"/camera{number}", camera, floor)
        for name in self._unused:
            self._marks.pop(name).remove()

    def _draw_route(self, stations: Floats, stops: Floats) -> None:
        legs = np.stack([stations[:-1], stations[1:]], axis=1).astype(np.float32)
        self._mark("/route", "line_segments", legs, _PARENT, thickness=0.05).points = legs
        for name, points, color, size in (
            ("/stations", stations, _PARENT, 0.35),
            ("/stops", stops, _CHILD, 0.2),
        ):
            style = {"point_size": size, "point_shape": "circle", "precision": "float32"}
            dots = self._mark(name, "point_cloud", points, color, **style)
            dots.points = points.astype(np.float32)

    def _draw_camera(self, name: str, camera: CameraProgress, floor: Floats) -> None:
        """Until it is located, its name stands where it is said to look."""
        if camera.pose is None or camera.focal_px <= 0:
            self._label(f"{name}-name", f"{camera.name}?", (*camera.spot, 0.0))
            return
        (width, height), place = camera.size, camera.pose[:3, 3] - floor
        frustum = self._mark(name, "camera_frustum", 1.0, width / height, scale=1.5, thickness=0.08)
        frustum.fov = 2 * math.atan(height / 2 / camera.focal_px)
        frustum.color = _ADJUSTED if camera.bound_mm else _ROUGH
        frustum.wxyz = wxyz(camera.pose)
        frustum.position = place
        self._label(f"{name}-name", camera.name, place)

    def _label(self, name: str, text: str, position: Any) -> None:
        label = self._mark(name, "label", text, anchor="bottom-center")
        label.text, label.position = text, position

    def _mark(self, name: str, kind: str, *arguments: Any, **options: Any) -> Any:
        """The scene's node of that name, made by `add_KIND` if it is not there yet."""
        self._unused.discard(name)
        if name not in self._marks:
            add = getattr(self._server.scene, f"add_{kind}")
            self._marks[name] = add(name, *arguments, **options)
        return self._marks[name]


def status_html(progress: Progress | None) -> str:
    """What the robots are doing, and a row for each camera. Text from a port is escaped here."""
    rows = ['<td align="left" style="color:#888">no survey to show</td>']
    if progress is not None:
        rows = [
            f'<th colspan="4" align="left" style="font-size:14px">{escape(progress.activity)}</th>',
            f'<td colspan="4" align="left">{progress.visits_done} of {progress.visits} visits, '
            f"{len(progress.stations)} stations, {len(progress.stops)} stops</td>",
            f'<td colspan="4"><progress style="width:100%" max="{progress.visits}" '
            f'value="{progress.visits_done}"></progress></td>',
            '<th align="left">camera</th><th>LEDs seen</th><th>RMS</th><th>95 % bound</th>',
        ]
        for camera in progress.cameras:
            figures = f"<td>{camera.rms_px:.2f} px</td><td>{camera.bound_mm:.1f} mm</td>"
            if not camera.bound_mm:
                figures = (
                    f'<td colspan="2" style="color:#d22">{"no result" * progress.is_finished}</td>'
                )
            name = f'<td align="left">{escape(camera.name)}</td>'
            rows.append(f"{name}<td>{len(camera.pixels)}</td>{figures}")
    return plain_table("survey", rows)


def _mosaic(images: Sequence[Image], cameras: Sequence[CameraProgress]) -> Array:
    """The pictures two abreast, each with a ring wherever it has seen an LED."""
    size = np.array([PICTURE_WIDTH_PX, PICTURE_WIDTH_PX * 3 // 4])
    tiles = []
    for number, image in enumerate(images[:MAX_PICTURES]):
        tiles.append(to_rgb(cv2.resize(image.pixels, size.tolist(), interpolation=cv2.INTER_AREA)))
        for pixel in cameras[number].pixels if number < len(cameras) else ():
            center = np.clip(pixel / image.size, -1, 2) * size
            cv2.circle(tiles[-1], np.rint(center).astype(int).tolist(), 3, _SEEN, 1, cv2.LINE_AA)
    tiles += [np.full_like(tiles[0], 255)] * (len(tiles) % 2)
    framed = [np.pad(tile, ((2, 2), (2, 2), (0, 0)), constant_values=255) for tile in tiles]
    return np.vstack([np.hstack(framed[at : at + 2]) for at in range(0, len(framed), 2)])
