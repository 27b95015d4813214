"""What rtcd loads for `manager.modules.preload: PointCloudClient.py`."""

from rtc.components.point_cloud_client import PointCloudClient
from rtc.hosts import register


def PointCloudClientInit(manager: object) -> None:
    register(manager, PointCloudClient)
