"""PCD and PLY files. pypcd4 and plyfile code them; `pcd` and `ply` check the headers first.

The libraries are imported where they are used, since pypcd4 would slow every process's start.
"""

import io
import math
import re
import struct
import warnings
from typing import BinaryIO

import numpy as np

from vision_core.cloud_files.pcd import read_pcd, write_pcd
from vision_core.cloud_files.ply import read_ply, write_ply
from vision_core.clouds import Cloud, from_records
from vision_core.errors import InputError, naming
from vision_core.files import PathLike, check_suffix, read_bytes, write_file
from vision_core.limits import MAX_HEADER_BYTES, check_point_count
from vision_core.parsing import choose
from vision_core.text_files import without_mark

CLOUD_SUFFIXES = (".pcd", ".ply")
FLOAT32_REACH_M = 128  # within it a float32 is good to 0.004 mm; beyond it doubles are written

ENCODINGS = ("binary", "ascii", "binary_compressed")


def load_cloud(path: PathLike) -> Cloud:
    """The finite points of a PCD or PLY file, in its order, with their colours."""
    data = _as_ascii(read_bytes(path, check=_check_count))
    with naming(path):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # numpy's remarks on text that we refuse anyway
                return from_records(read_ply(data) if data[:3] == b"ply" else read_pcd(data))
        except InputError:
            raise
        except (
            ArithmeticError, LookupError, RuntimeError, TypeError, ValueError, struct.error,
        ) as error:  # fmt: skip
            cause = " ".join(str(error).splitlines()[:2])
            raise InputError(f"it is damaged ({cause}); copy or export it again") from None


def save_cloud(cloud: Cloud, path: PathLike, encoding: str = "binary") -> None:
    """Write PCD or PLY, as the suffix says. Only PCD can be `binary_compressed`."""
    suffix, encoding = check_suffix(path, CLOUD_SUFFIXES), choose(encoding, ENCODINGS, "encoding")
    if suffix == ".ply" and encoding == "binary_compressed":
        raise InputError(f"{path}: PLY has no compression; write .pcd, or choose binary")
    is_far = np.abs(cloud.points).max(initial=0) > FLOAT32_REACH_M
    points = cloud.points.astype("<f8" if is_far and cloud.points.itemsize == 8 else "<f4")
    columns = dict(zip("xyz", points.T, strict=True))
    stream = io.BytesIO()
    (write_pcd if suffix == ".pcd" else write_ply)(columns, cloud.colors, encoding, stream)
    write_file(path, stream.getvalue())


def _check_count(stream: BinaryIO) -> None:
    header = without_mark(stream.read(MAX_HEADER_BYTES))
    for keys in (rb"POINTS|element[ \t]+vertex", rb"WIDTH|HEIGHT"):
        counts = re.findall(rb"(?m)^(?:%b)[ \t]+(\d{1,30})" % keys, header)
        check_point_count(math.prod(map(int, counts[:2])))


def _as_ascii(data: bytes) -> bytes:
    """A text cloud as an editor or PowerShell saved it, back in the form of its standard."""
    data = without_mark(data).lstrip()
    if re.search(rb"[\r\n](format|DATA)[ \t]+ascii", data[:MAX_HEADER_BYTES]):
        plain, data = io.BytesIO(), data.replace(b"nan(ind)", b"nan")  # as Windows prints it
        rows = (line.split() for line in io.BytesIO(data.replace(b"\r", b"\n")))
        plain.writelines(b" ".join(row) + b"\n" for row in rows if row)
        return plain.getvalue()
    return data
