"""What rtcd loads for `manager.modules.preload: PointCloudServer.py`."""

from rtc.components.point_cloud_server import PointCloudServer
from rtc.hosts import register


def PointCloudServerInit(manager: object) -> None:
    register(manager, PointCloudServer)
