"""What rtcd loads for `manager.modules.preload: PointCloudServer.py`."""

from rtc.components.point_cloud_server import PointCloudServer
from rtc.hosts import register
from rtc.profile import spec_list

pointcloudserver_spec = spec_list(PointCloudServer)


def PointCloudServerInit(manager: object) -> None:
    register(manager, PointCloudServer)
