"""The field system as RT-Components, from its system file."""

import os

import numpy as np
import pytest

from pointcloud_server import CloudClient
from pointcloud_server.recording import Recording
from pointcloud_server.udp import Endpoint, free_addresses, listen
from rtc.client import Receiver
from rtc.conf import read_conf
from rtc.idl import RTC
from rtvision.layouts.field import system_file
from tests.harness.ssl_vision import detection
from tests.harness.system import ROOT, SERVER, wait_until
from vision_sim import match_at

CLIENT = "PointCloudClient0"
PRECREATE = "manager.components.precreate"


def test_rtresurrect_builds_it_and_objects_leave_as_ssl_vision_packets(system):
    *addresses, ssl_address = free_addresses(5)
    (system.folder / "field.xml").write_text(
        system_file(str(system.address), addresses, ssl_address, 0)
    )
    conf = {PRECREATE: read_conf(ROOT / "examples" / "field.conf")[PRECREATE]}
    conf |= {
        "Vision.CameraCapture.conf.default.frame_rate": 5,
        f"Vision.{CLIENT}.conf.default.timeout_s": 5,
    }
    system.start(conf, last="Viewer0")
    system.tool("rtresurrect", "field.xml")
    system.tool("rtstart", "field.xml")
    for name in system.names():
        system.wait_for_state(name.removesuffix(".rtc"), RTC.ACTIVE_STATE)
    assert len(system.port("Viewer0", "images").get_connector_profiles()) == 4

    with Receiver(system.path(CLIENT, "status")) as statuses:
        wait_until(
            lambda: [each.server for each in statuses.read(30) if each.is_live] == [1, 2, 3, 4]
        )
    with listen(Endpoint.parse(ssl_address)) as team:
        team.settimeout(30)

        def everyone():
            frame = detection(team.recv(2000))
            return [len(frame[field]) for field in (5, 6, 7)] == [1, 3, 3] and frame

        frame = wait_until(everyone)
    truth = match_at(frame[2])
    for field, side in ((6, "yellow"), (7, "blue")):
        seen = np.array([(robot[3], robot[4]) for robot in frame[field]]) / 1000
        for robot in (robot for robot in truth.robots if robot.team == side):
            assert np.linalg.norm(seen - robot.position[:2], axis=1).min() < 0.06
    assert system.rtcd.stop() == 0
    assert "ERROR" not in system.rtcd.output


@pytest.mark.parametrize(
    ("settings", "least", "most"),
    [({}, 2000, 9000), ({"voxel_mm": 30}, 300, 1999), ({"bounds": "none"}, 200_000, 512 * 424)],
    ids=["plain", "voxels", "unfiltered"],
)
def test_the_server_s_options_reach_a_plain_client(embedded, settings, least, most):
    (address,) = free_addresses(1)
    embedded.start()
    embedded.configure(SERVER, source="sim:field", address=address, frame_rate=5, **settings)
    with CloudClient([address]) as client:
        embedded.activate(SERVER)
        cloud = wait_until(lambda: (cloud := client.receive(1)) and len(cloud) >= least and cloud)
    assert len(cloud) <= most
    assert (np.rint(cloud.points * 1000) % 30 == 15).all() == ("voxel_mm" in settings)


def test_the_client_records_in_the_data_folder_and_nowhere_else(system):
    (address,) = free_addresses(1)
    data = system.folder / "data"
    system.start(
        {PRECREATE: "PointCloudClient, PointCloudServer"},
        env={**os.environ, "RTVISION_DATA": str(data)},
    )
    system.configure(SERVER, source="sim:field", address=address)
    for name in ("../escaped", str(system.folder / "escaped")):
        system.configure(CLIENT, addresses=address, record=name)
        system.activate(CLIENT)
        system.wait_for_state(CLIENT, RTC.ERROR_STATE)
        system.tool("rtreset", system.path(CLIENT))
    assert system.rtcd.output.count("give a plain name") == 2

    system.configure(CLIENT, record="決勝")
    clouds = system.sink(CLIENT, "pc")
    system.activate(CLIENT, SERVER)
    clouds.wait_for_count(5)
    system.deactivate(CLIENT)
    (file,) = system.folder.rglob("*.rtvr*")
    assert (file.parent, file.name[:3], file.suffix) == (data, "決勝-", ".rtvr")
    assert len(list(Recording(file).clouds())) >= 5
