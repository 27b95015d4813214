"""One short file for each RT-Component: its ports, its settings, and a call into a library."""

from rtc.component import Component
from rtc.components.camera_capture import CameraCapture
from rtc.components.object_tracker import ObjectTracker
from rtc.components.point_cloud_client import PointCloudClient
from rtc.components.point_cloud_server import PointCloudServer
from rtc.components.viewer import Viewer

__all__ = [
    "COMPONENTS",
    "CameraCapture",
    "ObjectTracker",
    "PointCloudClient",
    "PointCloudServer",
    "Viewer",
]

COMPONENTS: tuple[type[Component], ...] = (
    CameraCapture,
    PointCloudServer,
    PointCloudClient,
    ObjectTracker,
    Viewer,
)
