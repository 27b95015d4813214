"""One short file for each RT-Component: its ports, its settings, and a call into a library."""

from rtc.component import Component
from rtc.components.camera_capture import CameraCapture
from rtc.components.point_cloud_server import PointCloudServer

COMPONENTS: tuple[type[Component], ...] = (CameraCapture, PointCloudServer)
