"""`kinect2:`: a Kinect v2, through whichever of its drivers loads.

Both drivers give mirror images, from which a cloud would come out left-handed.
"""

import ctypes
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import replace
from typing import Any

import cv2
import numpy as np

from camera_capture.devices.drivers import DriverError, load_driver
from camera_capture.faults import DeviceError, ErrorCode
from camera_capture.live import LiveSource, poll_until
from camera_capture.source import Device, SourceOptions
from vision_core import Camera, Image, InputError
from vision_core.arrays import Array
from vision_core.frames import to_depth_mm

WIDTH, HEIGHT = 512, 424
COLOR_WIDTH, COLOR_HEIGHT = 1920, 1080
PROBE_TIMEOUT_S = 3.0
RGBX_FLAG = "+rgbx"

_SDK_TYPES = {"pykinect2": "PyKinectV2", "pykinect2024": "PyKinect2024"}
_CURE = (
    "install the Kinect for Windows Runtime 2.0, and run `pip install pykinect2024 comtypes`"
    if sys.platform == "win32"
    else "build libfreenect2, and run `pip install pylibfreenect2`"
)
_SILENT = "no frame comes; check its power supply, and that its port is USB 3"


class _Kinect(LiveSource):
    def __init__(self, serial: str, driver: str, options: SourceOptions) -> None:
        super().__init__(options)
        self.device = Device("kinect2", serial, "Microsoft", "Kinect v2", {"driver": driver})

    def _set_camera(self, matrix: tuple[float, ...], distortion: tuple[float, ...] = ()) -> None:
        """From fx, fy, cx and cy of the mirror image. Radial distortion is its own mirror image."""
        fx, fy, cx, cy = matrix
        unmirrored = np.array([[fx, 0, WIDTH - 1 - cx], [0, fy, cy], [0, 0, 1]])
        self._camera = Camera(unmirrored, np.array(distortion), (WIDTH, HEIGHT))

    def _unmirrored(self, depth_mm: Array, rgb: Array, captured_time: float) -> tuple[Image, ...]:
        return tuple(Image(cv2.flip(p, 1), captured_time, self._camera) for p in (depth_mm, rgb))


class SdkKinect(_Kinect):
    """On Microsoft's runtime, which serves one Kinect on a machine."""

    def __init__(self, package: str, options: SourceOptions) -> None:
        super().__init__("", package, options)
        self._types = load_driver(f"{package}.{_SDK_TYPES[package]}")
        self._runtime_class = load_driver(f"{package}.PyKinectRuntime").PyKinectRuntime
        self._is_original = package == "pykinect2"
        if self._is_original:
            vars(time).setdefault("clock", time.perf_counter)  # it calls what Python 3.8 removed

    def find(self) -> list[Device]:
        with closing(self._start()) as runtime, suppress(DeviceError):
            poll_until(lambda: runtime._sensor.IsAvailable, PROBE_TIMEOUT_S, _SILENT)
            return [self.device]
        return []

    def connect(self, opened: ExitStack) -> None:
        """The runtime opens with or without a sensor, and gives zeros until one has started."""
        self._runtime = runtime = opened.enter_context(closing(self._start()))
        intrinsics = runtime._mapper.GetDepthCameraIntrinsics

        def has_started() -> bool:
            if not (runtime.has_new_depth_frame() and runtime.has_new_color_frame()):
                return False
            planes = self._take_depth(), runtime.get_last_color_frame()
            return all(plane.any() for plane in planes) and intrinsics().FocalLengthX > 0

        poll_until(has_started, self.start_timeout_s, _SILENT)
        lens = intrinsics()
        k1, k2, k3 = (
            getattr(lens, f"RadialDistortion{n}Order") for n in ("Second", "Fourth", "Sixth")
        )
        self._set_camera(
            (lens.FocalLengthX, lens.FocalLengthY, lens.PrincipalPointX, lens.PrincipalPointY),
            (k1, k2, 0, 0, k3),
        )

    def read(self) -> tuple[Image, ...]:
        poll_until(self._runtime.has_new_depth_frame, self.options.timeout_s, _SILENT)
        captured_time, depth_mm = self.capture_time(), self._take_depth()
        bgra = self._runtime.get_last_color_frame().reshape(COLOR_HEIGHT, COLOR_WIDTH, 4)
        places = np.empty((HEIGHT, WIDTH, 2), np.float32)
        self._runtime._mapper.MapDepthFrameToColorSpace(
            depth_mm.size,
            depth_mm.ctypes.data_as(ctypes.POINTER(ctypes.c_ushort)),
            depth_mm.size,
            places.ctypes.data_as(ctypes.POINTER(self._types._ColorSpacePoint)),
        )
        places[~np.isfinite(places)] = -10  # outside, and so black
        registered = cv2.remap(bgra, places, None, cv2.INTER_NEAREST)
        rgb = cv2.cvtColor(registered, cv2.COLOR_BGRA2RGB)
        return self._unmirrored(depth_mm, rgb, captured_time)

    def _start(self) -> Any:
        streams = self._types.FrameSourceTypes_Color | self._types.FrameSourceTypes_Depth
        try:
            return self._runtime_class(streams)
        except OSError as error:
            raise InputError(f"Kinect20.dll does not load ({error}); {_CURE}") from None

    def _take_depth(self) -> Array:
        depth_mm: Array = self._runtime.get_last_depth_frame().reshape(HEIGHT, WIDTH)
        if self._is_original:  # it forgets to note the read, so every frame stays new
            self._runtime._last_depth_frame_access = vars(time)["clock"]()
        return depth_mm


