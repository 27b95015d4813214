"""Stock rtshell, from outside, against both hosts."""

import signal

import pytest

from rtc.idl import RTC
from tests.harness.system import CAPTURE, SERVER, run, wait_until

PROBE_CONF = {
    "manager.modules.preload": "CameraCapture.py, Probe.py",
    "manager.components.precreate": "CameraCapture, Probe",
    "Vision.CameraCapture0.conf.default.continuous": 0,
}


def test_the_root_conf_gives_inactive_unconnected_components(system):
    system.start()
    rows = [row.split() for row in system.tool("rtls", "-l", f"/{system.address}/").splitlines()]
    assert rows == [
        ["Inactive", "4/0", "0/0", "3/0", "1/0", "CameraCapture0.rtc"],
        ["Inactive", "5/0", "3/0", "2/0", "0/0", "PointCloudServer0.rtc"],
    ]
    assert "ignoring" not in system.rtcd.output
    assert "ERROR" not in system.rtcd.output


def test_rtcat_shows_the_profile_and_the_ports(system):
    system.start()
    shown = " ".join(system.tool("rtcat", "-ll", system.path(CAPTURE)).split())
    for expected in (
        "Category Vision",
        "Type name CameraCapture",
        "Rate 200.0",
        "DataOutPort: images",
        "IDL:Img/TimedMultiCameraImage:1.0",
        "IDL:Img/TimedCameraImage:1.0",
        "IDL:RTC/CameraImage:1.0",
        "Instance name CameraCaptureService Type name Img::CameraCaptureService Polarity Provided",
    ):
        assert expected in shown


@pytest.mark.parametrize("is_reversed", [False, True])
def test_connect_activate_deactivate_disconnect(system, is_reversed):
    system.start()
    ports = [system.path(CAPTURE, "images"), system.path(SERVER, "images")]
    system.tool("rtcon", *(reversed(ports) if is_reversed else ports))
    assert run("rtcon", *ports).returncode == 1  # a second connection would double every frame
    assert "PointCloudServer0.rtc:images" in system.tool("rtcat", "-ll", ports[0])
    clouds = system.sink(SERVER, "pc")

    system.tool("rtact", system.path(SERVER), system.path(CAPTURE))
    assert clouds.wait_for_count(3)[0]["width"] > 1000
    system.tool("rtdeact", system.path(CAPTURE))
    assert system.tool("rtcat", system.path(CAPTURE)).split()[1] == "Inactive"

    system.tool("rtdis", *ports)
    for name in (CAPTURE, SERVER):
        assert system.port(name, "images").get_connector_profiles() == []
    count = len(clouds.messages)
    frames = system.sink(CAPTURE, "images")
    system.tool("rtact", system.path(CAPTURE))
    frames.wait_for_count(5)
    assert len(clouds.messages) == count


def test_rtconf_sets_and_gets_text_of_any_language(system):
    system.start()
    system.tool("rtconf", system.path(CAPTURE), "set", "sources", "rgbd:台所 1")
    assert system.tool("rtconf", system.path(CAPTURE), "get", "sources").strip() == "rgbd:台所 1"
    listed = system.tool("rtconf", "-l", system.path(SERVER), "list").split()
    assert {"camera", "bounds", "source", "auto"} <= set(listed)


def test_rtcryo_and_rtresurrect_rebuild_a_system_in_a_new_process(system):
    system.start()
    system.tool("rtconf", system.path(SERVER), "set", "bounds", "none")
    system.tool("rtcon", system.path(CAPTURE, "images"), system.path(SERVER, "images"))
    system.tool("rtcryo", str(system.address), "-o", "system.xml")
    system.rtcd.stop()

    system.start()
    system.tool("rtresurrect", "system.xml")
    clouds = system.sink(SERVER, "pc")
    system.tool("rtstart", "system.xml")
    assert clouds.wait_for_count(1)[0]["width"] > 200_000  # uncropped, as was saved
    system.tool("rtstop", "system.xml")
    system.wait_for_state(CAPTURE, RTC.INACTIVE_STATE)
    system.tool("rtteardown", "system.xml")
    assert system.port(CAPTURE, "images").get_connector_profiles() == []


def test_rtcon_joins_service_ports(system):
    system.start({**PROBE_CONF, "Vision.Probe0.conf.default.frames": 3}, last="Probe0")
    for port in ("CameraCaptureService", "images"):
        system.tool("rtcon", system.path(CAPTURE, port), system.path("Probe0", port))
    system.activate(CAPTURE, "Probe0")
    wait_until(lambda: system.rtcd.output.count("got a frame") == 3)


@pytest.mark.parametrize(
    ("fail_in", "calls"),
    [
        ("on_activate", ["on_activate", "on_deactivate"]),
        ("on_execute", ["on_activate", "on_execute", "on_deactivate"]),
    ],
)
def test_a_hook_that_fails_ends_in_the_error_state_and_nothing_runs_on(system, fail_in, calls):
    system.start({**PROBE_CONF, "Vision.Probe0.conf.default.fail_in": fail_in}, last="Probe0")
    system.activate("Probe0")
    system.wait_for_state("Probe0", RTC.ERROR_STATE)
    assert system.rtcd.stop(signal.SIGINT) == 0
    lines = system.rtcd.output.splitlines()
    assert [line.split()[-1] for line in lines if " called " in line] == calls
    assert f"ZeroDivisionError: a bug in {fail_in}" in system.rtcd.output
