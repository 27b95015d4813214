"""The teams' colours as text, and which of the wanted colours a point has.

Shading scales the three channels alike, so a colour is told by its hue and saturation.
"""

from functools import lru_cache

import cv2
import numpy as np
from numpy.typing import ArrayLike

from vision_core import InputError
from vision_core.arrays import Array, Bytes, Floats
from vision_core.colors import NAMED_COLORS, Color, parse_color

NO_MATCH = 255
HUE_TOLERANCE_DEG = 22.0
MIN_SATURATION_SHARE = 0.55  # of the wanted colour's: glare and haze wash a colour out
MIN_CHROMA = 48  # largest less smallest channel; noise alone gives dark grey a hue below this


def parse_team_colors(text: str) -> dict[str, Color]:
    """Teams from `blue:1e50e6,yellow:f5d71e`. A name that is a colour may stand alone."""
    teams: dict[str, Color] = {}
    for entry in text.split(","):
        name, colon, color = (part.strip() for part in entry.partition(":"))
        if not name or not (colon or name.lower() in NAMED_COLORS):
            raise InputError(
                f"{entry.strip()!r} is not a team; write NAME:COLOUR, as in blue:1e50e6,away:red"
            )
        if name in teams:
            raise InputError(f"the team {name} is given twice; give each team its own name")
        teams[name] = parse_color(color if colon else name)
    return teams


def has_hue(color: Color) -> bool:
    """False for white, grey and black, which shading turns into one another."""
    return max(color) - min(color) >= MIN_CHROMA


def hue_gap_deg(first: ArrayLike, second: ArrayLike) -> Floats:
    """(n,) angles between the hues of two colours, of which one may be (n, 3) colours."""
    gap: Floats = np.abs((_hsv(first)[0] - _hsv(second)[0] + 180) % 360 - 180)
    return gap


def match_colors(colors: Bytes, wanted: tuple[Color, ...]) -> Bytes:
    """For (n, 3) colours, the (n,) index of the wanted colour that each shows, or NO_MATCH."""
    red, green, blue = (colors >> 3).T.astype(np.uint16, order="C")
    matches: Bytes = _match_table(wanted).take(red << 10 | green << 5 | blue)
    return matches


@lru_cache(maxsize=8)
def _match_table(wanted: tuple[Color, ...]) -> Bytes:
    """The answer for every colour of five bits a channel."""
    colors = np.indices((32, 32, 32)).reshape(3, -1).T * 8 + 4
    _, saturation, value = _hsv(colors)
    table = np.full(len(colors), NO_MATCH, np.uint8)
    nearest = np.where(saturation * value >= MIN_CHROMA, HUE_TOLERANCE_DEG, 0)
    for index, color in enumerate(wanted):
        if has_hue(color):
            gap = hue_gap_deg(colors, color)
            is_match = (gap < nearest) & (saturation >= MIN_SATURATION_SHARE * _hsv(color)[1])
            table[is_match], nearest[is_match] = index, gap[is_match]
    return table


def _hsv(colors: ArrayLike) -> Array:
    """(3, n): hue in degrees, saturation up to 1, and value up to 255."""
    image = np.ascontiguousarray(colors, np.float32).reshape(1, -1, 3)
    rows: Array = cv2.cvtColor(image, cv2.COLOR_RGB2HSV)[0].T
    return rows
