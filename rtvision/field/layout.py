"""Four simulated Kinects, their servers, the client, the tracker and the page, wired up."""

from collections.abc import Sequence

from pointcloud_server.sender import DEFAULT_ADDRESSES
from pointcloud_server.ssl_vision import DEFAULT_ADDRESS as SSL_VISION_ADDRESS
from rtc.component import Component
from rtc.components import CameraCapture, ObjectTracker, PointCloudClient, PointCloudServer, Viewer
from rtc.conf import parse_conf
from rtvision.system_file import Instance, Wire, system_xml
from rtvision.systems import system_conf

IMAGE_RATE_HZ = 2.0


def field_system_xml(
    nameserver: str = "localhost",
    addresses: Sequence[str] = DEFAULT_ADDRESSES,
    ssl_vision_address: str = SSL_VISION_ADDRESS,
    page_port: int = 8080,
) -> str:
    conf = parse_conf(system_conf("field", ""))

    def instance(
        kind: type[Component], number: int, cell: tuple[float, float], **settings: str
    ) -> Instance:
        key = "exec_cxt.periodic.rate"
        rate_hz = float(conf.get(f"{kind.category}.{kind.__name__}.{key}", conf[key]))
        return Instance(kind, f"{kind.__name__}{number}", cell, settings, rate_hz)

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
