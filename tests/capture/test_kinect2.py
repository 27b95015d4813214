import sys
import time
from contextlib import closing
from types import SimpleNamespace

import numpy as np
import pytest

from camera_capture import CameraSet, DeviceError, ErrorCode, SourceOptions, open_source
from camera_capture.devices.discovery import find_devices
from tests.capture import fake_kinect
from tests.harness.system import wait_until
from vision_core import InputError

DRIVERS = {
    "pykinect2": lambda sensor: fake_kinect.sdk_modules("pykinect2", sensor),
    "pykinect2024": lambda sensor: fake_kinect.sdk_modules("pykinect2024", sensor),
    "pylibfreenect2": fake_kinect.freenect_modules,
}


@pytest.fixture
def sensor():
    yield fake_kinect.Sensor()
    vars(time).pop("clock", None)


def assert_shows_the_wall(depth, color):
    """The wall's slant and its paint would both be reversed in a left-handed cloud."""
    u, v = np.meshgrid(np.arange(40, 480, 8), np.arange(50, 370, 8))
    points = depth.camera.unproject(np.dstack([u, v])) * depth.pixels[v, u, None] / 1000
    off_wall_m = points @ fake_kinect.WALL_NORMAL - fake_kinect.WALL_DISTANCE
    assert np.abs(off_wall_m).max() < 0.001
    assert np.abs(color.pixels[v, u] - fake_kinect.paint(points)).max() < 1.5
    assert not (depth.pixels[0].any() or color.pixels[0, :-4].any())


@pytest.mark.parametrize("driver", DRIVERS)
def test_the_first_frame_is_a_right_handed_registered_cloud(install, sensor, driver):
    install(DRIVERS[driver](sensor))
    with closing(open_source("kinect2:")) as kinect:
        depth, color = kinect.read()
        assert not np.shares_memory(color.pixels, kinect.read()[1].pixels)
        assert (kinect.device.model, kinect.device.properties["driver"]) == ("Kinect v2", driver)
    assert_shows_the_wall(depth, color)
    assert sensor.open_count == 0


@pytest.mark.parametrize("driver", DRIVERS)
def test_an_old_frame_is_never_taken_for_a_new_one(install, sensor, driver):
    install(DRIVERS[driver](sensor))
    with closing(open_source("kinect2:", SourceOptions(timeout_s=0.1))) as kinect:
        sensor.is_plugged = False
        with pytest.raises(DeviceError, match="no frame comes"):
            kinect.read(), kinect.read()


@pytest.mark.parametrize("driver", ["pykinect2024", "pylibfreenect2"])
def test_it_is_reopened_when_it_returns(install, sensor, driver):
    install(DRIVERS[driver](sensor))
    options = SourceOptions(timeout_s=0.3, frozen_after_s=0)
    with closing(CameraSet(["kinect2:"], options=options)) as cameras:
        wait_until(lambda: cameras.read().images)
        sensor.is_plugged = False
        assert wait_until(lambda: cameras.read().error_code) == ErrorCode.TIMED_OUT
        sensor.is_plugged = True
        assert_shows_the_wall(*wait_until(lambda: cameras.read().images))
    wait_until(lambda: sensor.open_count == 0)


def test_libfreenect2_opens_only_what_it_safely_can(install, sensor):
    install(fake_kinect.freenect_modules(sensor, is_rgbx=True))
    with pytest.raises(DeviceError, match=r"no such Kinect \(found: 012345\)"):
        open_source("kinect2:999")
    with closing(open_source("kinect2:012345+rgbx")) as kinect:
        assert_shows_the_wall(*kinect.read())
        with pytest.raises(DeviceError, match="in use"):
            open_source("kinect2:")
    assert list(list(find_devices())[1].devices) == ["kinect2:012345"]


def test_the_fork_stands_in_for_an_original_that_fails_on_import(install, sensor, tmp_path):
    with pytest.raises(InputError, match=r"pykinect2024 is not installed.*pip install"):
        CameraSet(["kinect2:"])
    (tmp_path / "PyKinectV2.py").write_text("assert 80 == 72, 80")  # sizeof(tagSTATSTG)
    spec = SimpleNamespace(_uninitialized_submodules=[])
    install({"pykinect2": SimpleNamespace(__path__=[str(tmp_path)], __spec__=spec)})
    with pytest.raises(InputError, match=r"pykinect2 does not load \(AssertionError: 80\).*pip"):
        CameraSet(["kinect2:"])
    assert [found.is_broken for found in find_devices()] == [False, True, False]
    assert CameraSet(["sim:field"]).read().images

    install(DRIVERS["pykinect2024"](sensor))
    assert list(find_devices())[1].devices["kinect2:"].properties == {"driver": "pykinect2024"}
    assert "pykinect2.PyKinectV2" not in sys.modules
