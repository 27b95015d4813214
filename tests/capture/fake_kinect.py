"""Stand-ins for pykinect2, pykinect2024 and pylibfreenect2, with those drivers' habits.

The Kinect looks at a slanted wall whose paint tells where each point is. Its images are mirrored.
"""

import ctypes
import time
from functools import cache
from types import SimpleNamespace

import cv2
import numpy as np

WALL_NORMAL, WALL_DISTANCE = np.array([0.4, 0.2, 1.0]), 2.0  # x right, y down, z forward
FX, FY, CX, CY, RADIAL = 365.0, 366.0, 247.0, 205.0, (0.09, -0.27, 0.09)  # of the mirror image
COLOR_F, COLOR_OFFSET = 1060.0, 0.052
PERIOD_S = 0.02


def paint(points):
    """RGB. Red grows to the right, and green downward."""
    x, y = points[..., 0], points[..., 1]
    return np.clip(np.stack([128 + 60 * x, 128 + 60 * y, 40 + 0 * x], -1), 0, 255)


def _on_wall(mirrored_x, y, origin_x=0.0):
    rays = np.stack([-mirrored_x, y, np.ones_like(y)], -1)
    reach = (WALL_DISTANCE - WALL_NORMAL[0] * origin_x) / (rays @ WALL_NORMAL)
    return rays * reach[..., None] + (origin_x, 0, 0)


@cache
def _depth_points(is_distorted):
    pixels = np.dstack(np.meshgrid(np.arange(512.0), np.arange(424.0))).reshape(-1, 1, 2)
    matrix = np.array([[FX, 0, CX], [0, FY, CY], [0, 0, 1]])
    lens = np.array([*RADIAL[:2], 0, 0, RADIAL[2]]) * is_distorted
    return _on_wall(*cv2.undistortPoints(pixels, matrix, lens).reshape(-1, 2).T)


@cache
def _color_bgra():
    u, v = np.meshgrid(np.arange(1.5, 1920, 4), np.arange(1.5, 1080, 4))
    rgb = paint(_on_wall((u - 960) / COLOR_F, (v - 540) / COLOR_F, COLOR_OFFSET))
    return cv2.resize(cv2.cvtColor(np.rint(rgb).astype(np.uint8), cv2.COLOR_RGB2BGRA), (1920, 1080))


@cache
def _color_places(is_distorted):
    x, y, z = _depth_points(is_distorted).T
    return np.stack([960 - COLOR_F * (x - COLOR_OFFSET) / z, 540 + COLOR_F * y / z], -1)


class Sensor:
    """The hardware. It starts `delay` frames after it is opened, and its first frame is blank."""

    def __init__(self):
        self.is_plugged, self.delay, self.open_count = True, 3, 0

    def open(self):
        self.open_count += 1
        self._opened = time.monotonic()

    def frame_number(self):
        """0 before the first frame."""
        elapsed = int((time.monotonic() - self._opened) / PERIOD_S)
        return max(elapsed - self.delay, 0) if self.is_plugged else 0

    def depth_mm(self, is_distorted=True):
        depth = 1000 * _depth_points(is_distorted)[:, 2] * (self.frame_number() > 1)
        depth[:512] = 0  # no reading
        return depth


class _ColorSpacePoint(ctypes.Structure):
    _fields_ = [("x", ctypes.c_float), ("y", ctypes.c_float)]


class _Mapper:
    def __init__(self, sensor):
        self._sensor = sensor

    def GetDepthCameraIntrinsics(self):
        names = ["FocalLengthX", "FocalLengthY", "PrincipalPointX", "PrincipalPointY"]
        names += [f"RadialDistortion{order}Order" for order in ("Second", "Fourth", "Sixth")]
        values = np.array([FX, FY, CX, CY, *RADIAL]) * (self._sensor.frame_number() > 2)
        return SimpleNamespace(**dict(zip(names, values, strict=True)))

    def MapDepthFrameToColorSpace(self, depth_count, depth, color_count, places):
        assert isinstance(depth, ctypes.POINTER(ctypes.c_ushort))
        assert isinstance(places, ctypes.POINTER(_ColorSpacePoint))
        assert depth_count == color_count == 512 * 424
        floats = ctypes.cast(places, ctypes.POINTER(ctypes.c_float))
        has_reading = np.ctypeslib.as_array(depth, (depth_count, 1)) > 0
        np.ctypeslib.as_array(floats, (color_count, 2))[:] = np.where(
            has_reading, _color_places(True), -np.inf
        )


