"""Where images come from: sources, sets of them, pixel formats and triggering."""

from camera_capture.camera_set import CameraSet
from camera_capture.faults import DeviceError, ErrorCode
from camera_capture.live import LiveSource
from camera_capture.recordings import Recorder
from camera_capture.source import Device, Source, SourceOptions
from camera_capture.sources import open_source
from camera_capture.trigger import Trigger

__all__ = [
    "CameraSet",
    "Device",
    "DeviceError",
    "ErrorCode",
    "LiveSource",
    "Recorder",
    "Source",
    "SourceOptions",
    "Trigger",
    "open_source",
]
