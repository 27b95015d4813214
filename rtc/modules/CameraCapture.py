"""What rtcd loads for `manager.modules.preload: CameraCapture.py`."""

from rtc.components.camera_capture import CameraCapture
from rtc.hosts import register
from rtc.profile import spec_list

cameracapture_spec = spec_list(CameraCapture)


def CameraCaptureInit(manager: object) -> None:
    register(manager, CameraCapture)
