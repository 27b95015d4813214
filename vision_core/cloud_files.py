"""PCD and PLY files. pypcd4 and plyfile code them; headers are checked here first.

Those two are imported where they are used, since pypcd4 would slow every process's start.
"""

import codecs
import io
import re
import struct
import warnings
from pathlib import Path
from typing import Any, BinaryIO, Literal

import numpy as np

from vision_core.arrays import Array
from vision_core.clouds import Cloud, from_records
from vision_core.errors import InputError
from vision_core.files import PathLike, naming, read_bytes, write_file
from vision_core.limits import MAX_FILE_BYTES, check_point_count

CLOUD_SUFFIXES = (".pcd", ".ply")
MAX_HEADER_BYTES = 65536
MAX_POINT_BYTES = 16384
LZF_GAIN = 100  # it cannot compress further
FLOAT32_REACH_M = 128  # within it a float32 is good to 0.004 mm; beyond it doubles are written

Encoding = Literal["binary", "ascii", "binary_compressed"]


def load_cloud(path: PathLike) -> Cloud:
    """The finite points of a PCD or PLY file, in its order, with their colours."""
    data = _as_ascii(read_bytes(path, check=_check_count))
    with naming(path):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # numpy's remarks on text that we refuse anyway
                return from_records(_read_ply(data) if data[:3] == b"ply" else _read_pcd(data))
        except InputError:
            raise
        except (
            ArithmeticError, LookupError, RuntimeError, TypeError, ValueError, struct.error,
        ) as error:  # fmt: skip
            cause = " ".join(str(error).splitlines()[:2])
            raise InputError(f"it is damaged ({cause}); copy or export it again") from None


def save_cloud(cloud: Cloud, path: PathLike, encoding: Encoding = "binary") -> None:
    """Write PCD or PLY, as the suffix says. Only PCD can be `binary_compressed`."""
    suffix = Path(path).suffix.lower()
    if suffix not in CLOUD_SUFFIXES:
        raise InputError(f"{path}: a cloud is written as .pcd or .ply; change the suffix")
    if suffix == ".ply" and encoding == "binary_compressed":
        raise InputError(f"{path}: PLY has no compression; write .pcd, or choose binary")
    is_far = np.abs(cloud.points).max(initial=0) > FLOAT32_REACH_M
    points = cloud.points.astype("<f8" if is_far and cloud.points.itemsize == 8 else "<f4")
    columns = dict(zip("xyz", points.T, strict=True))
    stream = io.BytesIO()
    (_write_pcd if suffix == ".pcd" else _write_ply)(columns, cloud.colors, encoding, stream)
    write_file(path, stream.getvalue())


def _check_count(stream: BinaryIO) -> None:
    promise = rb"(?m)^(?:POINTS|element[ \t]+vertex)[ \t]+(\d{1,30})"
    if match := re.search(promise, stream.read(MAX_HEADER_BYTES)):
        check_point_count(int(match[1]))


