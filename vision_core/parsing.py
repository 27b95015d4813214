"""Numbers and choices as people type them in an option or a setting, full-width digits included.

A message here gives the cure only. The caller names the option and its text, with `naming`.
"""

import math
import re
import unicodedata
from collections.abc import Collection
from contextlib import suppress
from typing import TypeVar

from vision_core.errors import InputError

N = TypeVar("N", int, float)


def parse_number(text: str, low: N, high: N) -> N:
    """A finite number from `low` to `high`, ends included. It is whole if they are ints."""
    kind = type(low)
    with suppress(ValueError):
        if low <= (value := kind(_plain(text))) <= high and abs(value) < math.inf:
            return value
    span = f"from {low:.12g} to {high:.12g}" if high < math.inf else f"of at least {low:.12g}"
    raise InputError(f"give a {'whole ' * (kind is int)}number {span}")


def parse_numbers(text: str, like: str = "", *, allow_infinite: bool = False) -> list[float]:
    """Numbers with commas or blanks between them: as many as in the example `like`, or any."""
    words = re.split(r"\s*[,\u3001]\s*|\s+", _plain(text).strip("()[] "))
    with suppress(ValueError):
        numbers = [] if words == [""] else list(map(float, words))
        is_usable = not any(map(math.isnan, numbers)) and (
            allow_infinite or not any(map(math.isinf, numbers))
        )
        if is_usable and (not like or len(numbers) == like.count(",") + 1):
            return numbers
    if not like:
        raise InputError("give numbers with commas between them")
    raise InputError(f"give {like.count(',') + 1} numbers, as in {like}")


def parse_size(text: str, like: str = "640x480") -> tuple[int, int]:
    whole = r"([1-9][0-9]{0,8})"
    if not (match := re.fullmatch(rf"{whole}\s*[xX\u00d7*,]\s*{whole}", _plain(text))):
        raise InputError(f"give two whole numbers, as in {like}")
    return int(match[1]), int(match[2])


def choose(given: str, options: Collection[str], what: str) -> str:
    """The one of `options` that was `given`, in any case. `what` is their kind, such as method."""
    for option in options:
        if option.lower() == _plain(given).lower():
            return option
    raise InputError(f"there is no {what} {given!r}; choose from {', '.join(options)}")


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).replace("\u2212", "-").strip()
