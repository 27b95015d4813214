"""USB cameras and network streams, through OpenCV's VideoCapture."""

import math
import os
import re
import sys
import time
from contextlib import ExitStack
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import cv2

from camera_capture.faults import DeviceError, ErrorCode
from camera_capture.live import LiveSource
from camera_capture.source import Device, SourceOptions
from vision_core import Image, InputError
from vision_core.files import natural_key

STREAM_SCHEMES = ("http", "https", "rtmp", "rtp", "rtsp", "rtsps", "srt", "tcp", "udp")
USES_V4L2 = sys.platform == "linux"
SYSFS = Path("/sys/class/video4linux")
PROBED_NUMBERS = 8  # where the system does not list its cameras
MAX_RAW_PIXELS = 640 * 480  # what USB 2 carries uncompressed at 30 frames/s
V4L2_MANUAL_EXPOSURE, V4L2_EXPOSURE_UNIT_S = 1, 1e-4
FFMPEG_QUIET, OPENCV_ERRORS_ONLY = "-8", 2


@cache
def prepare_opencv() -> None:
    """Before the first VideoCapture. What the user has set in the environment stays."""
    # Or else streams open one at a time, and a silent server holds up every stream and video.
    os.environ.setdefault("OPENCV_FFMPEG_IS_THREAD_SAFE", "1")
    # Each attempt to reopen would print the same lines again. The feed logs a fault once.
    os.environ.setdefault("OPENCV_FFMPEG_LOGLEVEL", FFMPEG_QUIET)
    if "OPENCV_LOG_LEVEL" not in os.environ:
        owner: Any = getattr(cv2.utils, "logging", cv2)  # it has moved between versions
        owner.setLogLevel(OPENCV_ERRORS_ONLY)


def without_password(text: str) -> str:
    """A URL that is fit for a log or a profile."""
    text = re.sub(r"(?<=://)[^/]*@", "***@", text)
    return re.sub(r"(?i)([?&](?:pass\w*|pwd|token|\w*key)=)[^&]*", r"\1***", text)


class _OpenCvSource(LiveSource):
    _capture: cv2.VideoCapture

    def __init__(self, options: SourceOptions) -> None:
        super().__init__(options)
        prepare_opencv()

    def read(self) -> tuple[Image, ...]:
        began = time.monotonic()
        has_frame = self._capture.grab()
        captured_time = self.capture_time(self._stamp() if has_frame else None)
        has_frame, pixels = self._capture.retrieve() if has_frame else (False, None)
        if not has_frame or pixels is None:
            if time.monotonic() - began >= self.options.timeout_s:
                raise DeviceError(ErrorCode.TIMED_OUT, "no frame comes")
            raise DeviceError(ErrorCode.READ_FAILED, "it has stopped sending")
        conversion = cv2.COLOR_BGR2RGB if pixels.ndim == 3 else None
        pixels = pixels.copy() if conversion is None else cv2.cvtColor(pixels, conversion)
        return (Image(pixels, captured_time),)

    def _stamp(self) -> float | None:
        return None


class UsbCamera(_OpenCvSource):
    """A camera by its number, or on Linux by its path."""

    def __init__(self, text: str, options: SourceOptions) -> None:
        super().__init__(options)
        self._text = text
        self.device = Device("usb", guid=text)

    def connect(self, opened: ExitStack) -> None:
        is_number = self._text.isdecimal()
        node = Path(f"/dev/video{int(self._text)}" if is_number else self._text)
        backend = cv2.CAP_V4L2 if USES_V4L2 else cv2.CAP_ANY
        self._capture = (
            cv2.VideoCapture(int(self._text), backend)
            if is_number
            else cv2.VideoCapture(self._text, backend)
        )
        opened.callback(self._capture.release)
        if not self._capture.isOpened():
            raise _why_closed(node)
        self._set_mode()
        if self.options.exposure_s:
            self._set_exposure()
        code = int(self._capture.get(cv2.CAP_PROP_FOURCC)) % 2**32
        properties = {
            "rate": f"{self._capture.get(cv2.CAP_PROP_FPS):g}",
            "usb_format": re.sub(r"\W", "", code.to_bytes(4, "little").decode("ascii", "ignore")),
        }
        self.device = replace(_identity(node.resolve().name) or self.device, properties=properties)

    def _set_mode(self) -> None:
        """A driver takes the nearest mode that it has, and says nothing."""
        size, name = self.options.size, self.options.usb_format
        if name or (size and size[0] * size[1] > MAX_RAW_PIXELS):
            is_set = self._capture.set(cv2.CAP_PROP_FOURCC, cv2.VideoWriter.fourcc(*name or "MJPG"))
            if name and not is_set:
                raise InputError(f"it does not offer {name}; leave usb_format empty")
        if size:
            sides = cv2.CAP_PROP_FRAME_WIDTH, cv2.CAP_PROP_FRAME_HEIGHT
            for side, length in zip(sides, size, strict=True):
                self._capture.set(side, length)
            width, height = (int(self._capture.get(side)) for side in sides)
            if (width, height) != size:
                raise InputError(
                    f"it does not offer {size[0]}x{size[1]}; "
                    f"set image_size to its nearest, {width}x{height}"
                )
        if self.options.frame_rate:
            self._capture.set(cv2.CAP_PROP_FPS, math.ceil(self.options.frame_rate))

    def _set_exposure(self) -> None:
        if USES_V4L2:
            self._capture.set(cv2.CAP_PROP_AUTO_EXPOSURE, V4L2_MANUAL_EXPOSURE)
            value = max(round(self.options.exposure_s / V4L2_EXPOSURE_UNIT_S), 1)
        else:  # Windows counts in powers of two
            value = round(math.log2(self.options.exposure_s))
        if not self._capture.set(cv2.CAP_PROP_EXPOSURE, value):
            raise InputError("its exposure cannot be set; set exposure_ms to 0")

    def _stamp(self) -> float | None:
        """V4L2 stamps each buffer on the monotonic clock."""
        if not USES_V4L2:
            return None
        return self._capture.get(cv2.CAP_PROP_POS_MSEC) / 1000 - time.monotonic() + time.time()


