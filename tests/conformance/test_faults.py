"""Wrong settings, and a process that is stopped or killed."""

import signal
from dataclasses import replace

import psutil
import pytest

from rtc.idl import RTC
from tests.harness.recordings import SMALL_CAMERA, write_recording
from tests.harness.system import CAPTURE, SERVER, run
from vision_core import save_camera


def test_each_bad_setting_is_named_and_mended_by_rtconf_and_rtreset(system):
    save_camera(replace(SMALL_CAMERA, size=(640, 480)), system.folder / "vga.yaml")
    system.start()
    sinks = {CAPTURE: system.sink(CAPTURE, "images"), SERVER: system.sink(SERVER, "pc")}
    system.configure(SERVER, source="sim:field")
    cases = [
        (CAPTURE, "sources", "rgbd:nowhere", "sim:field", "nowhere: no such folder"),
        (CAPTURE, "cameras", "absent.yaml", "", "absent.yaml: no such file"),
        (CAPTURE, "cameras", "vga.yaml", "", "vga.yaml: the camera is for 640x480 images"),
        (CAPTURE, "continuous", "2", "1", "setting continuous = '2': give 1 or 0"),
        (CAPTURE, "color_format", "CMYK", "png", "setting color_format = 'CMYK': choose from RGB,"),
        (SERVER, "bounds", "1,0,0,1,0,1", "auto", "x0 = 1 is not below x1 = 0"),
    ]  # fmt: skip
    for name, setting, bad, good, message in cases:
        path, count = system.path(name), len(sinks[name].messages)
        system.tool("rtconf", path, "set", setting, bad)
        system.tool("rtact", path)
        system.wait_for_state(name, RTC.ERROR_STATE)
        assert message in system.rtcd.output
        assert message in system.tool("rtcat", "-ll", path)
        assert len(sinks[name].messages) == count

        system.tool("rtconf", path, "set", setting, good)
        system.tool("rtreset", path)
        system.tool("rtact", path)
        sinks[name].wait_for_count(count + 1)
        assert message not in system.tool("rtcat", "-ll", path)
        system.deactivate(name)
        system.tool("rtls", f"/{system.address}/")  # time for the last frame to land
    assert "Traceback" not in system.rtcd.output


def test_a_server_s_wrong_camera_shows_with_the_first_frame_though_nobody_listens(system):
    save_camera(SMALL_CAMERA, system.folder / "small.yaml")
    system.start({"Vision.PointCloudServer0.conf.default.camera": "small.yaml"})
    system.connect_capture_to_server()
    system.activate(SERVER, CAPTURE)
    system.wait_for_state(SERVER, RTC.ERROR_STATE)
    assert system.state(CAPTURE) == RTC.ACTIVE_STATE
    doctor = run("rtvision", "doctor", "-f", system.conf_file)
    assert doctor.returncode == 1
    assert "small.yaml: the camera is for 64x48 images" in doctor.stdout


def test_a_file_that_goes_bad_in_mid_recording_is_named(system):
    folder = write_recording(system.folder / "walls")
    (folder / "frame2.color.png").write_bytes(b"not a picture")
    system.start({"Vision.CameraCapture0.conf.default.sources": f"rgbd:{folder}"})
    sink = system.sink(CAPTURE, "images")
    system.activate(CAPTURE)
    system.wait_for_state(CAPTURE, RTC.ERROR_STATE)
    assert "frame2.color.png: this is not a PNG" in system.rtcd.output
    assert len(sink.wait_for_count(2)) == 2


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_no_name_behind(system, number):
    system.start()
    system.connect_capture_to_server(subscription_type="new")
    clouds = system.sink(SERVER, "pc")
    system.activate(SERVER, CAPTURE)
    clouds.wait_for_count(2)
    assert system.rtcd.stop(number) == 0
    assert system.names() == []
    assert "Traceback" not in system.rtcd.output
    assert system.rtcd.output.count("Manager starting") <= 1


def test_a_restart_after_kill_takes_its_names_back(system):
    system.start().kill()
    assert system.names() == ["CameraCapture0.rtc", "PointCloudServer0.rtc"]
    assert "does not answer" in run("rtvision", "doctor", "-f", system.conf_file).stdout
    system.start()
    system.tool("rtact", system.path(CAPTURE))
    assert system.state(CAPTURE) == RTC.ACTIVE_STATE


def test_it_listens_on_loopback_only(system):
    system.start()
    sockets = psutil.Process(system.rtcd.popen.pid).net_connections()
    assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}
