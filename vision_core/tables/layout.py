"""Finding a table's separator, its header and its first row among what else a file holds."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from vision_core.errors import InputError, naming
from vision_core.tables.cells import is_number
from vision_core.tables.columns import Column, match_header, unit_symbol

BLANKS = " "
SEPARATORS = ("\t", ";", ",", "\uff0c", BLANKS)  # of two that fit equally well, the earlier wins
SAMPLE_ROWS = 60
# A spreadsheet's #N/A or #DIV/0! is a cell that has failed, and no comment.
_COMMENT = re.compile(r"\s*(#(?!N/A|[A-Z/0]+[!?])|%|//|```)")
_EMPTY = re.compile(r"[\s,;\"\x1a]*")
_Rows = dict[int, list[str]]  # cells, by the index of their line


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
    width = len(needed)
    data = {at: row for at, row in rows.items() if _is_data(row, separator, width, numbers)}
    if positions is None and (layout := _find_header(lines, rows, data, separator, columns)):
        return _with_units(lines, layout)
    if not data:
        names = ", ".join(column.name for column in needed)
        where = f"row {sample[0] + 1} is no header and no row" if sample else "it has no rows"
        raise InputError(f"{where} of {names}; give these {width} columns")
    layout = _by_position(data, separator, columns, positions, has_spare)
    above, names = rows.get(layout.start - 1, []), ", ".join(c.stem for c in layout.places)
    if positions is None and not layout.notes and len(above) == layout.width:
        doubt = f"has no names that are known, so the columns were taken as {names}"
    elif above and all(map(is_number, above)) and above != [str(_count_rows(lines) - 1)]:
        doubt = f"has too few numbers for a row of {names}, and was skipped"
    else:
        return layout
    return replace(layout, notes=(*layout.notes, f"row {layout.start} {doubt}"))


def _count_rows(lines: list[str]) -> int:
    """Some programs write this number above their table."""
    return sum(bool(_without_comment(line)) for line in lines)


def _find_header(
    lines: list[str], rows: _Rows, data: _Rows, separator: str, columns: Sequence[Column]
) -> Layout | None:
    """The first row that names every column, or else a comment that does, as numpy writes one.

    A row that names only some of them is an error.
    """
    needed = [column for column in columns if column.default is None]
    first = next(iter(data), max(rows, default=SAMPLE_ROWS))
    above = range(min(first, len(lines)))[::-1][:SAMPLE_ROWS]
    candidates = [(at, lines[at], separator) for at in rows if at not in data] + [
        (at, line, mark)
        for at in above
        if _COMMENT.match(lines[at])
        for line, marks in (
            (re.sub(r"^\W*(\w+:)?", "", lines[at]), SEPARATORS),
            (lines[at], SEPARATORS[:-1]),  # where # names a column of row numbers
        )
        for mark in marks
    ]
    numbers = sum(column.kind is not str for column in needed)
    lacks = None
    for index, line, mark in candidates:
        cells = _trimmed(_split(line, mark))
        if mark == BLANKS:
            cells = re.findall(r"\S+(?: [(\[]\S*)?", " ".join(cells))  # X (mm) is one name
        below = next((row for at, row in data.items() if at > index), cells)
        if mark == "\t" and len(below) == sum(map(bool, cells)) and all(below) and cells[0]:
            cells = list(filter(None, cells))  # its further tabs only align it
        with naming(f"row {index + 1}"):
            places = match_header(cells, columns)
        absent = [column.name for column in needed if column not in places]
        is_as_wide = len(cells) == len(data.get(first, cells))
        if not absent and (index in rows or is_as_wide):
            for at, row in data.items():  # a title may have a number, but hardly all of a row's
                if at < index and len(row) == len(cells) and sum(map(is_number, row)) >= numbers:
                    raise InputError(
                        f"row {index + 1}: the header stands below row {at + 1}, which holds "
                        "data; move the header to the top"
                    )
            return Layout(separator, index + 1, len(cells), places, cells)
        is_no_title = index in rows and (is_as_wide or separator != BLANKS)
        if is_no_title and index <= first and len(places) >= min(2, len(needed) - 1) > 0:
            lacks = f"row {index + 1}: the header lacks {', '.join(absent)}"
    if lacks:
        raise InputError(f"{lacks}; it must name {', '.join(column.name for column in needed)}")
    return None


def _with_units(lines: list[str], layout: Layout) -> Layout:
    """`layout`, with the row of units that may stand below or above its header.

    A unit that is given for one of x, y and z, as in `X, Y, Z (mm)`, is that of all three.
    """
    units: list[str] = []
    for at in (layout.start, layout.start - 2):
        if 0 <= at < len(lines) and (units := _unit_row(lines[at], layout, at == layout.start)):
            if layout.separator == BLANKS and len(units) != layout.width:
                raise InputError(
                    f"row {at + 1}: it has {len(units)} units for {layout.width} columns; "
                    "write - for a column that has none"
                )
            layout = replace(layout, start=max(layout.start, at + 1))
            break
    stated = {
        column: "".join(units[at : at + 1]) or unit for column, (at, unit) in layout.places.items()
    }
    axes = [column for column in stated if column.name.lower() in ("x_m", "y_m", "z_m")]
    common = next(filter(None, map(stated.get, axes)), "")
    stated |= {column: stated[column] or common for column in axes}
    return replace(layout, places={c: (at, stated[c]) for c, (at, _) in layout.places.items()})


def _unit_row(line: str, layout: Layout, may_have_words: bool) -> list[str]:
    """Each cell's unit or "", if `line` is a row of units. A comment must hold nothing else."""
    if comment := _COMMENT.match(line):
        line, may_have_words = line[comment.end() :], False
    cells = _split(line, layout.separator)
    units = [unit_symbol(cell) or "" for cell in cells]
    words = [c for c, unit in zip(cells, units, strict=True) if not unit and c not in ("", "-")]
    is_other = any(map(is_number, words)) or (words and not may_have_words)
    return [] if is_other or not (any(units) or ("-" in cells and may_have_words)) else units


def _by_position(
    data: _Rows,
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
    """How well a separator parts `lines`: into rows with their numbers, of equal width,
    and with little else.
    """
    rows = [cells for line in lines if len(cells := _split(line, separator)) > 1]
    counts = [sum(map(is_number, cells)) for cells in rows]
    full = [(len(cells), n) for cells, n in zip(rows, counts, strict=True) if n >= numbers]
    return (
        len(full),
        max(Counter(width for width, _ in full).values(), default=0),
        sum(n - width for width, n in full) if full else sum(counts) + bool(rows),
    )


def _is_data(cells: list[str], separator: str, width: int, numbers: int) -> bool:
    """True of a row with a mistyped number too, which must not pass for a title."""
    count = sum(map(is_number, cells))
    enough = numbers / 2 if separator == BLANKS else 1  # any sentence has words between blanks
    return 2 * count > numbers or (len(cells) == width and count >= enough)


def _split(line: str, separator: str) -> list[str]:
    line = " ".join(line.split()) if separator == BLANKS else line
    reader = csv.reader([line.partition(" # ")[0]], delimiter=separator, skipinitialspace=True)
    return [cell.strip() for cell in next(reader, [])]


def _trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def has_comment(line: str) -> bool:
    return _without_comment(line) != line


def _without_comment(line: str) -> str:
    if _COMMENT.match(line) or _EMPTY.fullmatch(line):
        return ""
    return line if '"' in line else line.partition(" # ")[0]
