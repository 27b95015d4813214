import codecs
import json
import os
from contextlib import suppress

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vision_core import Camera, InputError, load_camera, save_camera
from vision_core.poses import look_at

CAMERA = Camera(
    [[365.1, 0.25, 254.7], [0, 366.2, 205.3], [0, 0, 1]],
    [0.09, -0.27, 1e-05, 0, 0.095],
    (512, 424),
    look_at((2.8, 2, 1), (0, 0, 0)),
)


@pytest.fixture
def saved(tmp_path):
    save_camera(CAMERA, tmp_path / "カメラ #1.yaml")
    return tmp_path / "カメラ #1.yaml"


def test_a_saved_camera_comes_back_exactly_and_opens_in_opencv(saved):
    assert load_camera(saved) == CAMERA
    storage = cv2.FileStorage(saved.read_text(), cv2.FILE_STORAGE_READ | cv2.FILE_STORAGE_MEMORY)
    assert storage.getNode("image_width").real() == 512
    for key in ("camera_matrix", "distortion_coefficients", "world_from_camera"):
        np.testing.assert_array_equal(storage.getNode(key).mat().squeeze(), getattr(CAMERA, key))


@pytest.mark.parametrize("suffix", [".yaml", ".xml", ".json"])
def test_what_opencv_writes_is_read(tmp_path, suffix):
    storage = cv2.FileStorage(str(file := tmp_path / f"camera{suffix}"), cv2.FILE_STORAGE_WRITE)
    for key, value in CAMERA.to_dict().items():
        storage.write(key, value if isinstance(value, int) else np.array(value))
    storage.release()
    assert load_camera(file) == CAMERA


def test_our_json_is_a_camera_file(tmp_path):
    (file := tmp_path / "camera.json").write_text(json.dumps(CAMERA.to_dict()))
    assert load_camera(file) == CAMERA


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp932", "euc-jp"]
)
def test_a_file_as_windows_saves_it_reads_the_same(saved, encoding):
    saved.write_bytes((saved.read_text() + "# 校正済み\n").replace("\n", "\r\n").encode(encoding))
    assert load_camera(saved) == CAMERA


@pytest.mark.parametrize(
    "text",
    [
        "585.5 0 320\n0 585 240\n0 0 1\n",
        "Camera matrix, 2024\n585.5\t0\t320\n\n0\t585\t240\n0\t0\t1\n",
        "# K\n585.5,0,320\n0,585,240\n0,0,1",
        "585,5;0;320\n0;585;240\n0;0;1",
        "[[5.855e2, 0, 320], [0, 585, 240], [0, 0, 1]]",
    ],
)
def test_a_bare_matrix(tmp_path, text):
    (file := tmp_path / "k.txt").write_text(text)
    assert load_camera(file) == Camera([[585.5, 0, 320], [0, 585, 240], [0, 0, 1]])


@pytest.mark.parametrize(
    ("name", "fx_fy_cx_cy", "k1", "size"),
    [
        ("opencv_left_intrinsics.yml", (535.916, 535.916, 342.283, 235.571), -0.2664, (640, 480)),
        ("opencv_stereo_intrinsics.yml#1", (534.803, 534.803, 335.686, 240.662), 0.2959, None),
        ("opencv_rgb_ir_calib_params.xml#ir", (575.927, 576.408, 315.15, 230.586), -0.0451, None),
        ("opencv_stereo_intrinsics.yml#2", (534.803, 534.803, 334.557, 242.053), -0.1692, None),
        ("openrtm_webcamera_camera.yml", (690.872, 687.821, 281.449, 242.749), 0.3127, (640, 480)),
        ("kinect2_calib_ir.yaml", (366.948, 364.791, 242.986, 207.699), 0.0966, None),
        ("kinect2_calib_color.yaml", (1059.947, 1053.933, 954.883, 523.739), 0.0563, None),
        ("opencv_out_camera_data.xml", (982.141, 982.141, 639.5, 359.5), -0.3782, (1280, 720)),
        ("opencv_rgb_ir_calib_params.xml#RGB", (548.867, 549.584, 316.497, 229.239), 0.0754, None),
        ("ros_usb_cam_camera_info.yaml", (438.783, 437.303, 305.593, 243.738), -0.362, (640, 480)),
        ("open3d_default_intrinsics.json", (525, 525, 319.5, 239.5), 0, (640, 480)),
        ("../depth-to-cloud-pcl/intrinsics.xml", (525, 525, 320, 240), 0, None),
    ],
)
def test_other_tools_files(shared, name, fx_fy_cx_cy, k1, size):
    camera = load_camera(shared / "data" / "camera-files" / name)
    np.testing.assert_allclose(
        camera.camera_matrix[[0, 1, 0, 1], [0, 1, 2, 2]], fx_fy_cx_cy, atol=1e-3
    )
    assert camera.distortion_coefficients[0] == pytest.approx(k1, abs=1e-4)
    assert camera.size == size


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("kinect2_calib_pose.yaml", "no intrinsics"),
        ("opencv_rgb_ir_calib_params.xml", "#rgb or #ir"),
    ],
)
def test_other_tools_files_that_are_not_one_camera(shared, name, message):
    with pytest.raises(InputError, match=message):
        load_camera(shared / "data" / "camera-files" / name)