class Stream(_OpenCvSource):
    """A URL that FFmpeg can play."""

    may_start_late = True
    latency_s = 0.1  # in the encoder, the network and the demuxer

    def __init__(self, url: str, options: SourceOptions) -> None:
        super().__init__(options)
        scheme, _, rest = url.partition(":")
        self._url = f"{scheme.lower()}:{rest}"
        self.device = Device("stream", without_password(url), model=f"{scheme.lower()} stream")

    def connect(self, opened: ExitStack) -> None:
        parameters = {
            cv2.CAP_PROP_OPEN_TIMEOUT_MSEC: round(1000 * self.start_timeout_s),
            cv2.CAP_PROP_READ_TIMEOUT_MSEC: round(1000 * self.options.timeout_s),
            cv2.CAP_PROP_N_THREADS: 1,  # each further thread holds back a frame
        }
        flat = [number for pair in parameters.items() for number in pair]
        self._capture = cv2.VideoCapture(self._url, cv2.CAP_FFMPEG, flat)
        opened.callback(self._capture.release)
        if not self._capture.isOpened():
            raise DeviceError(
                ErrorCode.NO_DEVICE, "no video comes from there; check the URL and the server"
            )
        # A file on a web server comes as fast as it is read, and has to be paced.
        rate, count = map(self._capture.get, (cv2.CAP_PROP_FPS, cv2.CAP_PROP_FRAME_COUNT))
        self._pause_s = 1 / rate if count > 0 and rate > 0 else 0.0
        self._due = time.monotonic()

    def read(self) -> tuple[Image, ...]:
        if self._pause_s:
            time.sleep(max(self._due - time.monotonic(), 0))
            self._due = time.monotonic() + self._pause_s
        return super().read()


def find_usb_cameras() -> dict[str, Device]:
    """By the text that names each as a source. On Linux, none is opened."""
    if not USES_V4L2:
        prepare_opencv()
        return {str(n): Device("usb", str(n)) for n in range(PROBED_NUMBERS) if _opens(n)}
    # A UVC camera has a second node, for metadata, whose index is 1.
    nodes = (n for n in sorted(SYSFS.glob("video*"), key=natural_key) if _line(n / "index") != "1")
    devices = {node.name.removeprefix("video"): _identity(node.name) for node in nodes}
    return {number: device for number, device in devices.items() if device}


def _opens(number: int) -> bool:
    capture = cv2.VideoCapture(number)
    is_open = capture.isOpened()
    capture.release()
    return is_open


def _why_closed(node: Path) -> DeviceError:
    if not node.exists():
        cure = "plug it in, or choose one that `rtvision doctor` lists"
        return DeviceError(ErrorCode.NO_DEVICE, f"there is no such camera; {cure}")
    if not os.access(node, os.R_OK | os.W_OK):
        return DeviceError(ErrorCode.NO_DEVICE, f"{node} is locked; join the group `video`")
    if not (SYSFS / node.resolve().name).exists():
        return DeviceError(ErrorCode.NO_DEVICE, f"{node} is no camera; see `rtvision doctor`")
    return DeviceError(ErrorCode.READ_FAILED, "it does not open; close the program that uses it")


def _identity(node: str) -> Device | None:
    """What Linux knows of the camera `videoN`."""
    if not (name := _line(SYSFS / node / "name")):
        return None
    usb = (SYSFS / node / "device").resolve().parent  # the device that has this interface
    serial, vendor, model = (_line(usb / file) for file in ("serial", "manufacturer", "product"))
    return Device("usb", serial or f"/dev/{node}", vendor or _line(usb / "idVendor"), model or name)


def _line(file: Path) -> str:
    try:
        return file.read_text(errors="replace").strip()
    except OSError:
        return ""
