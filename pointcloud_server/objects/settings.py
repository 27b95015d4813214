"""The colours and sizes of what is looked for."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import combinations
from numbers import Real
from typing import Any

from pointcloud_server.objects.colors import has_hue, hue_gap_deg
from vision_core import FIELD_BOUNDS, Bounds, InputError
from vision_core.colors import NAMED_COLORS, Color
from vision_core.errors import naming

MIN_HUE_GAP_DEG = 15.0
SIZE_LIMITS_M = (0.02, 2.0)
MAX_SPAN_M = 30.0  # of the bounds, whose whole area is laid out as a grid


@dataclass(frozen=True)
class ObjectSettings:
    """team_colors: the RGB of each team's chest label, by the team's name.
    ball_color: RGB. A white, grey or black ball is found by its shape alone.
    robot_height_m: the least and the most height of a standing robot.
    robot_width_m: the least and the most length of a side of its footprint.
    memory_s: how long an unseen object keeps its identity.
    bounds: where to look; z0 cuts the floor, which is at z = 0.
    """

    team_colors: Mapping[str, Color] = field(
        default_factory=lambda: {name: NAMED_COLORS[name] for name in ("blue", "yellow")}
    )
    ball_color: Color = NAMED_COLORS["orange"]
    ball_diameter_m: float = 0.06
    robot_height_m: tuple[float, float] = (0.22, 0.50)
    robot_width_m: tuple[float, float] = (0.10, 0.24)
    memory_s: float = 2.0
    bounds: Bounds = FIELD_BOUNDS

    def __post_init__(self) -> None:
        for name, check in (
            ("team_colors", _check_teams),
            ("ball_color", _check_color),
            ("ball_diameter_m", _check_size),
            ("robot_height_m", _check_range),
            ("robot_width_m", _check_range),
            ("memory_s", _check_duration),
            ("bounds", _check_bounds),
        ):
            with naming(name):
                object.__setattr__(self, name, check(getattr(self, name)))
        colors = {f"team {name}": color for name, color in self.team_colors.items()}
        if has_hue(self.ball_color):
            colors["the ball"] = self.ball_color
        for first, second in combinations(colors, 2):
            if (gap := hue_gap_deg(colors[first], colors[second])[0]) < MIN_HUE_GAP_DEG:
                raise InputError(
                    f"the colours of {first} and {second} are {gap:.0f} degrees apart in hue; "
                    f"choose colours at least {MIN_HUE_GAP_DEG:.0f} degrees apart"
                )


def _check_color(color: Any) -> Color:
    try:
        red, green, blue = (range(256).index(channel) for channel in color)
    except (TypeError, ValueError):
        raise InputError(f"a colour is three whole numbers from 0 to 255, not {color!r}") from None
    return red, green, blue


def _check_teams(teams: Any) -> dict[str, Color]:
    if not isinstance(teams, Mapping) or not all(isinstance(name, str) and name for name in teams):
        raise InputError(f"give each team a name and a colour, not {teams!r}")
    checked = {name: _check_color(color) for name, color in teams.items()}
    for name, color in checked.items():
        if not has_hue(color):
            raise InputError(
                f"team {name} is white, grey or black, which shading makes alike; "
                "give it a vivid colour"
            )
    return checked


def _check_size(size_m: Any) -> float:
    least, most = SIZE_LIMITS_M
    if not (isinstance(size_m, Real) and least <= float(size_m) <= most):
        raise InputError(f"{size_m!r} is not from {least:g} to {most:g}; give the size in metres")
    return float(size_m)


def _check_range(sizes_m: Any) -> tuple[float, float]:
    try:
        least, most = sizes_m
    except (TypeError, ValueError):
        raise InputError(f"give two sizes, the least and the most, not {sizes_m!r}") from None
    if _check_size(least) > _check_size(most):
        raise InputError(f"{least:g} is above {most:g}; give the least size first")
    return float(least), float(most)


def _check_duration(seconds: Any) -> float:
    if not (isinstance(seconds, Real) and 0 <= float(seconds) < math.inf):
        raise InputError(f"{seconds!r} is not a duration; give 0 or more seconds")
    return float(seconds)


def _check_bounds(values: Any) -> Bounds:
    bounds = Bounds.of(values)
    if not max(bounds.x1 - bounds.x0, bounds.y1 - bounds.y0) <= MAX_SPAN_M:
        raise InputError(f"x and y may each span {MAX_SPAN_M:g} m at most; crop to the field")
    return bounds
