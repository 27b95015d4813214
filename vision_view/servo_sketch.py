"""A scene as it is being clicked together, in two images. It knows nothing of the browser."""

from collections import deque
from copy import deepcopy
from dataclasses import dataclass, field
from enum import Enum
from itertools import count

import numpy as np

from vision_core import InputError
from vision_core.arrays import Floats
from visual_servo.planning import Scene
from visual_servo.planning.epipolar import FREEDOMS, fit_epipolar, fundamental
from visual_servo.planning.reconstruction import check_parallax

SNAP_PX = 6.0  # a click this near a corner means that corner
CLICK_NOISE_PX = 1.0
UNDO_STEPS = 200
SIDES = ("left", "right")


class Tool(Enum):
    GOAL = "goal"
    CORNER = "obstacle corner"
    MATCH = "extra match"
    PATCH = "patch to track"


@dataclass
class Marks:
    """Points are (xl, yl, xr, yr). `half` is a point that has been clicked in one image only."""

    goal: Floats | None = None
    vertices: dict[str, Floats] = field(default_factory=dict)
    faces: list[list[str]] = field(default_factory=list)
    open_face: list[str] = field(default_factory=list)
    matches: list[Floats] = field(default_factory=list)
    half: tuple[int, Floats] | None = None  # the image, 0 or 1, and the pixel
    guide: Floats | None = None  # a, b, c of the line a x + b y + c = 0 that its partner is on


class Sketch:
    def __init__(self) -> None:
        self.marks = Marks()
        self._past: deque[Marks] = deque(maxlen=UNDO_STEPS)

    def click(self, tool: Tool, side: int, pixel: Floats, view_px: float) -> Floats | None:
        """Take a click in one image. Returns the point, if this click completes one."""
        marks = self._edit()
        half, guide, marks.half, marks.guide = marks.half, marks.guide, None, None
        if half is None or half[0] == side:
            if tool is Tool.CORNER and (name := self._corner_at(side, pixel)):
                self._add_corner(name)
            else:
                marks.half, marks.guide = (side, pixel), self._guide(side, pixel, view_px)
            return None
        if tool is Tool.GOAL and guide is not None:  # a point in mid-air cannot be matched by eye
            pixel = pixel - guide[:2] * (guide @ (*pixel, 1))
        point = np.concatenate([half[1], pixel] if side else [pixel, half[1]]).round(1)
        if tool is Tool.GOAL:
            marks.goal = point
        elif tool is Tool.MATCH:
            marks.matches.append(point)
        elif tool is Tool.CORNER:
            name = next(f"v{number}" for number in count(1) if f"v{number}" not in marks.vertices)
            marks.vertices[name] = point
            self._add_corner(name)
        return point

    def drop_half(self) -> None:
        self.marks.half = self.marks.guide = None

    def set_goal(self, point: Floats) -> None:
        self._edit().goal = point.round(1)

    def load(self, scene: Scene) -> None:
        self._edit()
        self.marks = Marks(
            goal=np.array(scene.goal),
            vertices={name: np.array(point) for name, point in scene.vertices.items()},
            faces=[list(face) for face in scene.faces],
            matches=[np.array(point) for point in scene.matches],
        )

    def clear(self) -> None:
        self._edit()
        self.marks = Marks()

    def undo(self) -> None:
        if self._past:
            self.marks = self._past.pop()

    def scene(self, image_size: tuple[int, int], start: Floats, margin_px: float) -> Scene:
        marks = self.marks
        if marks.goal is None:
            raise InputError("there is no goal; click one in both images")
        if marks.open_face:
            raise InputError("a face is still open; click its first corner to close it, or undo")
        return Scene(
            image_size=image_size,
            start=start.round(1),
            goal=marks.goal,
            vertices=marks.vertices,
            faces=marks.faces,
            matches=marks.matches,
            margin_px=margin_px,
        )

    def hint(self, tool: Tool) -> str:
        """What to click next."""
        if self.marks.half is not None:
            where = "" if self.marks.guide is None else ", on the line"
            return f"Click the same point in the {SIDES[1 - self.marks.half[0]]} image{where}."
        if tool is Tool.CORNER and len(self.marks.open_face) >= 3:
            return "Click the face's next corner, or its first one to close it."
        if tool is Tool.CORNER:
            return (
                "Click each corner of a face in turn, in both images. A known one needs one click."
            )
        return f"Click the {tool.value} in one image, then in the other."

    def _edit(self) -> Marks:
        self._past.append(deepcopy(self.marks))
        return self.marks

    def _corner_at(self, side: int, pixel: Floats) -> str:
        distances = {
            name: float(np.linalg.norm(point.reshape(2, 2)[side] - pixel))
            for name, point in self.marks.vertices.items()
        }
        nearest = min(distances, key=distances.__getitem__, default="")
        return nearest if nearest and distances[nearest] <= SNAP_PX else ""

    def _add_corner(self, name: str) -> None:
        face = self.marks.open_face
        if name not in face:
            face.append(name)
        elif name == face[0] and len(face) >= 3:
            self.marks.faces.append(face)
            self.marks.open_face = []

    def _guide(self, side: int, pixel: Floats, view_px: float) -> Floats | None:
        """The epipolar line of `pixel` in the other image, if the marks so far fix it."""
        marks = self.marks
        rows = {name: row for row, name in enumerate(marks.vertices)}
        points = np.array([*marks.vertices.values(), *marks.matches])
        quads = [[rows[name] for name in face[:4]] for face in marks.faces if len(face) > 3]
        if len(points) + len(quads) <= FREEDOMS:
            return None
        try:
            check_parallax(points, CLICK_NOISE_PX)
        except InputError:
            return None
        fit = fit_epipolar(points, view_px, np.array(quads, int).reshape(-1, 4))
        if np.abs(fit.errors_px).max() > 3 * CLICK_NOISE_PX:
            return None
        matrix = fundamental(fit.right_camera[None])[0]
        line = (matrix.T if side else matrix) @ (*pixel, 1)
        return np.asarray(line / np.linalg.norm(line[:2]))
