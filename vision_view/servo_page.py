"""The live page of the servo: both images, on which a goal and obstacles are clicked."""

import time
from collections import deque
from collections.abc import Callable, Sequence
from html import escape
from typing import Any, Protocol

import numpy as np

from vision_core import Frame, InputError
from vision_core.arrays import Array, Floats
from vision_view.page import Latest, Page
from vision_view.servo_overlay import GAP_PX, overlay
from vision_view.servo_sketch import Sketch, Tool
from visual_servo import State, Status
from visual_servo.planning import Scene, parse_scene

DEFAULT_MARGIN_PX = 24.0
TRAIL_POINTS = 1000
_FIELD_OF_VIEW = 0.5  # narrow, so that the images look flat
_UNHEARD = Status()
_UNSEEN: Floats = np.empty(0)
_STATE_COLORS = {State.REACHED: "#182", State.STOPPED: "#d22"}


class Console(Protocol):
    """What the page's buttons act on. Each may raise InputError, which the page shows."""

    @property
    def faults(self) -> Sequence[str]:
        """Those that a simulator offers."""

    def go_to(self, target: Floats) -> None: ...
    def follow(self, scene: Scene) -> None: ...
    def pick(self, points: Floats) -> None: ...
    def set_fault(self, fault: str) -> None: ...
    def save(self, scene: Scene, name: str) -> str:
        """Returns where it went."""

    def load(self, name: str) -> Scene: ...


