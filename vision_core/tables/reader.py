"""Reading a table's rows into one array for each column."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain

import numpy as np

from vision_core.arrays import Array, Floats
from vision_core.errors import InputError, naming
from vision_core.files import PathLike
from vision_core.limits import MAX_ROW_CHARACTERS, MAX_ROWS, MAX_TABLE_BYTES
from vision_core.tables.cells import LARGEST, decimal_marks, to_name, to_number
from vision_core.tables.columns import Column
from vision_core.tables.layout import BLANKS, Layout, find_layout, split_rows
from vision_core.text_files import read_text

_SUMMARIES = {"total", "totals", "sum", "average", "mean", "合計", "平均"}


@dataclass(frozen=True)
class Table:
    """lines: (n,) the line of the file on which each row stands, from 1.
    values: an (n,) array for each column's name, in that column's unit.
    units: for each column's name, the unit that the file states for it, or "".
    notes: what had to be assumed, to be shown as warnings.
    """

    path: PathLike
    lines: Array
    values: dict[str, Array]
    units: dict[str, str]
    notes: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, name: str) -> Array:
        return self.values[name]

    def numbers(self, *names: str) -> Floats:
        """(n, len(names))."""
        return np.column_stack([self.values[name] for name in names]).astype(float)

    def place(self, index: int) -> str:
        """The file and row of an entry, to start a message with."""
        return f"{self.path}: row {self.lines[index]}"


def read_table(
    path: PathLike,
    columns: Sequence[Column],
    *,
    positions: Sequence[int] | None = None,
    allow_spare: bool = False,
    allow_empty: bool = False,
) -> Table:
    """Read `columns` by the names in the header or, if there is none, in their order.

    positions: where each column stands, from 0, whatever a header says.
    allow_spare: of a table with no header and too many columns, take the first, after any column
        of labels, and say so in `notes`. Only for callers that would notice a wrong choice.
    allow_empty: accept a header with no rows below it.
    """
    text = read_text(path, MAX_TABLE_BYTES, lenient=True)
    with naming(path):
        lines = _lines(text)
        layout = find_layout(lines, columns, positions, allow_spare)
        numbers, cells = _cells(lines, layout)
        if not numbers and not allow_empty:
            raise InputError("it has a header but no rows; check that it was saved whole")
        values = _values(numbers, cells, layout)
    absent = {c.name: np.full(len(numbers), c.default) for c in columns if c not in layout.places}
    units = {column.name: layout.places.get(column, (0, ""))[1] for column in columns}
    values = {column.name: (values | absent)[column.name] for column in columns}
    notes = tuple(f"{path}: {note}" for note in (*layout.notes, *_doubtful_comment(lines, layout)))
    return Table(path, np.array(numbers, dtype=int), values, units, notes)


def _lines(text: str) -> list[str]:
    if (count := text.count("\n")) > MAX_ROWS:
        raise InputError(f"{count:,} rows are past the limit of {MAX_ROWS:,}; thin the table")
    lines = text.split("\n")
    if len(longest := max(lines, key=len)) > MAX_ROW_CHARACTERS:
        raise InputError(
            f"row {lines.index(longest) + 1} is past the limit of {MAX_ROW_CHARACTERS:,} "
            "characters; check that it is the right file"
        )
    return lines


def _doubtful_comment(lines: list[str], layout: Layout) -> list[str]:
    """Where the first column holds names, `#1` may be one."""
    if any(column.kind is str and at == 0 for column, (at, _) in layout.places.items()):
        name = re.compile(r"#\d+(?=\s)" if layout.separator == BLANKS else r"#\d+(?=[\t;,])")
        for number, line in enumerate(lines[layout.start :], start=layout.start + 1):
            if match := name.match(line):
                return [f"row {number} was skipped as a comment; if {match[0]} is a name, quote it"]
    return []


def _cells(lines: list[str], layout: Layout) -> tuple[list[int], dict[Column, list[str]]]:
    """Each row's line number, and each column's cells."""
    numbers: list[int] = []
    cells: dict[Column, list[str]] = {column: [] for column in layout.places}
    targets = [(cells[column], at) for column, (at, _) in layout.places.items()]
    for number, row in split_rows(lines, layout.start, layout.separator):
        if row == layout.header:  # two files, joined
            continue
        if row[0].casefold() in _SUMMARIES:
            raise InputError(f"row {number}: {row[0]!r} sums up the table; remove the row")
        # Between blanks an empty cell cannot be seen, and would shift those after it.
        if len(row) > layout.width or (len(row) < layout.width and layout.separator == BLANKS):
            cause = "a decimal comma" if layout.separator == "," else "a blank in a name"
            raise InputError(
                f"row {number}: it has {len(row)} values where the table has {layout.width}; "
                + (f"look for {cause}" if len(row) > layout.width else "fill it in, or remove it")
            )
        row += [""] * (layout.width - len(row))
        numbers.append(number)
        for target, at in targets:
            target.append(row[at])
    return numbers, cells


def _values(lines: list[int], cells: dict[Column, list[str]], layout: Layout) -> dict[str, Array]:
    numeric = [words for column, words in cells.items() if column.kind is not str]
    marks = {"."}
    if any("," in word for word in chain(*numeric)):
        marks = decimal_marks(chain(*numeric)) or ({","} if layout.separator == ";" else marks)
    elif layout.separator == ";" and _may_part_thousands(cells):
        marks = set()
    values = {}
    for column, words in cells.items():
        unit = layout.places[column][1]
        with naming(f"row {layout.start}"):
            factor = column.factor(unit)
        if column.kind is float and "." in marks and (plain := _plain_numbers(words)) is not None:
            values[column.name] = plain * factor
            continue
        known: dict[str, float | str] = {}
        try:
            for word in dict.fromkeys(words):
                is_name = column.kind is str
                known[word] = (
                    to_name(word, column) if is_name else to_number(word, column, unit, marks)
                )
        except InputError as error:
            raise InputError(f"row {lines[words.index(word)]}: {error}") from None
        values[column.name] = np.array([known[word] for word in words], dtype=column.kind)
    return values


def _may_part_thousands(cells: dict[Column, list[str]]) -> bool:
    """As in `1.200;400`: every point has three digits after it, and other numbers have none."""
    words = [word for column, words in cells.items() if column.kind is float for word in words]
    return any(map(str.isdecimal, words)) and not decimal_marks(w for w in words if "." in w)


def _plain_numbers(words: list[str]) -> Floats | None:
    """The quick way, for a column of nothing but ordinary numbers."""
    with suppress(ValueError):
        numbers = np.array(words, dtype=float)
        if (np.abs(numbers) < LARGEST).all() and "_" not in "".join(words):
            return numbers
    return None
