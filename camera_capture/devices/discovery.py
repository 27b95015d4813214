"""Which drivers load, and which devices each of them finds."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from camera_capture.devices.drivers import DriverError
from camera_capture.devices.kinect2 import open_kinect2
from camera_capture.devices.opencv import find_usb_cameras
from camera_capture.devices.realsense import RealSense
from camera_capture.source import Device, SourceOptions


class Found(NamedTuple):
    """`devices` are by the text that names each as a source. `trouble` has the cure."""

    kind: str
    devices: dict[str, Device]
    trouble: str = ""
    is_broken: bool = False


def _by_serial(devices: list[Device]) -> dict[str, Device]:
    return {f"{device.kind}:{device.guid}": device for device in devices}


_FINDERS: dict[str, Callable[[], dict[str, Device]]] = {
    "usb": find_usb_cameras,
    "kinect2": lambda: _by_serial(open_kinect2("", SourceOptions()).find()),
    "realsense": lambda: _by_serial(RealSense("", SourceOptions()).find()),
}


def find_devices() -> Iterator[Found]:
    for kind, find in _FINDERS.items():
        try:
            yield Found(kind, find())
        except DriverError as error:
            yield Found(kind, {}, str(error), error.is_broken)
        except Exception as error:  # a driver can fail in any way
            yield Found(kind, {}, f"{kind}: its driver fails: {error}", is_broken=True)