class ServoPage(Page):
    """Call `update` regularly. Clicks are carried out there, in its caller's thread.

    The images stand in the 3D scene, one unit wide together, so the wheel zooms in on them.
    """

    def __init__(self, console: Console, host: str = "127.0.0.1", port: int = 8080) -> None:
        super().__init__(host, port)
        self._console, self._sketch = console, Sketch()
        self._actions: deque[Callable[[], str | None]] = deque(maxlen=256)
        self._images: Latest[Sequence[Array]] = Latest(())
        self._features, self._status = Latest(_UNSEEN), Latest(_UNHEARD)
        self._trouble = Latest("")
        self._trail: deque[Floats] = deque(maxlen=TRAIL_POINTS)
        self._task, self._known_scene, self._notice = 0, "", ""
        self._picture: Any = None
        self._start: Floats = _UNSEEN
        self._build_panel()
        self._on(self._server.scene.on_click(), self._click)
        self._server.on_client_connect(self._welcome)

    def _build_panel(self) -> None:
        gui, sketch = self._server.gui, self._sketch
        self._report = gui.add_html("")
        self._button("Go", self._go, color="green")
        self._button("Stop", lambda: self._console.go_to(np.empty(0)), color="red")
        with gui.add_folder("Scene"):
            tools = gui.add_dropdown("Click a", [tool.value for tool in Tool])
            self._tool = Tool(tools.value)
            self._on(tools.on_update, lambda _: self._choose(Tool(tools.value)))
            self._hint = gui.add_html("")
            self._margin: Any = gui.add_number("Margin (px)", DEFAULT_MARGIN_PX, min=0.0, step=1.0)
            ends = {"the marker": self._marker, "the last start": self._last_start}
            goals = gui.add_button_group("Goal at", list(ends))
            self._on(goals.on_click, lambda _: sketch.set_goal(ends[goals.value]()))
            self._name = gui.add_text("Name", "scene")
            edits = {"Undo": sketch.undo, "Clear": sketch.clear}
            edits_and_files = {**edits, "Save": self._save, "Load": self._load}
            group = gui.add_button_group("Scene", list(edits_and_files))
            self._on(group.on_click, lambda _: edits_and_files[group.value]())
        self._button("Track the colour again", lambda: self._console.pick(np.empty(0)))
        self._fault = gui.add_dropdown("Simulate", ["none"], visible=False)
        self._on(self._fault.on_update, lambda _: self._console.set_fault(self._fault.value))
        self._on(
            gui.add_button("Fit the images").on_click, lambda event: self._face_images(event.client)
        )

    def _button(self, label: str, action: Callable[[], str | None], **options: Any) -> None:
        self._on(self._server.gui.add_button(label, **options).on_click, lambda _: action())

    def _on(self, subscribe: Callable[[Any], Any], action: Callable[[Any], str | None]) -> None:
        async def enqueue(event: Any) -> None:  # viser keeps coroutines in order, unlike functions
            self._actions.append(lambda: action(event))

        subscribe(enqueue)

    def update(
        self,
        *,
        frame: Frame | None = None,
        features: Floats | None = None,
        status: Status | None = None,
        trouble: str | None = None,
    ) -> None:
        """Show what is new, and act on what was clicked."""
        now = time.monotonic()
        pair = [each.pixels for each in frame.pictures[:2]] if frame else None
        is_behind = self._images.renew(pair, now) or bool(self._actions)
        self._trouble.renew(trouble, now)
        self._features.renew(features, now)
        self._status.renew(status, now)
        if status is not None:
            self._follow(status)
        while self._actions:
            self._attempt(self._actions.popleft())
        if self.is_watched:
            self._draw_panel()
            if is_behind:
                self._draw_images()

    def _follow(self, status: Status) -> None:
        """Keep the marker's trail, and take over a scene that was sent from elsewhere."""
        if status.task != self._task:
            self._task = status.task
            self._trail.clear()
        if status.state is State.MOVING and len(self._features.value) == 4:
            self._start = self._start if self._trail else self._features.value
            self._trail.append(self._features.value)
        if status.scene not in ("", self._known_scene):
            self._known_scene = status.scene
            self._attempt(lambda: self._adopt(parse_scene(status.scene)))

    def _attempt(self, action: Callable[[], str | None]) -> None:
        try:
            self._notice = _text(action() or "", "#182")
        except InputError as error:
            self._notice = _text(str(error), "#d22")

    def _choose(self, tool: Tool) -> None:
        self._tool = tool
        self._sketch.drop_half()

    def _click(self, event: Any) -> None:
        left, right = (pixels.shape[1] for pixels in self._pair())
        origin, direction = np.array(event.ray_origin), np.array(event.ray_direction)
        if direction[1] <= 0:  # from behind the images
            return
        across, _, up = origin - direction * origin[1] / direction[1]
        width, height = left + GAP_PX + right, max(map(len, self._pair()))
        x, y = (0.5 + across) * width - 0.5, height / 2 - up * width - 0.5
        side = int(x > left)
        pixel = np.array([x - side * (left + GAP_PX), y])
        if ((pixel >= 0) & (pixel < self._pair()[side].shape[1::-1])).all():
            point = self._sketch.click(self._tool, side, pixel, float(np.hypot(left, height)))
            if point is not None and self._tool is Tool.PATCH:
                self._console.pick(point)

    def _go(self) -> None:
        scene = self._scene()
        if scene.faces:
            self._console.follow(scene)
        else:
            self._console.go_to(np.array(scene.goal))

    def _save(self) -> str:
        return f"saved as {self._console.save(self._scene(), self._name.value)}"

    def _load(self) -> None:
        self._adopt(self._console.load(self._name.value))

    def _adopt(self, scene: Scene) -> None:
        self._sketch.load(scene)
        self._margin.value = scene.margin_px

    def _scene(self) -> Scene:
        height, width = np.max([pixels.shape[:2] for pixels in self._pair()], axis=0).tolist()
        return self._sketch.scene((width, height), self._marker(), self._margin.value)

    def _pair(self) -> Sequence[Array]:
        if len(self._images.value) != 2:
            raise InputError("this needs frames of two images; check the cameras")
        return self._images.value

    def _marker(self) -> Floats:
        if len(self._features.value) != 4 or np.isnan(self._features.value).any():
            raise InputError("this needs one marker that is seen in both images")
        return self._features.value

    def _last_start(self) -> Floats:
        if not self._trail:
            raise InputError("the arm has not moved yet")
        return self._start

    def _welcome(self, client: Any) -> None:
        """Fit the images now, and whenever the window or the panel changes its size."""
        fitted = [np.nan]

        def refit(_: object = None) -> None:
            if client.camera.aspect != fitted[0]:
                fitted[0] = client.camera.aspect
                self._face_images(client)

        client.camera.on_update(refit)
        refit()

    def _face_images(self, client: Any) -> None:
        with client.atomic():
            camera = client.camera
            camera.fov, camera.up_direction = _FIELD_OF_VIEW, (0, 0, 1)
            seen_at_one_unit = 2 * np.tan(_FIELD_OF_VIEW / 2) * min(camera.aspect, 2)
            camera.position, camera.look_at = (0, -1.02 / seen_at_one_unit, 0), (0, 0, 0)

    def _draw_panel(self) -> None:
        status = self._status.value
        headline, detail = status.state.value, status.message
        if status is _UNHEARD:
            headline = "nothing heard from the servo"
        elif status.stop is None and np.isfinite(status.error_px):
            detail = f"{status.error_px:.1f} px from the target"
            detail += f", {status.progress:.0%} of the path" * bool(len(status.path))
        blind = "" if len(self._images.value) == 2 else "no frame of two images is coming"
        lines = [
            _text(headline, _STATE_COLORS.get(status.state, "inherit"), "font-size:18px"),
            _text(detail, "inherit", "min-height:3em"),
            _text(blind or self._trouble.value, "#d22"),
        ]
        self._report.content = f'<div id="status">{"".join(lines)}</div>'
        hint = _text(self._sketch.hint(self._tool), "#666", "min-height:3em")
        self._hint.content = f'<div id="hint">{hint}{self._notice}</div>'
        if (faults := self._console.faults) and not self._fault.visible:
            self._fault.options, self._fault.visible = tuple(faults), True

    def _draw_images(self) -> None:
        if len(self._images.value) != 2:
            if self._picture is not None:
                self._picture.visible = False
            return
        picture = overlay(
            self._images.value,
            self._sketch.marks,
            self._status.value,
            self._features.value,
            np.array(self._trail),
        )
        if self._picture is not None and self._picture.image.shape == picture.shape:
            self._picture.image, self._picture.visible = picture, True
            return
        self._picture = self._server.scene.add_image(
            "/images",
            picture,
            1.0,
            picture.shape[0] / picture.shape[1],
            format="jpeg",
            jpeg_quality=85,
            wxyz=(np.sqrt(0.5), -np.sqrt(0.5), 0, 0),  # upright, and facing -y
            cast_shadow=False,
            receive_shadow=False,
        )


def _text(words: str, color: str, style: str = "") -> str:
    style = f"margin:0 12px 4px;font-size:13px;overflow-wrap:anywhere;color:{color};{style}"
    return f'<div style="{style}">{escape(words)}</div>'
