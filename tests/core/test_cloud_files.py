from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vision_core import Cloud, InputError, load_cloud, save_cloud

FORMS = [
    (".pcd", "binary"),
    (".pcd", "ascii"),
    (".pcd", "binary_compressed"),
    (".ply", "binary"),
    (".ply", "ascii"),
]
PCD = "VERSION .7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\n"
PCD += "WIDTH {0}\nHEIGHT 1\nPOINTS {0}\nDATA {1}\n"
PLY = "ply\nformat ascii 1.0\nelement vertex {0}\n{1}end_header\n"


def random_cloud(count):
    random = np.random.default_rng(count)
    points = random.uniform(-5, 5, (count, 3)).round(1).astype(np.float32)
    return Cloud(points, random.integers(0, 256, (count, 3), np.uint8))


@pytest.mark.parametrize(("suffix", "encoding"), FORMS)
@pytest.mark.parametrize("count", [0, 1, 1000])
def test_points_and_colours_survive_a_round_trip(tmp_path, suffix, encoding, count):
    cloud, file = random_cloud(count), tmp_path / f"点群{suffix}"
    save_cloud(cloud, file, encoding)
    np.testing.assert_array_equal(load_cloud(file).points, cloud.points)
    np.testing.assert_array_equal(load_cloud(file).colors, cloud.colors)
    save_cloud(Cloud(cloud.points), file, encoding)
    assert load_cloud(file).colors is None


@pytest.mark.parametrize(("suffix", "encoding"), FORMS)
def test_far_coordinates_keep_their_millimetres(tmp_path, suffix, encoding):
    points = np.array([[3_950_000.001, -12_000.002, 3.0]])
    save_cloud(Cloud(points), file := tmp_path / f"far{suffix}", encoding)
    np.testing.assert_allclose(load_cloud(file).points, points, rtol=0, atol=1e-6)


@pytest.mark.parametrize(
    ("name", "count", "centroid", "has_color"),
    [
        ("bun0.pcd", 397, (-0.02908, 0.10265, 0.02730), False),
        ("bunny.pcd", 397, (-0.02908, 0.10265, 0.02730), False),
        ("lamppost.pcd", 1771, (-10.10416, 0.07400, -2.14475), False),
        ("milk_color.pcd", 13704, (-0.05621, -0.13675, 0.77423), True),
        ("office1.pcd", 254456, (-0.18206, -0.12017, 4.01020), True),
        ("cloud_bin_0.pcd", 3903, (2.31727, 0.98889, -1.74023), True),
        ("frame_1.ply", 120111, (-0.00491, 0.09789, 0.71627), True),
        ("frag_115.ply", 64365, (1.65853, 1.88506, 1.06987), True),
    ],
)
def test_public_files(shared, name, count, centroid, has_color):
    cloud = load_cloud(shared / "data" / "clouds" / name)
    assert (len(cloud), cloud.colors is not None) == (count, has_color)
    np.testing.assert_allclose(cloud.centroid, centroid, atol=1e-5)


@pytest.mark.parametrize(
    "text",
    [
        PCD.format(3, "ascii") + "1\t2  3 \n\nnan nan nan\n 4 5 6",
        "ply\nformat ascii 1.0\ncomment 机\nelement camera 1\nproperty float f\nelement vertex 2\n"
        "property double z\nproperty int y\nproperty float x\nelement face 1\n"
        "property list uchar int vertex_indices\nend_header\n500\n3 2 1\n6 5 4\n3 0 1 1\n",
    ],
    ids=["pcd", "ply"],
)
@pytest.mark.parametrize(
    ("newline", "encoding"), [("\r\n", "utf-8-sig"), ("\r", "utf-8"), (" \n\n", "utf-16")]
)
def test_text_as_editors_leave_it(tmp_path, text, newline, encoding):
    (file := tmp_path / "cloud").write_bytes(text.replace("\n", newline).encode(encoding))
    assert load_cloud(file).points.tolist() == [[1, 2, 3], [4, 5, 6]]


@pytest.mark.parametrize("word", ["4279246896", "1056816", "1.4809146e-39"])
def test_each_way_that_pcl_has_written_a_float_colour_in_text(tmp_path, word):
    header = "FIELDS x y z rgb\nSIZE 4 4 4 4\nTYPE F F F F\nWIDTH 1\nDATA ascii\n"
    (file := tmp_path / "cloud.pcd").write_text(f"{header}1 2 3 {word}\n")
    assert load_cloud(file).colors.tolist() == [[0x10, 0x20, 0x30]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "neither a PCD nor a PLY"),
        (PCD.format(3, "ascii") + "1 2 3\n", "ends after 1 of 3 points"),
        (PCD.format(3, "binary") + "x" * 30, "ends after 2 of 3 points"),
        (PCD.format(10**10, "binary"), "past the limit"),
        (PCD.format(1, "binary_compressed") + "12345678", "does not match its header"),
        (PCD.format(1, "ascii").replace("x y z", "u v w") + "1 2 3", "x, y and z are needed"),
        (PCD.format(1, "ascii") + "1 two 3", "damaged"),
        ("ply\nformat ascii 1.0\nelement vertex 9999999\nend_header\n", "ends after"),
        (PLY.format(900, "property float x\n" * 50) + "1 " * 999, "fewer than its 900 points"),
    ],
    ids=range(9),
)
def test_what_cannot_be_used_is_named(tmp_path, text, message):
    (file := tmp_path / "bad.pcd").write_text(text)
    with pytest.raises(InputError, match=rf"bad\.pcd: .*{message}"):
        load_cloud(file)


@given(st.sampled_from(FORMS), st.integers(0, 400), st.integers(0, 20), st.binary(max_size=3))
def test_damage_gives_finite_points_or_a_clear_error(tmp_path, form, place, cut, insert):
    save_cloud(random_cloud(20), file := tmp_path / f"cloud{form[0]}", form[1])
    data = file.read_bytes()
    file.write_bytes(data[:place] + insert + data[place + cut :])
    with suppress(InputError):
        assert np.isfinite(load_cloud(file).points).all()


def test_a_big_endian_ply_with_faces(tmp_path):
    properties = "".join(f"property double {axis}\n" for axis in "xyz")
    header = PLY.format(2, f"{properties}element face 1\nproperty list uchar int vertex_indices\n")
    data = (
        header.replace("ascii", "binary_big_endian").encode() + np.arange(6, dtype=">f8").tobytes()
    )
    (file := tmp_path / "mesh.ply").write_bytes(data + bytes(1))
    assert load_cloud(file).points.tolist() == [[0, 1, 2], [3, 4, 5]]
    file.write_bytes(data[:-1])
    with pytest.raises(InputError, match="ends after 1 of 2 points"):
        load_cloud(file)


def test_a_ply_from_a_windows_program(tmp_path):
    properties = "".join(f"property float {axis}\r\n" for axis in "XYZ")
    header = f"ply\r\nformat ascii 1.0\r\nelement vertex 2\r\n{properties}end_header\r\n"
    (tmp_path / "c.ply").write_bytes(f"{header}-nan(ind) 0 0\r\n1 2 3\r\n".encode("utf-16"))
    assert load_cloud(tmp_path / "c.ply").points.tolist() == [[1, 2, 3]]
