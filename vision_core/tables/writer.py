"""Writing a table that `read_table` reads back as it was."""

import csv
import io
from collections.abc import Iterable, Sequence

from vision_core.files import PathLike, write_file
from vision_core.tables.layout import has_comment


def write_table(path: PathLike, rows: Iterable[Sequence[object]]) -> None:
    """CSV, whole or not at all. The first row is the header."""
    text = io.StringIO()
    plain = csv.writer(text, lineterminator="\n")
    quoting = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    for row in rows:  # a name such as #1 must not turn its row into a comment
        (quoting if has_comment(",".join(map(str, row))) else plain).writerow(row)
    write_file(path, text.getvalue().encode())
