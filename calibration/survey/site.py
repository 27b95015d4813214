"""What the automatic procedure is told beforehand. See docs/town.md for the file."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from calibration.survey.folder import MAX_CAMERAS
from calibration.survey.readings import Markers
from vision_core import InputError
from vision_core.arrays import Floats
from vision_core.documents import parse_document
from vision_core.errors import naming
from vision_core.files import PathLike
from vision_core.text_files import read_text

MAX_WALLS = 2000


@dataclass(frozen=True, eq=False)
class Site:
    """Places are (x, y) in the frame in which the robots navigate.

    walls: (n, 2) corners of each wall.
    spots: for each camera, a place near the middle of its view, to within about a metre.
    prisms, leds: of the two children. The first child carries the LEDs round.
    """

    walls: list[Floats]
    spots: dict[str, Floats]
    prisms: Markers
    leds: Markers
    parent: str = "parent"

    @property
    def segments(self) -> Floats:
        """(n, 2, 2): the walls, piece by piece."""
        return np.array([pair for wall in self.walls for pair in pairwise(wall)])

    @property
    def markers(self) -> Markers:
        return {robot: prisms | self.leds[robot] for robot, prisms in self.prisms.items()}


def load_site(path: PathLike) -> Site:
    text = read_text(path)
    with naming(path):
        document = _mapping(parse_document(text), "the file")
        listed = document.get("walls")
        if not isinstance(listed, list) or not listed:
            raise InputError("walls must list at least the outline of the floor")
        walls = [_wall(wall, number) for number, wall in enumerate(listed, 1)]
        if sum(len(wall) - 1 for wall in walls) > MAX_WALLS:
            raise InputError(f"the walls have more than {MAX_WALLS} pieces; simplify them")
        children = _mapping(document.get("children"), "children")
        if len(children) != 2:
            raise InputError(f"children must name two robots, not {len(children)}")
        prisms, leds = {}, {}
        for number, (name, child) in enumerate(children.items()):
            child = _mapping(child, name)
            prisms[name] = _places(child.get("prisms"), f"{name}'s prisms", 3)
            has_leds = number == 0 or child.get("leds")
            leds[name] = _places(child.get("leds"), f"{name}'s leds", 3) if has_leds else {}
            if len(prisms[name]) < 3 or prisms[name].keys() & leds[name].keys():
                raise InputError(f"{name} needs three prisms, with names unlike its LEDs'")
        spots = _places(document.get("cameras"), "cameras", 2)
        if len(spots) > MAX_CAMERAS:
            raise InputError(f"it is past the limit of {MAX_CAMERAS} cameras; split the site")
        return Site(walls, spots, prisms, leds, str(document.get("parent", "parent")))


def _mapping(node: Any, what: str) -> dict[str, Any]:
    if not isinstance(node, dict) or not node:
        raise InputError(f"{what} must have entries of the form NAME: VALUE; see docs/town.md")
    return node


def _wall(node: Any, number: int) -> Floats:
    if not isinstance(node, list) or len(node) < 2:
        raise InputError(f"wall {number} must be a list of two or more corners [x, y]")
    return np.array([_place(corner, f"each corner of wall {number}", 2) for corner in node])


def _places(node: Any, what: str, size: int) -> dict[str, Floats]:
    places = _mapping(node, what).items()
    return {name: _place(place, f"{name} of {what}", size) for name, place in places}


def _place(node: Any, what: str, size: int) -> Floats:
    try:
        place = np.array(node, dtype=float)
        if place.shape == (size,) and np.isfinite(place).all():
            return place
    except (TypeError, ValueError):
        pass
    raise InputError(f"{what} must be [{', '.join('xyz'[:size])}] in metres, not {node!r:.40}")
