"""PLY, of which only the vertices are read."""

import io
import re
from typing import Any

import numpy as np

from vision_core.arrays import Array
from vision_core.errors import InputError
from vision_core.limits import MAX_HEADER_BYTES, check_all_there, check_point_count


def read_ply(data: bytes) -> Array:
    end = re.search(rb"^end_header(\r\n|\n|\r)", data[:MAX_HEADER_BYTES], re.MULTILINE)
    if end is None:
        raise InputError("its PLY header has no end_header; export it again")
    # plyfile refuses comments that are not ASCII, and is slow on faces: it is shown neither.
    kept: list[bytes] = []
    has_vertices, count, promised = False, 0, 0
    for words in (line.split() for line in data[: end.start()].splitlines()):
        if words[:1] == [b"element"]:
            if has_vertices:
                break
            has_vertices, count = words[1] == b"vertex", int(words[2])
            if count < 0:
                raise InputError(f"its header counts {count} elements; export it again")
            check_point_count(count)
            check_all_there(len(data), count)
        promised += count * (words[:1] == [b"property"])
        if words and words[0] not in (b"comment", b"obj_info"):
            kept.append(b" ".join(words).lower())
    if not has_vertices:
        raise InputError("it has no vertex element; check that it is a cloud or a mesh")
    if promised > len(data) - end.end():  # at least a byte for each value
        raise InputError(f"it ends after fewer than its {count:,} points; copy it again")
    body = memoryview(data)[end.end() :]
    elements = [line for line in kept if line.startswith(b"element")]
    if len(elements) > 1 or any(line.startswith(b"property list") for line in kept):
        records: Array = _parse_ply(kept, body)["vertex"].data
        return records
    # In memory plyfile reads value by value, so for plain vertices it only gives their layout.
    empty = _parse_ply([b"element vertex 0" if line in elements else line for line in kept], b"")
    layout = empty["vertex"].dtype(empty.byte_order)
    if empty.text:
        records = np.loadtxt(io.BytesIO(body), layout, max_rows=count, ndmin=1)
    else:
        records = np.frombuffer(body, layout, min(count, len(body) // layout.itemsize))
    check_all_there(len(records), count)
    return records


def _parse_ply(header: list[bytes], body: bytes | memoryview) -> Any:
    import plyfile

    try:
        return plyfile.PlyData.read(io.BytesIO(b"\n".join([*header, b"end_header", body])))
    except plyfile.PlyParseError as error:
        raise ValueError(error) from None


def write_ply(
    columns: dict[str, Array], colors: Array | None, encoding: str, stream: io.BytesIO
) -> None:
    import plyfile

    if colors is not None:
        columns.update(zip(("red", "green", "blue"), colors.T, strict=True))
    layout = [(name, column.dtype) for name, column in columns.items()]
    vertices = plyfile.PlyElement.describe(
        np.rec.fromarrays(list(columns.values()), layout), "vertex"
    )
    plyfile.PlyData([vertices], text=encoding == "ascii", byte_order="<").write(stream)
