"""What the planner is told: pixels in two images, and which of them are the corners of a face."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from vision_core.arrays import Array, Floats
from vision_core.errors import InputError
from vision_core.limits import check_image_size

MAX_VERTICES = 200
MAX_FACES = 60
MAX_FACE_VERTICES = 32
MAX_MATCHES = 500
DEFAULT_MARGIN_PX = 10.0
GOAL, FIRST_VERTEX = 1, 2  # rows of `Scene.marks`, which begin with the start

Match = Sequence[float] | Floats  # xl, yl, xr, yr


@dataclass(frozen=True, kw_only=True)
class Scene:
    """A task, marked in both images. Every point is a match (xl, yl, xr, yr) in pixels.

    image_size: (width, height) of each image.
    margin_px: how far to stay from every point of an obstacle, in at least one image.
    faces: each a flat polygon, as vertex names in order round it, either way round. Faces that
        share an edge are a solid, and a face by itself is a plate.
    matches: any further points that are seen in both images. They are not obstacles.

    The values are checked and kept as tuples, so scenes compare by value.
    """

    image_size: tuple[int, int]
    start: Match
    goal: Match
    vertices: Mapping[str, Match] = field(default_factory=dict)
    faces: Sequence[Sequence[str]] = ()
    margin_px: float = DEFAULT_MARGIN_PX
    matches: Sequence[Match] | Floats = ()

    def __post_init__(self) -> None:
        size = _image_size(self.image_size)
        if not isinstance(self.vertices, Mapping):
            raise InputError("vertices must give each name its pixels: v1: [xl, yl, xr, yr]")
        _check_count("vertices", len(self.vertices), MAX_VERTICES)
        vertices = {
            str(name): _match(f"vertex {name}", pixels, size)
            for name, pixels in self.vertices.items()
        }
        faces = enumerate(_listed("faces", self.faces, MAX_FACES), start=1)
        matches = enumerate(_listed("matches", self.matches, MAX_MATCHES), start=1)
        checked = {
            "image_size": size,
            "margin_px": _margin(self.margin_px, size),
            "start": _match("start", self.start, size),
            "goal": _match("goal", self.goal, size),
            "vertices": vertices,
            "faces": tuple(_face(f"face {number}", face, vertices) for number, face in faces),
            "matches": tuple(_match(f"match {number}", row, size) for number, row in matches),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)
        corners = [set(face) for face in self.faces]
        for index, face in enumerate(corners):
            if (first := corners.index(face)) < index:  # it would pass for the back of a solid
                raise InputError(f"{self.face_name(index)} repeats face {first + 1}; remove one")

    @property
    def diagonal_px(self) -> float:
        return float(np.hypot(*self.image_size))

    @property
    def marks(self) -> Floats:
        """(n, 4): the start, the goal, the vertices and the further matches."""
        return np.array([self.start, self.goal, *self.vertices.values(), *self.matches])

    @property
    def mark_names(self) -> list[str]:
        """What messages call each row of `marks`."""
        vertices = [f"vertex {name}" for name in self.vertices]
        matches = [f"match {number + 1}" for number in range(len(self.matches))]
        return ["the start", "the goal", *vertices, *matches]

    @property
    def face_rows(self) -> list[Array]:
        """Each face as rows of `marks`."""
        rows = {name: row for row, name in enumerate(self.vertices, start=FIRST_VERTEX)}
        return [np.array([rows[name] for name in face]) for face in self.faces]

    def face_name(self, index: int) -> str:
        return f"face {index + 1} ({', '.join(self.faces[index])})"


def _numbers(values: Any, shape: tuple[int, ...], demand: str) -> Floats:
    try:
        numbers = np.array(values, dtype=float)
        if numbers.shape == shape and np.isfinite(numbers).all():
            return numbers
    except (TypeError, ValueError, OverflowError):
        pass
    shown = str(values).replace("'", "") or "nothing"
    raise InputError(f"{demand}, not {shown[:60]}")


def _image_size(values: Any) -> tuple[int, int]:
    demand = "image_size must be two whole numbers, [width, height]"
    width, height = _numbers(values, (2,), demand)
    if width % 1 or height % 1:
        raise InputError(f"{demand}, not [{width:g}, {height:g}]")
    try:
        check_image_size(int(width), int(height))
    except InputError as error:
        raise InputError(f"image_size: {error}") from None
    return int(width), int(height)


def _margin(value: Any, size: tuple[int, int]) -> float:
    margin = float(_numbers(value, (), "margin_px must be one number"))
    if not 0 <= margin <= max(size):
        raise InputError(f"margin_px is {margin:g}; give one from 0 to the image's {max(size)}")
    return margin


def _match(name: str, values: Any, size: tuple[int, int]) -> tuple[float, ...]:
    pixels = _numbers(values, (4,), f"{name} must be four finite numbers, [xl, yl, xr, yr]")
    # An obstacle may reach out of the picture, but no mark is a whole picture away from it.
    if (np.abs(pixels / np.tile(size, 2) - 0.5) > 1.5).any():
        raise InputError(
            f"{name} is far outside the {size[0]}x{size[1]} images; check it and image_size"
        )
    return tuple(pixels.tolist())


def _check_count(name: str, count: int, limit: int) -> None:
    if count > limit:
        raise InputError(f"{name}: {count:,} entries are past the limit of {limit}; give fewer")


def _listed(name: str, values: Any, limit: int) -> list[Any]:
    if not isinstance(values, list | tuple | np.ndarray):
        raise InputError(f"{name} must be a list in square brackets, not {str(values)[:60]!r}")
    _check_count(name, len(values), limit)
    return list(values)


def _face(name: str, values: Any, vertices: Mapping[str, Match]) -> tuple[str, ...]:
    corners = [str(corner) for corner in _listed(name, values, MAX_FACE_VERTICES)]
    if len(corners) > 3 and corners[0] == corners[-1]:  # a ring, closed as drawing tools do
        corners.pop()
    for corner in corners:
        if corner not in vertices:
            raise InputError(f"{name} names {corner[:60]}, which is not in vertices; add it there")
        if corners.count(corner) > 1:
            raise InputError(f"{name} names {corner} twice; list each corner once")
    if len(corners) < 3:
        raise InputError(f"{name} has too few vertices, {len(corners)}; a face needs at least 3")
    return tuple(corners)
