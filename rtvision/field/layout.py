"""Four simulated Kinects, their servers, the client, the tracker and the page, wired up."""

from collections.abc import Sequence

from pointcloud_server.sender import DEFAULT_ADDRESSES
from pointcloud_server.ssl_vision import DEFAULT_ADDRESS as SSL_VISION_ADDRESS
from rtc.components import CameraCapture, ObjectTracker, PointCloudClient, PointCloudServer, Viewer
from rtvision.system_file import Instance, Wire, system_xml

IMAGE_RATE_HZ = 2.0


def field_system_xml(
    nameserver: str = "localhost",
    addresses: Sequence[str] = DEFAULT_ADDRESSES,
    ssl_vision_address: str = SSL_VISION_ADDRESS,
    page_port: int = 8080,
) -> str:
    client = Instance(
        PointCloudClient, "PointCloudClient0", (2, 4), {"addresses": ",".join(addresses)}
    )
    tracker = Instance(ObjectTracker, "ObjectTracker0", (3, 5), {"address": ssl_vision_address})
    viewer = Instance(Viewer, "Viewer0", (4, 2), {"port": str(page_port)})
    instances = [client, tracker, viewer]
    wires = [
        Wire(client, "pc", tracker),
        Wire(client, "pc", viewer),
        Wire(client, "status", viewer),
    ]
    wires.append(Wire(tracker, "objects", viewer))
    for row, address in enumerate(addresses):
        camera = Instance(
            CameraCapture, f"CameraCapture{row}", (0, row), {"sources": f"sim:field{row + 1}"}
        )
        settings = {"address": address, "server_id": str(row + 1), "remove_flying": "1"}
        server = Instance(PointCloudServer, f"PointCloudServer{row}", (1, row + 0.4), settings)
        instances += [server, camera]
        wires += [Wire(camera, "images", server), Wire(camera, "images", viewer, IMAGE_RATE_HZ)]
    return system_xml("field", instances, wires, nameserver)
