"""Living beside OpenRTM: its plain components, its other connection types, and its processes."""

import os
import zlib
from pathlib import Path

import pytest

from rtc.idl import RTC
from tests.harness.recordings import color_of, depth_of, write_recording
from tests.harness.system import BIN, CAPTURE, SERVER, STOCK_RTCD, System, run, wait_until

VIEWER = "PlainViewer0"


@pytest.fixture(scope="session")
def with_official_stubs(openrtm_python, tmp_path_factory):
    """An environment in which `import Img` gives the stubs of OpenRTM's copy of the standard."""
    package = run(openrtm_python, "-c", "import OpenRTM_aist; print(OpenRTM_aist.__file__)").stdout
    idl = Path(package.strip()).parent / "RTM_IDL"
    folder = tmp_path_factory.mktemp("stubs")
    official = idl / "ext" / "rtmCamera" / "CameraCommonInterface.idl"
    assert run("omniidl", "-bpython", f"-I{idl}", official, cwd=folder).returncode == 0
    return {**os.environ, "PYTHONPATH": str(folder)}


@pytest.fixture
def stock(openrtm_python, tmp_path):
    with System("openrtm", tmp_path) as running:
        yield running


@pytest.mark.parametrize("is_reversed", [False, True])
def test_a_plain_component_receives_our_images(
    system, openrtm_python, with_official_stubs, is_reversed
):
    folder = write_recording(system.folder / "walls", frames=1)
    system.start({"Vision.CameraCapture0.conf.default.sources": f"rgbd:{folder}"})
    viewer = system.start(
        {
            "manager.modules.preload": "PlainViewer.py",
            "manager.components.precreate": "PlainViewer",
        },
        last=VIEWER,
        command=[openrtm_python, "-c", STOCK_RTCD],
        env=with_official_stubs,
    )
    ports = [system.path(CAPTURE, "images"), system.path(VIEWER, "images")]
    system.tool("rtcon", *(reversed(ports) if is_reversed else ports))
    system.activate(VIEWER, CAPTURE)
    viewer.wait_for(f"saw Y16 64 {zlib.crc32(depth_of(0))} [60.0, 0.0, 62.0, 32.0, 24.0]")
    viewer.wait_for(f"saw CF_RGB 64 {zlib.crc32(color_of(0))}")
    system.tool("rtdis", *ports)
    for name in (CAPTURE, VIEWER):
        assert system.port(name, "images").get_connector_profiles() == []


def test_an_openrtm_camera_feeds_an_embedded_server(stock):
    stock.start({"manager.components.precreate": "CameraCapture"}, last=CAPTURE)
    embedded = [BIN / "rtvision", "rtcd", "--host", "embedded"]
    stock.start({"manager.components.precreate": "PointCloudServer"}, command=embedded)
    ports = stock.port(CAPTURE, "images"), stock.port(SERVER, "images")
    assert stock.try_connect(*ports, dataflow_type="pull")[0] != RTC.RTC_OK
    assert [port.get_connector_profiles() for port in ports] == [[], []]
    stock.connect_capture_to_server(serializer__cdr__endian="big")
    stock.activate(SERVER, CAPTURE)
    assert stock.sink(SERVER, "pc").wait_for_count(1)[0]["width"] > 1000


@pytest.mark.parametrize(
    "properties",
    [{"dataflow_type": "pull"}, {"interface_type": "data_service"}],
    ids=["pull", "data_service"],
)
def test_openrtm_s_other_connection_types_work(stock, properties):
    stock.start()
    stock.connect_capture_to_server(**properties)
    clouds = stock.sink(SERVER, "pc")
    stock.activate(CAPTURE, SERVER)
    assert len({each["tm"] for each in clouds.wait_for_count(5)[:5]}) == 5
    assert stock.rtcd.stop() == 0


def test_rtvision_rtcd_takes_openrtm_where_it_is_installed(stock, openrtm_python):
    stock.stop_nameserver()
    rtcd = stock.start(
        {"manager.modules.preload": ""}, command=[openrtm_python, "-m", "rtvision", "rtcd"]
    )
    rtcd.wait_for("ready on OpenRTM")
    assert rtcd.stop() == 0
    wait_until(lambda: not stock.address.is_listening())


@pytest.mark.parametrize(
    ("conf", "message"),
    [
        ({"manager.components.precreate": "CameraCapture, Nothing"}, "OpenRTM made CameraCapture0"),
        ({"corba.endpoints": "127.0.0.1:no"}, "check that corba.endpoints"),
    ],
)
def test_rtvision_rtcd_says_why_openrtm_did_not_start(stock, openrtm_python, conf, message):
    rtcd = stock.launch(conf, command=[openrtm_python, "-m", "rtvision", "rtcd"])
    assert rtcd.popen.wait(30) == 1
    assert message in rtcd.output.splitlines()[-1]
    assert stock.names() == []


def test_a_stock_rtcd_names_the_missing_name_server(stock):
    stock.stop_nameserver()
    stock.launch().wait_for(f"no name server answers at {stock.address}; start one with")


def test_the_tools_that_need_openrtm_on_the_client(system, openrtm_python):
    system.start({"manager.components.preactivation": CAPTURE})
    tools = Path(openrtm_python).parent
    assert run(tools / "rtexit", system.path(SERVER)).returncode == 0
    wait_until(lambda: system.names() == ["CameraCapture0.rtc"])
