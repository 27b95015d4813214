"""A stand-in for pyrealsense2, with that driver's habits and its words for what goes wrong."""

import time
from enum import Enum
from types import SimpleNamespace

import numpy as np

distortion = Enum(
    "distortion",
    "none modified_brown_conrady inverse_brown_conrady ftheta brown_conrady kannala_brandt4",
    start=0,
)
timestamp_domain = Enum("timestamp_domain", "hardware_clock system_time global_time", start=0)
stream, format = Enum("stream", "depth color"), Enum("format", "z16 bgr8")
camera_info = Enum("camera_info", "name serial_number firmware_version usb_type_descriptor")
option = Enum("option", "exposure")

LATENCY_S = 0.04
BGR = (10, 20, 200)


def rs2_project_point_to_pixel(lens, point):
    x, y = point[0] / point[2], point[1] / point[2]
    k1, k2, p1, p2, k3 = lens.coeffs
    r2 = x * x + y * y
    gain = 1 + r2 * (k1 + r2 * (k2 + r2 * k3))
    # Only the plain model takes its tangential terms before the radial ones.
    a, b = (x, y) if lens.model == distortion.brown_conrady else (x * gain, y * gain)
    x, y = (
        x * gain + 2 * p1 * a * b + p2 * (r2 + 2 * a * a),
        y * gain + 2 * p2 * a * b + p1 * (r2 + 2 * b * b),
    )
    return [x * lens.fx + lens.ppx, y * lens.fy + lens.ppy]


class Device:
    """Its depth unit is a quarter of a millimetre. It stands for its sensors too."""

    def __init__(self, serial, model=distortion.inverse_brown_conrady, coeffs=(0,) * 5):
        self.info = {camera_info.name: "Intel RealSense D455", camera_info.serial_number: serial}
        self.model, self.coeffs = model, list(coeffs)
        self.domain = timestamp_domain.global_time
        self.is_plugged, self.streams, self.exposure = True, None, None

    def supports(self, key):
        return key in self.info

    def get_info(self, key):
        if key not in self.info:
            raise RuntimeError("info not supported by the device!")
        return self.info[key]

    def first_depth_sensor(self):
        return self

    first_color_sensor = get_device = as_video_stream_profile = first_depth_sensor

    def get_depth_scale(self):
        return 0.00025

    def set_option(self, key, value):
        if not 1 <= value <= 10000:
            raise RuntimeError('out of range value for argument "value"')
        self.exposure = value

    def get_stream(self, kind):
        assert kind == stream.color
        return self

    def get_intrinsics(self):
        width, height = self.streams[stream.color][:2]
        center = {
            "ppx": width / 2 + 3,
            "ppy": height / 2 - 2,
            "fx": 0.6 * width,
            "fy": 0.61 * width,
        }
        return SimpleNamespace(
            width=width, height=height, model=self.model, coeffs=self.coeffs, **center
        )


class _Frames(SimpleNamespace):
    def get_depth_frame(self):
        return self.depth

    def get_color_frame(self):
        return self.color  # an empty frame is false


def realsense_modules(*devices):
    class config:
        def __init__(self):
            self.streams = {}

        def enable_device(self, serial):
            self.serial = serial

        def enable_stream(self, kind, width, height, pixel_format, rate):
            assert pixel_format == {stream.depth: format.z16, stream.color: format.bgr8}[kind]
            self.streams[kind] = width, height, rate

    class pipeline:
        def start(self, config):
            (self._device,) = (d for d in devices if config.serial in d.info.values())
            width, height, rate = config.streams[stream.color]
            if (width, height) not in ((640, 480), (960, 540)) or rate not in (15, 30, 60):
                raise RuntimeError("Couldn't resolve requests")
            if self._device.streams:
                raise RuntimeError("xioctl(VIDIOC_S_FMT) failed: Device or resource busy")
            self._device.streams, self._count = config.streams, 0
            self._depth = np.empty((height, width), np.uint16)  # buffers are used again
            self._color = np.empty((height, width, 3), np.uint8)
            return self._device

        def stop(self):
            self._device.streams = None

        def wait_for_frames(self, timeout_ms=5000):
            time.sleep(0.01)
            if not self._device.is_plugged:
                raise RuntimeError(f"Frame didn't arrive within {timeout_ms}")
            self._count += 1
            self._depth[:], self._color[:] = 4 * (1000 + self._count), BGR
            is_host_time = self._device.domain != timestamp_domain.hardware_clock
            stamp_ms = 1000 * (time.time() - LATENCY_S) if is_host_time else 33.0 * self._count

            def frame(data):
                return SimpleNamespace(
                    get_data=lambda: data,
                    get_timestamp=lambda: stamp_ms,
                    get_frame_timestamp_domain=lambda: self._device.domain,
                )

            color = frame(self._color) if self._count > 1 else None  # the first set has none
            unaligned = frame(np.ones((480, 848), np.uint16))
            return _Frames(depth=unaligned, color=color, aligned=frame(self._depth))

    class align:
        def __init__(self, target):
            assert target == stream.color

        def process(self, frames):
            if not frames.color:
                raise RuntimeError("Error occured during execution of the processing block!")
            return _Frames(depth=frames.aligned, color=frames.color)

    def context():
        return SimpleNamespace(query_devices=lambda: [each for each in devices if each.is_plugged])

    own = {"config": config, "pipeline": pipeline, "align": align, "context": context}
    return {"pyrealsense2": SimpleNamespace(**globals(), **own)}
