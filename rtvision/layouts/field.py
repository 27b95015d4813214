"""Four simulated Kinects, their servers, the client, the tracker and the page, wired up."""

from collections.abc import Sequence

from pointcloud_server.sender import DEFAULT_ADDRESSES
from pointcloud_server.ssl_vision import DEFAULT_ADDRESS as SSL_VISION_ADDRESS
from rtc.components.camera_capture import CameraCapture
from rtc.components.object_tracker import ObjectTracker
from rtc.components.point_cloud_client import PointCloudClient
from rtc.components.point_cloud_server import PointCloudServer
from rtc.components.viewer import Viewer
from rtvision.system_file import Wire, instance_maker, system_xml

IMAGE_RATE_HZ = 2.0


def system_file(
    nameserver: str = "localhost",
    addresses: Sequence[str] = DEFAULT_ADDRESSES,
    ssl_vision_address: str = SSL_VISION_ADDRESS,
    page_port: int = 8080,
) -> str:
    instance = instance_maker("field")
    # Waiting a frame for all four halves the tracker's work, which leaves room for the simulators.
    client = instance(PointCloudClient, 0, (2, 4), addresses=",".join(addresses), wait_s="0.03")
    tracker = instance(ObjectTracker, 0, (3, 5), address=ssl_vision_address)
    viewer = instance(Viewer, 0, (4, 2), port=str(page_port))
    instances = [client, tracker, viewer]
    wires = [Wire(client, "pc", tracker), Wire(client, "pc", viewer)]
    wires += [Wire(client, "status", viewer), Wire(tracker, "objects", viewer)]
    for row, address in enumerate(addresses):
        camera = instance(CameraCapture, row, (0, row), sources=f"sim:field{row + 1}")
        server = instance(
            PointCloudServer,
            row,
            (1, row + 0.4),
            address=address,
            server_id=str(row + 1),
            remove_flying="1",
        )
        instances += [server, camera]
        wires += [Wire(camera, "images", server), Wire(camera, "images", viewer, IMAGE_RATE_HZ)]
    return system_xml("field", instances, wires, nameserver)
