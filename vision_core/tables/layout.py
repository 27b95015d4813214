"""Finding a table's separator, its header and its first row among what else a file holds."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from vision_core.errors import InputError
from vision_core.files import naming
from vision_core.tables.cells import is_number
from vision_core.tables.columns import Column, match_header, unit_symbol

BLANKS = " "
SEPARATORS = ("\t", ";", ",", "\uff0c", BLANKS)  # of two that fit equally well, the earlier wins
SAMPLE_ROWS = 60
_COMMENT = re.compile(r"\s*(#|%|//|```)")
_EMPTY = re.compile(r"[\s,;\"\x1a]*")


@dataclass(frozen=True)
class Layout:
    """start: the index of the line at which the rows begin.
    width: the number of cells in a row.
    places: the position and the stated unit of each column that the table has.
    header: the cells of the header, if there is one.
    """

    separator: str
    start: int
    width: int
    places: dict[Column, tuple[int, str]]
    header: Sequence[str] = ()
    notes: tuple[str, ...] = ()


def split_rows(lines: list[str], start: int, separator: str) -> Iterator[tuple[int, list[str]]]:
    """The line number and cells of each row from `start` on, without empty cells at its end."""
    kept = (_without_comment(line) + "\n" for line in islice(lines, start, None))
    if separator == BLANKS:
        kept = (" ".join(line.split()) for line in kept)
    reader = csv.reader(kept, delimiter=separator, skipinitialspace=True, strict=True)
    number = start + 1
    try:
        for cells in reader:
            if cells := _trimmed(cells):
                yield number, cells
            number = start + reader.line_num + 1
    except csv.Error:
        raise InputError(f'row {number}: its quotes (") do not pair up; mend them') from None


def find_layout(
    lines: list[str], columns: Sequence[Column], positions: Sequence[int] | None, has_spare: bool
) -> Layout:
    """See `read_table` for the arguments."""
    needed = [column for column in columns if column.default is None]
    numbers = sum(column.kind is not str for column in needed)
    filled = (index for index, line in enumerate(lines) if _without_comment(line))
    sample = list(islice(filled, SAMPLE_ROWS))
    separator = max(SEPARATORS, key=lambda mark: _fit([lines[i] for i in sample], mark, numbers))
    rows = {index: _trimmed(_split(lines[index], separator)) for index in sample}
    data = {index: cells for index, cells in rows.items() if _is_data(cells, len(needed), numbers)}
    first = next(iter(data), len(lines))

    if positions is None:
        # Export details above a header may look like data, so the search goes on below them.
        last = next((i for i in data if i + 1 in data and i + 2 in data), max(sample, default=0))
        header = _find_header(lines[: last + 1], separator, columns, first)
        if header is not None:
            return header
    if not data:
        names = ", ".join(column.name for column in needed)
        where = f"row {sample[0] + 1} is no header and no row" if sample else "it has no rows"
        raise InputError(f"{where} of {names}; give these {len(needed)} columns")
    return _by_position(data, separator, columns, positions, has_spare)


def _find_header(
    lines: list[str], separator: str, columns: Sequence[Column], first_data: int
) -> Layout | None:
    """The last line that names every column. One that names only some of them is an error."""
    needed = [column for column in columns if column.default is None]
    partial: tuple[int, dict[Column, tuple[int, str]]] = (0, {})
    filled = [index for index, line in enumerate(lines) if not _EMPTY.fullmatch(line)]
    for index in reversed(filled[-2 * SAMPLE_ROWS :]):
        is_comment = bool(_COMMENT.match(lines[index]))  # numpy writes its header as one
        for mark in dict.fromkeys((separator, *SEPARATORS) if is_comment else (separator,)):
            cells = _trimmed(
                _split(lines[index].lstrip("#%/") if is_comment else lines[index], mark)
            )
            if mark == BLANKS:
                cells = re.findall(r"\S+(?: [(\[]\S*)?", " ".join(cells))  # X (mm) is one name
            if is_comment and cells and cells[0].endswith(":"):
                cells = cells[1:]
            if sum(map(is_number, cells)) > len(cells) / 3:
                continue
            with naming(f"row {index + 1}"):
                places = match_header(cells, columns)
            if all(column in places for column in needed):
                if (
                    index > first_data
                    and not is_comment
                    and _is_row_of(lines[first_data], mark, places)
                ):
                    raise InputError(
                        f"row {index + 1}: the header stands below row {first_data + 1}, which "
                        "holds data; move the header to the top"
                    )
                if index > first_data and is_comment:
                    continue
                return _with_units(lines, Layout(separator, index + 1, len(cells), places, cells))
            if len(places) > len(partial[1]) and not is_comment and len(cells) >= len(needed) - 2:
                partial = (index, places)
    index, places = partial
    if len(places) >= 2:
        lacking = ", ".join(column.name for column in needed if column not in places)
        names = ", ".join(column.name for column in needed)
        raise InputError(f"row {index + 1}: the header lacks {lacking}; it must name {names}")
    return None


def _is_row_of(line: str, separator: str, places: dict[Column, tuple[int, str]]) -> bool:
    cells = dict(enumerate(_split(line, separator)))
    return all(is_number(cells.get(at, "")) for c, (at, _) in places.items() if c.kind is not str)


def _with_units(lines: list[str], layout: Layout) -> Layout:
    """`layout`, with the row of units that may follow its header."""
    cells = _split(lines[layout.start], layout.separator) if layout.start < len(lines) else []
    units = dict(enumerate(map(unit_symbol, cells)))
    if any(map(is_number, cells)) or not any(units.values()):
        return layout
    places = {column: (at, units.get(at) or unit) for column, (at, unit) in layout.places.items()}
    return Layout(layout.separator, layout.start + 1, layout.width, places, layout.header)


def _by_position(
    data: dict[int, list[str]],
    separator: str,
    columns: Sequence[Column],
    positions: Sequence[int] | None,
    has_spare: bool,
) -> Layout:
    first = next(iter(data))
    width = Counter(map(len, data.values())).most_common(1)[0][0]
    notes: tuple[str, ...] = ()
    if positions is None:
        columns = [c for at, c in enumerate(columns) if at < width or c.default is None]
        names = ", ".join(column.stem for column in columns)
        if width < len(columns) or (width > len(columns) and not has_spare):
            raise InputError(
                f"row {first + 1}: it has {width} columns and no header that names them, but "
                f"{len(columns)} are needed; give {names} in this order, or add a header"
            )
        skip = int(width > len(columns) and _are_labels([cells[0] for cells in data.values()]))
        positions = range(skip, skip + len(columns))
        if width > len(columns):
            notes = (
                f"no header names its {width} columns, so {skip + 1} to {skip + len(columns)} "
                f"were taken as {names}",
            )
    elif max(positions) >= width:
        raise InputError(f"row {first + 1}: it has {width} columns, so no {max(positions) + 1}")
    places = {column: (at, "") for column, at in zip(columns, positions, strict=False)}
    return Layout(separator, first, width, places, notes=notes)


def _are_labels(cells: list[str]) -> bool:
    """Whether a column holds its rows' names, or their rising numbers."""
    if all(cell.isdecimal() and len(cell) < 10 for cell in cells):
        return list(map(int, cells)) == sorted(set(map(int, cells)))
    return not all(map(is_number, cells))


def _fit(lines: list[str], separator: str, numbers: int) -> tuple[int, int, int]:
    """How well a separator parts `lines`: into rows with their numbers, and of equal width."""
    rows = [cells for line in lines if len(cells := _split(line, separator)) > 1]
    counts = [sum(map(is_number, cells)) for cells in rows]
    full = [len(cells) for cells, count in zip(rows, counts, strict=True) if count >= numbers]
    return (
        len(full),
        max(Counter(full).values(), default=0),
        0 if full else sum(counts) + bool(rows),
    )


def _is_data(cells: list[str], width: int, numbers: int) -> bool:
    """True of a row with a mistyped number too, which must not pass for a title."""
    count = sum(map(is_number, cells))
    return 2 * count > numbers or (len(cells) == width and 2 * count == numbers)


def _split(line: str, separator: str) -> list[str]:
    line = " ".join(line.split()) if separator == BLANKS else line
    reader = csv.reader([line.partition(" # ")[0]], delimiter=separator, skipinitialspace=True)
    return [cell.strip() for cell in next(reader, [])]


def _trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _without_comment(line: str) -> str:
    if _COMMENT.match(line) or _EMPTY.fullmatch(line):
        return ""
    return line if '"' in line else line.partition(" # ")[0]
