"""From the text of a cell to a number or a name."""

import math
import re
import unicodedata
from collections.abc import Iterable

from vision_core.errors import InputError
from vision_core.tables.columns import Column, unit_symbol
from vision_core.text_files import UNREADABLE

LARGEST = 1e15  # whole numbers are exact up to here, and no square overflows
_NUMBER = re.compile(r"([-+]?(?:\d+(?:[.,]\d+)*\.?|[.,]\d+))(?:[eEdD]([-+]?\d+))? ?(\D*)", re.ASCII)
_THOUSANDS = {  # 1,234.5 and 1,234,567, by the mark that parts the thousands
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}([{mark}]\d{{3}})+([{other}]\d+)?")
    for mark, other in (",.", ".,")
}
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234: a fraction, or over a thousand


def is_number(cell: str) -> bool:
    return _parts(cell) is not None


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """Of `.` and `,`, those that some cell uses in a way that can only be a decimal mark."""
    marks: set[str] = set()
    for parts in filter(None, map(_parts, cells)):
        if not _EITHER.fullmatch(parts[0]):
            marks.update(re.findall(r"[.,]", parts[0])[-1:])
    return marks


def to_number(cell: str, column: Column, unit: str, marks: set[str]) -> float:
    """The cell's value in the column's unit.

    `unit` is that of a cell that states none, and `marks` are the table's decimal marks.
    """
    if (parts := _parts(cell)) is None:
        raise InputError(f"{_described(cell, column)}; give a number, or remove the row")
    digits, exponent, own_unit = parts
    if _EITHER.fullmatch(digits):
        if digits[-4] not in marks or (digits[-4] == "," and "." in marks):
            raise InputError(
                f"{_described(cell, column)}, which is ambiguous: {digits[-4]!r} may part decimals "
                "or thousands; use one decimal mark throughout, and no thousands separators"
            )
    elif mark := next((mark for mark in ",." if _THOUSANDS[mark].fullmatch(digits)), None):
        digits = digits.replace(mark, "")
    try:
        value = float(f"{digits.replace(',', '.')}e{exponent}") * column.factor(own_unit or unit)
    except InputError:
        raise
    except ValueError:
        value = math.nan
    if not abs(value) < LARGEST:
        raise InputError(f"{_described(cell, column)}; give a number below {LARGEST:g}")
    if column.kind is int and not value.is_integer():
        raise InputError(f"{_described(cell, column)}; give a whole number")
    return value


def to_name(cell: str, column: Column) -> str:
    if not cell:
        raise InputError(f"{_described(cell, column)}; give a name, or remove the row")
    if UNREADABLE in cell:
        raise InputError(f"{column.stem} is not in UTF-8, UTF-16 or Shift-JIS; save it as UTF-8")
    if re.search(r"[\x00-\x1f\x7f-\x9f]", cell):
        raise InputError(f"{_described(cell, column)}; remove its control characters")
    return unicodedata.normalize("NFC", cell)  # macOS stores an accent apart from its letter


def _parts(cell: str) -> tuple[str, str, str] | None:
    """A number's digits, exponent and unit, or None if `cell` is no number."""
    if not cell.isascii():
        cell = re.sub(r"(?<=\d)[\u00a0\u202f](?=\d{3})", "", cell)  # French thousands
        cell = re.sub("[\u2212\u2013]", "-", unicodedata.normalize("NFKC", cell))
    if (match := _NUMBER.fullmatch(cell)) is None:
        return None
    unit = unit_symbol(match[3]) if match[3] else ""
    return None if unit is None else (match[1], match[2] or "0", unit)


def _described(cell: str, column: Column) -> str:
    return f"{column.stem} is {repr(cell[:40]) if cell else 'empty'}"
