"""What rtcd loads for `manager.modules.preload: PointCloudClient.py`."""

from rtc.components.point_cloud_client import PointCloudClient
from rtc.hosts import register
from rtc.profile import spec_list

pointcloudclient_spec = spec_list(PointCloudClient)


def PointCloudClientInit(manager: object) -> None:
    register(manager, PointCloudClient)
