"""What rtcd loads for `manager.modules.preload: CameraCapture.py`."""

from rtc.components.camera_capture import CameraCapture
from rtc.hosts import register


def CameraCaptureInit(manager: object) -> None:
    register(manager, CameraCapture)
