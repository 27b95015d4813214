"""RGB colours, by name or in hex."""

import re

from vision_core.errors import InputError

Color = tuple[int, int, int]
NAMED_COLORS: dict[str, Color] = {
    "red": (230, 30, 30),
    "orange": (255, 120, 20),
    "yellow": (245, 215, 30),
    "green": (30, 200, 60),
    "cyan": (30, 210, 230),
    "blue": (30, 80, 230),
    "purple": (140, 40, 220),
    "magenta": (230, 30, 210),
    "pink": (255, 90, 160),
    "white": (255, 255, 255),
}


def parse_color(text: str) -> Color:
    """RGB from a name (`orange`) or six hex digits (`ff7814`, `#ff7814`)."""
    word = text.strip().lower()
    if word in NAMED_COLORS:
        return NAMED_COLORS[word]
    if not re.fullmatch(r"#?[0-9a-f]{6}", word):
        raise InputError(
            f"{text!r} is not a colour; give six hex digits such as ff7814, "
            f"or one of {', '.join(NAMED_COLORS)}"
        )
    red, green, blue = bytes.fromhex(word[-6:])
    return red, green, blue
