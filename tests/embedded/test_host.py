"""What only the embedded host, or only `rtvision rtcd`, does."""

import signal

import psutil
import pytest

from rtc.client import Receiver
from rtc.idl import RTC
from tests.harness.system import BIN, CAPTURE, SERVER, has_ended, run, wait_until
from vision_core import InputError


def test_ignored_keys_are_named(embedded):
    ignored = {
        "manager.cpu_affinity": 0,
        "manager.corba_servant": "YES",
        "exec_cxt.periodic.type": "ExtTrigExecutionContext",
        "Vision.Nobody0.conf.default.x": 1,
    }
    rtcd = embedded.start({**ignored, "Vision.CameraCapture0.port.outport.images.fan_out": 1})
    rtcd.wait_for("ready")
    named = [
        line.split("ignoring ")[1].split()[0].rstrip(":")
        for line in rtcd.output.splitlines()
        if "ignoring" in line
    ]
    assert sorted(named) == sorted([*ignored, "port.outport.images.fan_out"])
    assert "Vision.Nobody0.conf.default.x: no component has that name" in rtcd.output


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("manager.components.precreate", "CameraCapture, Camera", "Camera: there is no such"),
        ("manager.components.precreate", "PeriodicECSharedComposite", "no composites; for that"),
        ("manager.components.preconnect", f"{CAPTURE}.out?port={SERVER}.images", "no port out"),
        ("manager.components.preactivation", "Nobody0", "no component Nobody0"),
        ("manager.modules.preload", "Absent.py", "check manager.modules.load_path"),
        ("manager.modules.preload", "PlainViewer.py", "written for OpenRTM_aist"),
        ("Vision.CameraCapture.config_file", "absent.conf", "absent.conf: no such file"),
        ("exec_cxt.periodic.rate", "fast", "exec_cxt.periodic.rate is 'fast'"),
        ("logger.log_level", "LOUD", "choose from SILENT"),
        ("corba.nameservers", "localhost:99999", "no name server address"),
        ("corba.endpoints", "127.0.0.1:no", "check that corba.endpoints"),
    ],
)
def test_a_conf_that_cannot_be_followed_ends_with_its_cause(embedded, key, value, message):
    rtcd = embedded.launch({key: value})
    assert rtcd.popen.wait(30) == 1
    assert message in rtcd.output.splitlines()[-1]
    assert "Traceback" not in rtcd.output
    assert embedded.names() == []


def test_connections_that_it_cannot_serve_are_refused_by_name(embedded):
    rtcd = embedded.start()
    images, inlet = embedded.port(CAPTURE, "images"), embedded.port(SERVER, "images")
    for ports, properties, message in [
        ((images, inlet), {"dataflow_type": "pull"}, "no dataflow_type pull; for that, install"),
        ((inlet, images), {"interface_type": "shared_memory"}, "no interface_type shared_memory"),
        ((images, inlet), {"subscription_type": "often"}, "no subscription_type 'often'"),
        ((inlet, images), {"buffer__length": "1e9"}, "buffer.length is '1e9'"),
        ((embedded.port(CAPTURE, "bgr_image"), inlet), {}, "not IDL:RTC/CameraImage:1.0"),
        ((images, embedded.port(CAPTURE, "CameraCaptureService")), {}, "no in port has offered"),
    ]:  # fmt: skip
        assert embedded.try_connect(*ports, **properties)[0] == RTC.BAD_PARAMETER
        assert message in rtcd.output
        assert [port.get_connector_profiles() for port in ports] == [[], []]


def test_a_stopped_context_does_not_execute(embedded):
    embedded.start({"manager.components.preactivation": CAPTURE})
    assert embedded.context(CAPTURE).stop() == RTC.RTC_OK
    assert not embedded.context(CAPTURE).is_running()
    with Receiver(embedded.path(CAPTURE, "images")) as frames:
        assert frames.read(timeout_s=0.5) is None
        embedded.context(CAPTURE).start()
        assert frames.read(timeout_s=30).picture.size == (512, 424)
    assert embedded.port(CAPTURE, "images").get_connector_profiles() == []


def test_a_receiver_names_what_it_cannot_find(embedded):
    embedded.start()
    for path, message in [
        (embedded.path("Nobody0", "pc"), "there are: CameraCapture0.rtc, PointCloudServer0.rtc"),
        (embedded.path(SERVER, "out"), "there are: images, camera_image, bgr_image, pc, cloud"),
        (embedded.path(SERVER, "images"), "not an out port"),
    ]:
        with pytest.raises(InputError, match=message):
            Receiver(path)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_the_name_server_that_it_started_ends_with_it(embedded, number):
    embedded.stop_nameserver()
    rtcd = embedded.start()
    children = psutil.Process(rtcd.popen.pid).children(recursive=True)
    listening = [
        each.laddr
        for child in children
        for each in child.net_connections()
        if each.status == "LISTEN"
    ]
    assert listening == [("127.0.0.1", embedded.address.port)]
    assert rtcd.stop(number) == (-9 if number == signal.SIGKILL else 0)
    wait_until(lambda: all(map(has_ended, children)))
    embedded.start()  # and the port is free again at once


def test_without_a_name_server_it_gives_the_address_and_the_cure(embedded):
    embedded.stop_nameserver()
    rtcd = embedded.launch(command=[BIN / "rtvision", "rtcd", "--no-start-nameserver"])
    assert rtcd.popen.wait(30) == 1
    assert rtcd.output.startswith(f"rtvision: no name server answers at {embedded.address}; ")
    assert f"rtvision nameserver --port {embedded.address.port}" in rtcd.output


def test_a_second_process_takes_the_name_and_the_first_leaves_it_alone(embedded):
    first = embedded.start()
    second = embedded.launch()
    second.wait_for("ready")
    assert "taking CameraCapture0.rtc from a component that still runs" in second.output
    first.stop()
    assert embedded.state(CAPTURE) == RTC.INACTIVE_STATE


def test_the_nameserver_command(embedded):
    port = str(embedded.address.port)
    assert "in use already" in run("rtvision", "nameserver", "--port", port).stderr
    embedded.stop_nameserver()
    server = embedded.spawn(BIN / "rtvision", "nameserver", "--port", port)
    server.wait_for(f"name server at {embedded.address}")
    assert embedded.names() == []
    assert server.stop(signal.SIGINT) == 0
    assert not embedded.address.is_listening()
