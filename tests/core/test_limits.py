import io
import tracemalloc

import numpy as np
import pytest

from vision_core import InputError, load_camera, load_cloud, load_depth_m, load_image
from vision_core.tables import Column, read_table


def npy_header():
    header = {"descr": "<u2", "fortran_order": False, "shape": (9000, 9000)}
    np.lib.format.write_array_header_1_0(stream := io.BytesIO(), header)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("name", "header", "load"),
    [
        ("a.pgm", b"P5 9000 9000 255\n", load_image),
        ("a.npy", npy_header(), load_depth_m),
        ("a.pcd", b"FIELDS x y z\nPOINTS 60000000\nDATA binary\n", load_cloud),
        ("a.ply", b"ply\nelement vertex 60000000\nend_header\n", load_cloud),
        ("a.yaml", b"a: 1", load_camera),
        ("a.csv", b"a,b", lambda file: read_table(file, [Column("a")])),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_past_a_limit_is_refused_unread(tmp_path, name, header, load):
    with (file := tmp_path / name).open("wb") as stream:
        stream.write(header)
        stream.truncate(170_000_000)  # sparse
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="past the limit"):
            load(file)
        assert tracemalloc.get_traced_memory()[1] < 10_000_000
    finally:
        tracemalloc.stop()
