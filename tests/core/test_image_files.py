import struct
import zlib
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.harness.recordings import color_of, write_image
from vision_core import InputError, load_color, load_depth_m, load_depth_mm

DEPTH = np.array([[0, 500, 1234], [8000, 65535, 300]], np.uint16)
DEPTH_MM = [[0, 500, 1234], [8000, 0, 300]]


@pytest.mark.parametrize("suffix", [".png", ".pgm", ".tiff"])
def test_depth_images(tmp_path, suffix):
    file = write_image(tmp_path / f"深度{suffix}", DEPTH)
    assert load_depth_mm(file).tolist() == DEPTH_MM
    assert load_depth_m(file, scale=5000)[0, 2] == 1234 / 5000  # not rounded to millimetres


def test_float_depth_with_its_own_marks_for_no_reading(tmp_path):
    metres = np.asfortranarray([[np.nan, 0.5, 1.234], [8.0, np.inf, 0.3]], np.float32)
    np.save(file := tmp_path / "depth.npy", metres)
    assert load_depth_mm(file, scale=1).tolist() == DEPTH_MM
    with pytest.raises(InputError, match="at a depth scale of 1000"):
        load_depth_mm(file)


def test_colour_is_rgb(tmp_path):
    np.testing.assert_array_equal(
        load_color(write_image(tmp_path / "c.png", color_of(0))), color_of(0)
    )


def test_depth_and_colour_are_not_taken_for_each_other(tmp_path):
    with pytest.raises(InputError, match="a colour image"):
        load_depth_m(write_image(tmp_path / "c.png", color_of(0)))
    with pytest.raises(InputError, match="8-bit"):
        load_depth_m(write_image(tmp_path / "g.png", color_of(0)[..., 0]))
    with pytest.raises(InputError, match="like depth"):
        load_color(write_image(tmp_path / "d.png", DEPTH))


@pytest.mark.parametrize("suffix", [".png", ".jpg", ".bmp", ".ppm"])
def test_a_file_that_is_cut_short_is_refused(tmp_path, suffix):
    file = write_image(tmp_path / f"cut{suffix}", color_of(0))
    file.write_bytes(file.read_bytes()[:-500])
    with pytest.raises(InputError, match=r"cut\..*(cut short|damaged)"):
        load_color(file)


def test_a_huge_size_is_refused_from_the_header(tmp_path):
    data = write_image(file := tmp_path / "huge.png", DEPTH).read_bytes()
    header = b"IHDR" + struct.pack(">II", 9000, 9000) + data[24:29]
    file.write_bytes(data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:])
    with pytest.raises(InputError, match="9000x9000 is past the limit"):
        load_depth_m(file)


def test_pickled_objects_are_never_loaded(tmp_path):
    np.save(file := tmp_path / "objects.npy", np.array([[{}, {}]]))
    with pytest.raises(InputError, match="holds object"):
        load_depth_m(file)


@pytest.mark.parametrize("kind", [np.int32, np.float32, np.float64])
def test_depth_of_other_types(tmp_path, kind):
    depth = np.array([[0, 500], [1234, 8000]], kind)
    np.save(tmp_path / "depth.npy", depth[None])
    for file in (tmp_path / "depth.npy", write_image(tmp_path / "depth.tiff", depth)):
        assert load_depth_mm(file, scale=2000).tolist() == [[0, 250], [617, 4000]]


@given(
    st.sampled_from([".png", ".pgm", ".tiff", ".npy"]),
    st.integers(0, 150),
    st.binary(min_size=1, max_size=3),
)
def test_damage_gives_depth_or_a_clear_error(tmp_path, suffix, place, patch):
    file = tmp_path / f"depth{suffix}"
    (np.save if suffix == ".npy" else write_image)(file, DEPTH)
    data = file.read_bytes()
    file.write_bytes(data[:place] + patch + data[place + len(patch) :])
    with suppress(InputError):
        assert np.isfinite(load_depth_m(file)).all()