K = "camera_matrix: [500, 0, 320, 0, 500, 240, 0, 0, 1]\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no intrinsics"),
        ("rotation: [1, 0, 0]", "no intrinsics"),
        ("1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1", "9 numbers, not 16"),
        ("a: 1\nb: [1, 2\nc: 3", "line 3 is not valid YAML"),
        ("<a>\n<b></a>", "line 2 is not valid XML"),
        ('{\n"a": }', "line 2 is not valid JSON"),
        (K.replace("320", "32O"), "'32O' where a number belongs"),
        (K + K.replace("500", "600"), "given twice"),
        (K + "distortion_model: equidistant", "equidistant lens model"),
        (K + "image_width: 640", "image size"),
        (K + "world_from_camera: [1, 2, 3]", "16 numbers"),
        (K.replace("camera_matrix", "M1") + K.replace("camera_matrix: [5", "M2: [6"), "#1 or #2"),
        ("a: &a [1]\nb: [*a, *a]", "aliases"),
        ("a: " + "[" * 500, "nests deeper"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "not valid XML"),
        ("#" * (3 << 20), "past the limit"),
    ],
    ids=lambda text: text[:24],
)
def test_what_cannot_be_used_is_named(tmp_path, text, message):
    (file := tmp_path / "bad.yaml").write_text(text)
    with pytest.raises(InputError, match=message) as raised:
        load_camera(file)
    assert str(raised.value).startswith(f"{file}: ")


@given(
    st.integers(0, 700),
    st.integers(0, 30),
    st.binary(max_size=4) | st.text("[]{}:,-\n&!%\"'<#.", max_size=4).map(str.encode),
)
def test_damage_gives_a_camera_or_a_clear_error(saved, place, cut, insert):
    data = saved.read_bytes()
    (file := saved.with_name("damaged.yaml")).write_bytes(
        codecs.BOM_UTF8 + data[:place] + insert + data[place + cut :]
    )
    with suppress(InputError):
        assert np.isfinite(load_camera(file).camera_matrix).all()


def test_earlier_calibrations_are_kept(saved):
    others = [Camera(np.diag([focal, focal, 1.0])) for focal in (100, 200)]
    for camera in (*others, others[1]):
        save_camera(camera, saved)
    assert [load_camera(file) for file in sorted(saved.parent.iterdir())] == [
        others[1],
        CAMERA,
        others[0],
    ]


def test_a_failed_write_leaves_the_old_file_and_no_scraps(saved, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        save_camera(Camera(np.eye(3)), saved)
    assert list(saved.parent.iterdir()) == [saved]
    assert load_camera(saved) == CAMERA


@pytest.mark.parametrize("key", ["dist", "dist_coefs", "distortion", "distCoeffs", "D"])
def test_the_lens_is_found_under_its_usual_names(tmp_path, key):
    text = f"camera_matrix: [500,0,320,0,500,240,0,0,1]\n{key}: [-0.3,0.1,0,0,0]\n---\n"
    (file := tmp_path / "c.yaml").write_text(text)
    assert load_camera(file).distortion_coefficients.tolist() == [-0.3, 0.1, 0, 0, 0]
    file.write_text(text.replace(f"\n{key}:", "\nlens_distortion:"))
    with pytest.raises(InputError, match="lensdistortion is not a key that is known"):
        load_camera(file)


def test_a_replaced_calibration_keeps_its_permissions(tmp_path):
    (file := tmp_path / "c.yaml").write_text("old")
    file.chmod(0o660)
    save_camera(Camera(np.eye(3)), file)
    assert file.stat().st_mode & 0o777 == 0o660
