import time
from contextlib import closing

import numpy as np
import pytest

from camera_capture import CameraSet, ErrorCode, SourceOptions, open_source
from rtc.nameserver import free_port
from tests.capture import fake_realsense as rs
from tests.harness.commands import command_json
from tests.harness.system import wait_until
from vision_core import InputError

D455_LENS = (-0.056, 0.068, -0.0007, 0.0009, -0.022)


def test_the_chosen_device_gives_aligned_millimetres_and_rgb(install):
    devices = rs.Device("111"), rs.Device("222")
    install(rs.realsense_modules(*devices))
    options = SourceOptions(size=(960, 540), frame_rate=50, exposure_s=0.008)
    with closing(open_source("realsense:222", options)) as source:
        (depth, color), (later, _) = source.read(), source.read()
        assert depth.captured_time < time.time() - rs.LATENCY_S
        assert devices[1].streams == {rs.stream.depth: (0, 0, 60), rs.stream.color: (960, 540, 60)}
    assert (devices[1].streams, devices[1].exposure) == (None, 80)
    assert (source.device.guid, source.device.model) == ("222", "Intel RealSense D455")
    assert (depth.size, depth.pixels[0, 0], later.pixels[0, 0]) == ((960, 540), 1002, 1003)
    assert color.pixels[0, 0].tolist() == list(rs.BGR[::-1])
    np.testing.assert_allclose(depth.camera.camera_matrix[:2], [[576, 0, 483], [0, 585.6, 268]])


def test_the_doctor_lists_devices_and_missing_drivers(install):
    install(rs.realsense_modules(rs.Device("111"), rs.Device("222")))
    findings = command_json("doctor", "-o", f"corba.nameservers:127.0.0.1:{free_port()}")[
        "findings"
    ]
    statuses = {each["detail"]: each["status"] for each in findings}
    for serial in ("111", "222"):
        assert statuses[f"Intel RealSense D455, as the source realsense:{serial}"] == "ok"
    assert [status for text, status in statuses.items() if "pykinect2024" in text] == ["note"]


def test_a_stamp_on_the_device_s_own_clock_is_not_believed(install):
    install(rs.realsense_modules(device := rs.Device("111")))
    device.domain, asked = rs.timestamp_domain.hardware_clock, time.time()
    with closing(open_source("realsense:")) as source:
        assert asked <= source.read()[0].captured_time <= time.time()


@pytest.mark.parametrize(
    "model", ["brown_conrady", "inverse_brown_conrady", "modified_brown_conrady"]
)
def test_its_lens_becomes_opencv_s(install, model):
    install(rs.realsense_modules(device := rs.Device("111", rs.distortion[model], D455_LENS)))
    with closing(open_source("realsense:")) as source:
        camera, lens = source.read()[0].camera, device.get_intrinsics()
    points = np.random.default_rng(0).uniform((-0.8, -0.6, 1), (0.8, 0.6, 1), (50, 3))
    expected = [rs.rs2_project_point_to_pixel(lens, point) for point in points]
    np.testing.assert_allclose(camera.project(points), expected, atol=0.05)


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ("realsense:9", {}, r"no such RealSense \(found: 111\)"),
        ("realsense:", {"size": (100, 100)}, "does not offer 100x100 at 30 frames/s"),
        ("realsense:", {"exposure_s": 5}, "exposure cannot be set"),
    ],
)
def test_a_mistake_is_named(install, source, options, message):
    with pytest.raises(InputError, match="pyrealsense2 is not installed; run `pip install"):
        CameraSet([source])
    install(rs.realsense_modules(device := rs.Device("111")))
    with pytest.raises(InputError, match=f"{source}: .*{message}"):
        CameraSet([source], options=SourceOptions(**options)).read()
    assert device.streams is None


def test_a_fisheye_needs_a_camera_file(install):
    install(rs.realsense_modules(rs.Device("111", rs.distortion.kannala_brandt4)))
    with pytest.raises(InputError, match="fisheye"):
        open_source("realsense:")
    with closing(open_source("realsense:", SourceOptions(read_camera=False))) as source:
        assert source.read()[0].camera is None


def test_after_a_fault_it_waits_for_the_same_device(install):
    first, second = rs.Device("111"), rs.Device("222")
    install(rs.realsense_modules(first, second))
    with closing(CameraSet(["realsense:"])) as cameras:
        assert cameras.read().images
        first.is_plugged = False
        wait_until(lambda: cameras.read().error_code == ErrorCode.NO_DEVICE)
        first.is_plugged = True
        wait_until(lambda: cameras.read().images)
        assert (cameras.states()[0].device.guid, second.streams) == ("111", None)