class FreenectKinect(_Kinect):
    """On libfreenect2, which undistorts the depth and registers the colour to it."""

    # The binding wraps a failure to open in a null pointer, on which any call ends the process.
    # So only a listed device is opened, and never one that this process still holds.
    _held: set[bytes] = set()  # noqa: RUF012 (shared on purpose)
    _holding = threading.Lock()

    def __init__(self, argument: str, options: SourceOptions) -> None:
        super().__init__(argument.removesuffix(RGBX_FLAG), "pylibfreenect2", options)
        self._driver = load_driver("pylibfreenect2")
        self._to_rgb = cv2.COLOR_RGBA2RGB if argument.endswith(RGBX_FLAG) else cv2.COLOR_BGRA2RGB

    def find(self) -> list[Device]:
        serials = _serials(self._driver.Freenect2())
        return [replace(self.device, guid=_text(serial)) for serial in serials]

    def connect(self, opened: ExitStack) -> None:
        driver = self._driver
        self._context = driver.Freenect2()  # it and the listener must outlive the device
        self._listener = driver.SyncMultiFrameListener(
            driver.FrameType.Color | driver.FrameType.Depth
        )
        serial = opened.enter_context(self._hold(_serials(self._context)))
        device = opened.enter_context(closing(self._context.openDevice(serial)))
        device.setColorFrameListener(self._listener)
        device.setIrAndDepthFrameListener(self._listener)
        device.start()  # only now are the parameters read from it
        opened.callback(device.stop)
        lens = device.getIrCameraParams()
        if not lens.fx > 0:
            raise DeviceError(ErrorCode.READ_FAILED, "it does not start; check its power supply")
        self._set_camera((lens.fx, lens.fy, lens.cx, lens.cy))
        self._registration = driver.Registration(lens, device.getColorCameraParams())
        self._undistorted, self._registered = (driver.Frame(WIDTH, HEIGHT, 4) for _ in range(2))
        properties = {**self.device.properties, "firmware": _text(device.getFirmwareVersion())}
        self.device = replace(self.device, guid=_text(serial), properties=properties)

        def has_started() -> bool:
            return bool(self._listener.hasNewFrame() and self.read()[0].pixels.any())

        poll_until(has_started, self.start_timeout_s, _SILENT)

    def read(self) -> tuple[Image, ...]:
        poll_until(self._listener.hasNewFrame, self.options.timeout_s, _SILENT)
        captured_time, frames = self.capture_time(), self._listener.waitForNewFrame()
        try:
            self._registration.apply(
                frames["color"], frames["depth"], self._undistorted, self._registered
            )
        finally:
            self._listener.release(frames)
        depth_mm = to_depth_mm(self._undistorted.asarray(np.float32))
        rgb = cv2.cvtColor(self._registered.asarray(np.uint8), self._to_rgb)
        return self._unmirrored(depth_mm, rgb, captured_time)

    @contextmanager
    def _hold(self, serials: list[bytes]) -> Iterator[bytes]:
        wanted = [each for each in serials if self.device.guid in ("", _text(each))]
        if not wanted:
            raise DeviceError(
                ErrorCode.NO_DEVICE,
                f"there is no such Kinect (found: {', '.join(map(_text, serials)) or 'none'}); "
                "check its power, its USB 3 port and libfreenect2's udev rules",
            )
        with self._holding:
            if (serial := next((each for each in wanted if each not in self._held), None)) is None:
                raise DeviceError(ErrorCode.READ_FAILED, "it is in use in this process")
            self._held.add(serial)
        try:
            yield serial
        finally:
            self._held.discard(serial)


def _serials(context: Any) -> list[bytes]:
    return [context.getDeviceSerialNumber(place) for place in range(context.enumerateDevices())]


def _text(value: bytes | str) -> str:
    return value.decode() if isinstance(value, bytes) else value


def open_kinect2(argument: str, options: SourceOptions) -> SdkKinect | FreenectKinect:
    """`argument` is for libfreenect2: a serial number, then RGBX_FLAG if red comes first."""
    failures = []
    for package in () if argument else _SDK_TYPES:
        try:
            return SdkKinect(package, options)
        except DriverError as error:
            failures.append(error)
    try:
        return FreenectKinect(argument, options)
    except DriverError as error:
        failures.append(error)
    causes = "; ".join(map(str, failures))
    cure = "only libfreenect2 can choose a Kinect by its serial number" if argument else _CURE
    is_broken = any(failure.is_broken for failure in failures)
    raise DriverError(f"kinect2: {causes}; {cure}", is_broken=is_broken)
