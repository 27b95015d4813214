"""PCL's own format."""

import io
import re
import struct

import numpy as np

from vision_core.arrays import Array
from vision_core.errors import InputError
from vision_core.limits import MAX_FILE_BYTES, MAX_HEADER_BYTES, check_all_there, check_point_count

MAX_POINT_BYTES = 16384
LZF_GAIN = 100  # it cannot compress further


def read_pcd(data: bytes) -> Array:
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

    body = memoryview(data)[end.end() :]
    if end[1] == b"ascii":
        _mend_color_type(header, body)
    elif end[1] == b"binary":
        check_all_there(len(body) // max(step, 1), count)
    elif count and not struct.unpack_from("<II", body)[1] == step * count <= LZF_GAIN * len(body):
        raise InputError("its compressed data does not match its header; export it again")
    keys = ("FIELDS", "SIZE", "TYPE", "COUNT", "WIDTH", "POINTS", "DATA")
    clean = "".join(f"{key} {' '.join(header[key])}\n" for key in keys).encode()
    if end[1] == b"binary" or not count:  # pypcd4 gives the layout, and the points stay in place
        layout = pypcd4.MetaData.parse_header(clean.decode().splitlines()).build_dtype()
        return np.frombuffer(body, layout, count)
    records = np.atleast_1d(pypcd4.PointCloud.from_fileobj(io.BytesIO(clean + body)).pc_data)
    check_all_there(len(records), count)
    return records


def _mend_color_type(header: dict[str, list[str]], text: memoryview) -> None:
    """PCL declares `rgb` a float, and yet writes its bits as an integer in text."""
    if "rgb" in header["FIELDS"]:
        field = header["FIELDS"].index("rgb")
        column = sum(map(int, header["COUNT"][:field]))
        if all(line.split()[column].isdigit() for line in io.BytesIO(text)):
            header["TYPE"][field] = "U"


def write_pcd(
    columns: dict[str, Array], colors: Array | None, encoding: str, stream: io.BytesIO
) -> None:
    import pypcd4

    if colors is not None:
        packed = colors.astype("<u4") @ np.array([1 << 16, 1 << 8, 1], "<u4")
        # PCL keeps the bits in a float, which text would round; so in text it writes an integer.
        columns["rgb"] = packed if encoding == "ascii" else packed.view("<f4")
    arrays = list(columns.values())
    cloud = pypcd4.PointCloud.from_points(arrays, list(columns), [array.dtype for array in arrays])
    cloud.save(stream, encoding=pypcd4.Encoding(encoding))