def _as_ascii(data: bytes) -> bytes:
    """A text cloud as an editor or PowerShell saved it, back in the form of its standard."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", "replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8).lstrip()
    if re.search(rb"[\r\n](format|DATA)[ \t]+ascii", data[:MAX_HEADER_BYTES]):
        plain = io.BytesIO()
        rows = (line.split() for line in io.BytesIO(data.replace(b"\r", b"\n")))
        plain.writelines(b" ".join(row) + b"\n" for row in rows if row)
        return plain.getvalue()
    return data


def _read_pcd(data: bytes) -> Array:
    import pypcd4

    end = re.search(rb"^DATA[ \t]+(\w+)[ \t\r]*(\n|\Z)", data[:MAX_HEADER_BYTES], re.MULTILINE)
    if end is None:
        raise InputError("it has neither a PCD nor a PLY header; check that it is a cloud")
    rows = (line.split() for line in data[: end.end()].decode("latin-1").splitlines())
    header = {row[0]: row[1:] for row in rows if row and not row[0].startswith("#")}
    if absent := {"FIELDS", "SIZE", "TYPE", "WIDTH"} - header.keys():
        raise InputError(f"its header lacks {' and '.join(sorted(absent))}; export it again")
    # pypcd4 wants version 0.7. Older files differ only by the entries that they leave out.
    count = int(header["WIDTH"][0]) * int(header.get("HEIGHT", ["1"])[0])
    count = int(header.setdefault("POINTS", [str(count)])[0])
    header["FIELDS"] = [name.lower() for name in header["FIELDS"]]
    header.setdefault("COUNT", ["1"] * len(header["FIELDS"]))
    check_point_count(count)
    step = sum(abs(int(a) * int(b)) for a, b in zip(header["SIZE"], header["COUNT"], strict=True))
    if step > MAX_POINT_BYTES or step * count > MAX_FILE_BYTES:
        raise InputError(f"{count:,} points of {step:,} bytes are past the limit; drop some fields")

    body = data[end.end() :]
    if end[1] == b"ascii":
        _mend_color_type(header, body)
    elif end[1] == b"binary":
        _check_all_there(len(body) // max(step, 1), count)
    elif count and not struct.unpack_from("<II", body)[1] == step * count <= LZF_GAIN * len(body):
        raise InputError("its compressed data does not match its header; export it again")
    keys = ("FIELDS", "SIZE", "TYPE", "COUNT", "WIDTH", "POINTS", "DATA")
    clean = "".join(f"{key} {' '.join(header[key])}\n" for key in keys).encode()
    records = np.atleast_1d(pypcd4.PointCloud.from_fileobj(io.BytesIO(clean + body)).pc_data)
    _check_all_there(len(records), count)
    return records


def _mend_color_type(header: dict[str, list[str]], text: bytes) -> None:
    """PCL declares `rgb` a float, and yet writes its bits as an integer in text."""
    if "rgb" in header["FIELDS"]:
        field = header["FIELDS"].index("rgb")
        column = sum(map(int, header["COUNT"][:field]))
        if all(line.split()[column].isdigit() for line in io.BytesIO(text)):
            header["TYPE"][field] = "U"


def _check_all_there(found: int, promised: int) -> None:
    if found < promised:
        raise InputError(f"it ends after {found:,} of {promised:,} points; copy it again")


def _read_ply(data: bytes) -> Array:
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
            _check_all_there(len(data), count)
        promised += count * (words[:1] == [b"property"])
        if words and words[0] not in (b"comment", b"obj_info"):
            kept.append(b" ".join(words))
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
    _check_all_there(len(records), count)
    return records


def _parse_ply(header: list[bytes], body: bytes | memoryview) -> Any:
    import plyfile

    try:
        return plyfile.PlyData.read(io.BytesIO(b"\n".join([*header, b"end_header", body])))
    except plyfile.PlyParseError as error:
        raise ValueError(error) from None


def _write_pcd(
    columns: dict[str, Array], colors: Array | None, encoding: Encoding, stream: io.BytesIO
) -> None:
    import pypcd4

    if colors is not None:
        packed = colors.astype("<u4") @ np.array([1 << 16, 1 << 8, 1], "<u4")
        # PCL keeps the bits in a float, which text would round; so in text it writes an integer.
        columns["rgb"] = packed if encoding == "ascii" else packed.view("<f4")
    arrays = list(columns.values())
    cloud = pypcd4.PointCloud.from_points(arrays, list(columns), [array.dtype for array in arrays])
    cloud.save(stream, encoding=pypcd4.Encoding(encoding))


def _write_ply(
    columns: dict[str, Array], colors: Array | None, encoding: Encoding, stream: io.BytesIO
) -> None:
    import plyfile

    if colors is not None:
        columns.update(zip(("red", "green", "blue"), colors.T, strict=True))
    layout = [(name, column.dtype) for name, column in columns.items()]
    vertices = plyfile.PlyElement.describe(
        np.rec.fromarrays(list(columns.values()), layout), "vertex"
    )
    plyfile.PlyData([vertices], text=encoding == "ascii", byte_order="<").write(stream)
