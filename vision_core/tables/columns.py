"""The columns that a caller wants, and how a header may spell their names and units."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from vision_core.errors import InputError

METRES = {"m": 1.0, "mm": 1e-3, "cm": 1e-2, "km": 1e3, "in": 0.0254, "ft": 0.3048}
_DEGREES = {"deg": 1.0, "rad": 180 / math.pi, "gon": 0.9, "arcmin": 1 / 60, "arcsec": 1 / 3600}
_UNITS = {"m": METRES, "deg": _DEGREES, "px": {"px": 1.0}}
_SPELLINGS = {
    "m": "metre metres meter meters メートル",
    "mm": "millimetre millimetres millimeter millimeters ミリ",
    "cm": "centimetre centimetres centimeter centimeters",
    "in": "inch inches",
    "ft": "foot feet",
    "deg": "degree degrees ° 度",
    "rad": "radian radians",
    "px": "pix pixel pixels 画素 ピクセル",
}
_SYMBOLS = {unit: unit for units in _UNITS.values() for unit in units} | {
    word: unit for unit, words in _SPELLINGS.items() for word in words.split()
}
_NAME_AND_UNIT = re.compile(r"(.+?)(?: ?[(\[](.*)[)\]]|[\s_/]([^\s_/]+))")


@dataclass(frozen=True)
class Column:
    """A column to read. A name that ends in `_m`, `_deg` or `_px` has that unit.

    kind: float, int or str.
    aliases: other names that a header may give it, without a unit.
    default: its value in a table that lacks it. Without one, the column must be there.
    """

    name: str
    kind: type = float
    aliases: tuple[str, ...] = ()
    default: float | str | None = None

    @property
    def unit(self) -> str:
        stem, _, suffix = self.name.rpartition("_")
        return suffix if stem and suffix in _UNITS else ""

    @property
    def stem(self) -> str:
        return self.name.removesuffix(f"_{self.unit}")

    def excludes(self, unit: str) -> bool:
        """Whether `unit` is of another kind: `x (px)` is not `x_m`."""
        return bool(self.unit) and unit in _SYMBOLS and unit not in _UNITS[self.unit]

    def factor(self, unit: str) -> float:
        """What turns a number given in `unit` into this column's unit."""
        if not unit or not self.unit:
            return 1.0
        if unit not in (known := _UNITS[self.unit]):
            raise InputError(f"{self.stem} is given in {unit!r}; give it in {' or '.join(known)}")
        return known[unit]


def unit_symbol(text: str) -> str | None:
    """`mm` for `[mm]`, `Millimetres` and the like; None if `text` is no unit."""
    return _SYMBOLS.get(unicodedata.normalize("NFKC", text).strip(" ()[]").lower())


def match_header(cells: Sequence[str], columns: Sequence[Column]) -> dict[Column, tuple[int, str]]:
    """The position and stated unit of each column that `cells` name."""
    matches = _matches(cells, columns, fold=True)
    found = dict(matches)
    by_case = _matches(cells, columns, fold=False)  # as in X Y Z x y
    if len(found) < len(matches) == len(dict(by_case)):
        return dict(by_case)
    if len(found) == len(matches) or any(c.default is None and c not in found for c in columns):
        return found
    column, first = next((column, at) for column, at in matches if found[column] != at)
    raise InputError(
        f"columns {first[0] + 1} and {found[column][0] + 1} could both be {column.stem}; "
        "rename or remove one"
    )


def _matches(
    cells: Sequence[str], columns: Sequence[Column], *, fold: bool
) -> list[tuple[Column, tuple[int, str]]]:
    """A column's own name wins: its aliases are looked for only if that is absent."""

    def key(name: str) -> str:
        return re.sub(r"[\W_]", "", name.casefold() if fold else name)

    def search(names: dict[str, Column], taken: set[int]) -> list[tuple[Column, tuple[int, str]]]:
        found = []
        for position, cell in enumerate(cells):
            for name, unit in _readings(cell) if position not in taken else ():
                if (column := names.get(key(name))) and not column.excludes(unit):
                    found.append((column, (position, unit)))
                    break
        return found

    named = search({key(column.stem): column for column in columns}, set())
    unnamed = [column for column in columns if column not in dict(named)]
    aliases = {key(alias): column for column in unnamed for alias in column.aliases}
    return named + search(aliases, {position for _, (position, _) in named})


def _readings(cell: str) -> list[tuple[str, str]]:
    """The (name, unit) that a header cell may mean. Brackets hold a unit, known or not."""
    cell = unicodedata.normalize("NFKC", cell).strip()
    cell = re.sub(r"(?<=[a-z])(?=(M|Mm|Deg|Px)$)", "_", cell)  # distanceMm
    readings = [(cell, "")]
    if match := _NAME_AND_UNIT.fullmatch(cell):
        name, bracketed, last_word = match.groups()
        if unit := unit_symbol(bracketed or last_word or "") or bracketed:
            readings.append((name, unit))
    return readings
