"""A stand-in for cv2.VideoCapture on a V4L2 camera, with that backend's habits."""

import threading
import time

import cv2
import numpy as np

PERIOD_S, BUFFERS = 0.02, 4
SIZES = ((64, 48), (1280, 720))


def made_at(image) -> float:
    """The `time.monotonic` of the exposure, which the first row's red tells."""
    return float(np.frombuffer(image.pixels[0, :8, 0].tobytes())[0])


class Webcam:
    """The hardware. While `gate` is closed, every call into the driver blocks."""

    def __init__(self, backend="V4L2", phase_s=0.0):
        self.backend, self.phase_s = backend, phase_s
        self.is_plugged, self.is_frozen = True, False
        self.gate, self.opens, self.open_count = threading.Event(), 0, 0
        self.gate.set()
        self.properties = {cv2.CAP_PROP_FOURCC: cv2.VideoWriter.fourcc(*"YUYV")}
        self.properties |= {cv2.CAP_PROP_FRAME_WIDTH: 64, cv2.CAP_PROP_FRAME_HEIGHT: 48}


def video_capture(*webcams):
    class VideoCapture:
        def __init__(self, index, backend=cv2.CAP_ANY):
            self._camera = camera = webcams[index] if index < len(webcams) else None
            self._is_open = bool(camera and camera.gate.wait() and camera.is_plugged)
            if self._is_open:
                camera.opens, camera.open_count = camera.opens + 1, camera.open_count + 1
                # The buffers fill with the first frames, and stay so until they are read.
                first = self._upcoming() - 10
                self._queue, self._width = list(range(first, first + BUFFERS)), None

        def isOpened(self):
            return self._is_open

        def release(self):
            if self._is_open:
                self._is_open = False
                self._camera.open_count -= 1

        def get(self, key):
            if key == cv2.CAP_PROP_POS_MSEC:
                return 1000 * self._made_at if self._camera.backend == "V4L2" else 0.0
            return float(self._camera.properties.get(key, -1))

        def set(self, key, value):
            properties = self._camera.properties
            if key == cv2.CAP_PROP_FRAME_WIDTH:  # nothing happens until the height comes too
                self._width = value
            elif key == cv2.CAP_PROP_FRAME_HEIGHT:
                size = min(SIZES, key=lambda size: abs(size[0] - self._width))
                properties[cv2.CAP_PROP_FRAME_WIDTH], properties[key] = size
            elif key == cv2.CAP_PROP_FOURCC and value == cv2.VideoWriter.fourcc(*"H264"):
                return False
            elif key == cv2.CAP_PROP_EXPOSURE and self._camera.backend == "V4L2":
                if properties.get(cv2.CAP_PROP_AUTO_EXPOSURE) != 1:
                    return False
                properties[key] = value
            else:
                properties[key] = value
            return True

        def grab(self):
            self._camera.gate.wait()
            if self._queue:
                self._made_at = self._time_of(self._queue.pop(0))
            else:  # a frame arrives one period after its exposure
                self._made_at = self._time_of(self._upcoming() - 1)
                time.sleep(max(self._made_at + PERIOD_S - time.monotonic(), 0))
            return self._camera.is_plugged

        def retrieve(self):
            sides = cv2.CAP_PROP_FRAME_HEIGHT, cv2.CAP_PROP_FRAME_WIDTH
            bgr = np.zeros([*(self._camera.properties[side] for side in sides), 3], np.uint8)
            if not self._camera.is_frozen:
                bgr[0, :8, 2] = np.array([self._made_at]).view(np.uint8)
            return True, bgr

        def _upcoming(self):
            return int((time.monotonic() - self._camera.phase_s) / PERIOD_S) + 1

        def _time_of(self, number):
            return number * PERIOD_S + self._camera.phase_s

    return VideoCapture
