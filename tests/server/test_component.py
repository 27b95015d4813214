"""PointCloudServer without a host, to see what work it does."""

import pytest

from pointcloud_server import FieldFilter
from pointcloud_server.udp import Transmitter
from rtc.components.point_cloud_server import PointCloudServer
from rtc.wire import MultiCameraImage, PackedCloud, RtcCloud
from tests.harness.recordings import SMALL_CAMERA, depth_of
from vision_core import Frame, Image, NetworkError


class Outlet:
    def __init__(self, connected):
        self.connected, self.sent = connected, []

    def send(self, sample):
        self.sent.append(sample.cdr(True))


@pytest.fixture
def work(monkeypatch):
    """The classes whose costly method has been called."""
    calls = []
    for owner, name in ((FieldFilter, "__call__"), (PackedCloud, "write"), (RtcCloud, "write")):

        def spy(*arguments, owner=owner, method=getattr(owner, name)):  # noqa: B008
            calls.append(owner)
            return method(*arguments)

        monkeypatch.setattr(owner, name, spy)
    return calls


def serve(connected, numbers, error_code=0):
    server = PointCloudServer("server")
    server.pc.outlet, server.cloud.outlet = Outlet("pc" in connected), Outlet("cloud" in connected)
    server.configure({"address": ""})
    server.on_activate()
    for number in numbers:
        frame = Frame((Image(depth_of(number), number, SMALL_CAMERA),), error_code=error_code)
        server.images.deliver(MultiCameraImage().pack(frame), True)
    for _ in numbers:
        server.on_execute()
    return server


@pytest.mark.parametrize(
    ("connected", "done"),
    [
        ([], []),
        (["pc"], [FieldFilter, PackedCloud]),
        (["cloud"], [FieldFilter, RtcCloud]),
        (["pc", "cloud"], [FieldFilter, PackedCloud, RtcCloud]),
    ],
)
def test_it_works_only_for_connected_ports(work, connected, done):
    serve(connected, [0])
    assert work == done


@pytest.mark.parametrize(("waiting", "served"), [(4, [1, 2, 3, 4]), (50, [50])])
def test_it_catches_up_on_a_few_frames_and_skips_many(waiting, served):
    sent = serve(["pc"], range(1, waiting + 1)).pc.outlet.sent
    assert [PackedCloud().unpack(cdr).captured_time for cdr in sent] == served


def test_frames_that_report_an_error_are_skipped_with_one_warning(caplog):
    assert serve(["pc"], [0, 1], error_code=3).pc.outlet.sent == []
    assert caplog.text.count("reports error 3") == 1


def test_a_failing_send_is_logged_once_and_the_ports_go_on(monkeypatch, caplog):
    def unplugged(*_):
        raise NetworkError("cannot send: Network is unreachable")

    server = PointCloudServer("server")
    server.pc.outlet = Outlet(True)
    with server.opened:
        server.on_activate()
        for is_down in (True, True, False):
            monkeypatch.setattr(Transmitter, "send", unplugged if is_down else lambda *_: None)
            server.images.deliver(
                MultiCameraImage().pack(Frame((Image(depth_of(0), 1, SMALL_CAMERA),))), True
            )
            server.on_execute()
    assert caplog.messages == ["cannot send: Network is unreachable", "sending works again"]
    assert len(server.pc.outlet.sent) == 3
