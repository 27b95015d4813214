"""`realsense:[SERIAL]`: an Intel RealSense, with its depth aligned to its colour."""

import time
from contextlib import ExitStack
from typing import Any

import cv2
import numpy as np

from camera_capture.devices.drivers import DriverError, load_driver
from camera_capture.faults import DeviceError, ErrorCode
from camera_capture.live import LiveSource
from camera_capture.source import Device, SourceOptions
from vision_core import Camera, Image, InputError
from vision_core.arrays import Floats
from vision_core.frames import to_depth_mm

DEFAULT_SIZE, DEFAULT_RATE = (640, 480), 30
DEPTH_SIZES = ((424, 240), (640, 360), (640, 480), (848, 480), (1280, 720))
RATES = (15, 30, 60, 90)
EXPOSURE_UNIT_S = 1e-4

_ANY_SIZE = (0, 0)
_CURE = "run `pip install pyrealsense2`; on Linux it needs libusb-1.0 too"


class RealSense(LiveSource):
    def __init__(self, serial: str, options: SourceOptions) -> None:
        super().__init__(options)
        try:
            self._rs = load_driver("pyrealsense2")
        except DriverError as error:
            raise DriverError(f"realsense: {error}; {_CURE}", is_broken=error.is_broken) from None
        self.device = Device("realsense", serial, "Intel", "RealSense")

    def find(self) -> list[Device]:
        devices = map(self._describe, self._rs.context().query_devices())
        # On Windows it also lists ordinary webcams.
        return [device for device in devices if device.model.lower() != "platform camera"]

    def connect(self, opened: ExitStack) -> None:
        rs, found = self._rs, self.find()
        device = next((each for each in found if self.device.guid in ("", each.guid)), None)
        if device is None:
            serials = ", ".join(each.guid for each in found) or "none"
            raise DeviceError(
                ErrorCode.NO_DEVICE, f"there is no such RealSense (found: {serials}); plug it in"
            )
        self._pipeline = rs.pipeline()
        profile = self._start(device.guid)
        opened.callback(self._pipeline.stop)
        self._mm_per_unit = 1000 * profile.get_device().first_depth_sensor().get_depth_scale()
        if self.options.exposure_s:
            self._set_exposure(profile.get_device())
        self._align = rs.align(rs.stream.color)
        color = profile.get_stream(rs.stream.color).as_video_stream_profile()
        self._camera = self._calibration(color.get_intrinsics())
        self._timeout_s = self.start_timeout_s
        self.device = device

    def read(self) -> tuple[Image, ...]:
        depth, color = self._next_pair()
        is_host_time = (
            depth.get_frame_timestamp_domain() != self._rs.timestamp_domain.hardware_clock
        )
        captured_time = self.capture_time(depth.get_timestamp() / 1000 if is_host_time else None)
        # The arrays are views of the driver's small pool of buffers, so both are copied.
        planes = (
            to_depth_mm(np.asanyarray(depth.get_data()) * np.float32(self._mm_per_unit)),
            cv2.cvtColor(np.asanyarray(color.get_data()), cv2.COLOR_BGR2RGB),
        )
        return tuple(Image(pixels, captured_time, self._camera) for pixels in planes)

    def _next_pair(self) -> tuple[Any, Any]:
        """Now and then a set lacks one of its frames."""
        deadline = time.monotonic() + self._timeout_s
        while time.monotonic() < deadline:
            try:
                frames = self._pipeline.wait_for_frames(round(1000 * self._timeout_s))
            except RuntimeError as error:
                if "didn't arrive" in str(error):
                    break
                raise
            if frames.get_depth_frame() and frames.get_color_frame():
                self._timeout_s = self.options.timeout_s
                aligned = self._align.process(frames)
                return aligned.get_depth_frame(), aligned.get_color_frame()
        raise DeviceError(ErrorCode.TIMED_OUT, "no frame comes; check its cable")

    def _start(self, serial: str) -> Any:
        rs, size = self._rs, self.options.size or DEFAULT_SIZE
        wanted = self.options.frame_rate or DEFAULT_RATE
        rate = next((rate for rate in RATES if rate >= wanted), RATES[-1])
        config = rs.config()
        config.enable_device(serial)
        depth_size = size if size in DEPTH_SIZES else _ANY_SIZE
        config.enable_stream(rs.stream.depth, *depth_size, rs.format.z16, rate)
        config.enable_stream(rs.stream.color, *size, rs.format.bgr8, rate)
        try:
            return self._pipeline.start(config)
        except RuntimeError as error:
            if "resolve requests" not in str(error):
                raise DeviceError(ErrorCode.READ_FAILED, f"it does not start: {error}") from None
            raise InputError(
                f"it does not offer {size[0]}x{size[1]} at {rate} frames/s; "
                "change image_size or frame_rate, or use a USB 3 port"
            ) from None

    def _set_exposure(self, device: Any) -> None:
        """Of the colour camera. Setting it turns the automatic exposure off."""
        value = max(round(self.options.exposure_s / EXPOSURE_UNIT_S), 1)
        try:
            device.first_color_sensor().set_option(self._rs.option.exposure, value)
        except RuntimeError as error:
            raise InputError(f"its exposure cannot be set ({error}); change exposure_ms") from None

    def _describe(self, device: Any) -> Device:
        def info(name: str) -> str:
            key = getattr(self._rs.camera_info, name)
            return str(device.get_info(key)) if device.supports(key) else ""

        properties = {"firmware": info("firmware_version"), "usb": info("usb_type_descriptor")}
        return Device("realsense", info("serial_number"), "Intel", info("name"), properties)

    def _calibration(self, lens: Any) -> Camera | None:
        if not self.options.read_camera:
            return None
        matrix = np.array([[lens.fx, 0, lens.ppx], [0, lens.fy, lens.ppy], [0, 0, 1]])
        size, models = (lens.width, lens.height), self._rs.distortion
        if lens.model in (models.ftheta, models.kannala_brandt4):
            raise InputError("its fisheye lens model is not supported; give a camera file")
        if lens.model == models.none or not any(lens.coeffs):
            return Camera(matrix, size=size)
        if lens.model == models.brown_conrady:
            return Camera(matrix, np.array(lens.coeffs), size)
        # The other two differ from OpenCV's in their tangential terms, so that one is fitted.
        u, v = np.meshgrid(*(np.linspace(0, side - 1, 15) for side in size))
        rays = Camera(matrix).unproject(np.column_stack([u.ravel(), v.ravel()]))
        pixels = np.array([self._rs.rs2_project_point_to_pixel(lens, ray) for ray in rays.tolist()])
        return Camera(matrix, _fit_distortion(matrix, rays, pixels), size)


def _fit_distortion(matrix: Floats, rays: Floats, pixels: Floats) -> Floats:
    """Projection is linear in the five coefficients."""
    step = 1e-3  # small enough not to fold the image over
    ideal = Camera(matrix).project(rays)
    effects = [(Camera(matrix, unit).project(rays) - ideal).ravel() for unit in step * np.eye(5)]
    return step * np.linalg.lstsq(np.transpose(effects), (pixels - ideal).ravel(), rcond=None)[0]