def sdk_modules(package, sensor):
    """For sys.modules. The original calls `time.clock`, and never notes that it was read."""
    is_original = package == "pykinect2"

    def clock():
        return time.clock() if is_original else time.time()

    class PyKinectRuntime:
        def __init__(self, frame_source_types):
            assert frame_source_types == 1 | 8
            sensor.open()  # which succeeds without a Kinect too
            self._mapper, self._number = _Mapper(sensor), 0
            self._sensor = SimpleNamespace(IsAvailable=sensor.is_plugged)
            self._last_depth_frame_access = self._last_color_frame_access = self._time = clock()

        def _frame_time(self):
            if (number := sensor.frame_number()) > self._number:
                self._number, self._time = number, clock()
            return self._time

        def has_new_depth_frame(self):
            return self._frame_time() > self._last_depth_frame_access

        def has_new_color_frame(self):
            return self._frame_time() > self._last_color_frame_access

        def get_last_depth_frame(self):
            if not is_original:
                self._last_depth_frame_access = clock()
            return np.rint(sensor.depth_mm()).astype(np.uint16)

        def get_last_color_frame(self):
            if not is_original:
                self._last_color_frame_access = clock()
            return _color_bgra().ravel() * np.uint8(self._number > 0)

        def close(self):
            sensor.open_count -= 1

    types = SimpleNamespace(
        FrameSourceTypes_Color=1, FrameSourceTypes_Depth=8, _ColorSpacePoint=_ColorSpacePoint
    )
    return {
        f"{package}.{'PyKinectV2' if is_original else 'PyKinect2024'}": types,
        f"{package}.PyKinectRuntime": SimpleNamespace(PyKinectRuntime=PyKinectRuntime),
    }


class _Frame:
    """`asarray` is a view of memory that the next frame overwrites."""

    def __init__(self, width, height, bytes_per_pixel):
        self.memory = np.zeros((height, width, bytes_per_pixel), np.uint8)

    def asarray(self, dtype=None):
        if dtype is None:
            raise ValueError("Cannot determine type of data. Specify dtype explicitly.")
        return self.memory if dtype == np.uint8 else self.memory.view(np.float32)[..., 0]


def freenect_modules(sensor, serial=b"012345", *, is_rgbx=False):
    class Listener:
        def __init__(self, frame_types):
            assert frame_types == 1 | 4
            self._number, self._is_lent = 0, False

        def hasNewFrame(self):
            return not self._is_lent and sensor.frame_number() > self._number

        def waitForNewFrame(self):
            assert self.hasNewFrame(), "this would block for as long as no frame comes"
            self._number, self._is_lent = sensor.frame_number(), True
            return {"color": _color_bgra(), "depth": sensor.depth_mm(is_distorted=False)}

        def release(self, frames):
            self._is_lent = False

    class Registration:
        def __init__(self, ir_params, color_params):
            assert ir_params.fx

        def apply(self, color, depth, undistorted, registered):
            """Its depth is free of lens distortion."""
            depth[1:4] = np.nan, np.inf, -5
            undistorted.asarray(np.float32)[:] = depth.reshape(424, 512)
            u, v = np.rint(_color_places(False)).astype(int).T
            is_seen = (depth > 0) & (v >= 0) & (v < 1080) & (u >= 0) & (u < 1920)
            bgrx = color[v.clip(0, 1079), u.clip(0, 1919)] * is_seen[:, None]
            registered.memory[:] = (bgrx[:, [2, 1, 0, 3]] if is_rgbx else bgrx).reshape(424, 512, 4)

    class Device:
        _is_started = False

        def setColorFrameListener(self, listener):
            assert isinstance(listener, Listener)

        setIrAndDepthFrameListener = setColorFrameListener

        def start(self):
            self._is_started = True

        def stop(self):
            self._is_started = False

        def close(self):
            assert not self._is_started
            sensor.open_count -= 1

        def getFirmwareVersion(self):
            return b"4.0.3916"

        def getIrCameraParams(self):
            fx, fy, cx, cy, k1 = np.array([FX, FY, CX, CY, RADIAL[0]]) * self._is_started
            return SimpleNamespace(fx=fx, fy=fy, cx=cx, cy=cy, k1=k1)

        def getColorCameraParams(self):
            return SimpleNamespace(fx=COLOR_F * self._is_started)

    class Freenect2:
        def enumerateDevices(self):
            return int(sensor.is_plugged)

        def getDeviceSerialNumber(self, index):
            return serial

        def openDevice(self, name):
            if name != serial or sensor.open_count or not sensor.is_plugged:
                raise SystemExit("a null pointer, and then a segmentation fault")
            sensor.open()
            return Device()

    module = SimpleNamespace(
        Freenect2=Freenect2,
        SyncMultiFrameListener=Listener,
        Registration=Registration,
        Frame=_Frame,
        FrameType=SimpleNamespace(Color=1, Ir=2, Depth=4),
    )
    return {"pylibfreenect2": module}
