"""The demo, `init`, `doctor` and the example, as a newcomer runs them."""

import json
import os
import signal
import sys

import numpy as np
import psutil
import pytest

from rtc.client import Receiver
from rtc.conf import read_conf
from rtc.idl import RTC
from rtvision.commands import COMMANDS
from rtvision.generated import generated_files
from tests.harness.commands import command
from tests.harness.recordings import color_of, write_recording
from tests.harness.system import (
    BIN,
    OPENRTM_PYTHON,
    ROOT,
    SERVER,
    STOCK_RTCD,
    has_ended,
    run,
    wait_until,
)
from vision_core import load_cloud, load_color, load_depth_mm

EXAMPLE = ROOT / "examples" / "recording_to_clouds.sh"


@pytest.mark.parametrize("name", ["", "calibrate", *COMMANDS])
def test_help_has_an_example(name):
    assert f"Example: rtvision {name}" in command(*name.split(), "--help")


def test_the_root_conf_makes_four_components_that_wait(system):
    names = ["CameraCapture0", "PlaneCalibrator0", "PointCloudServer0", "VisualServo0"]
    key = "manager.components.precreate"
    system.start({key: read_conf(ROOT / "rtc.conf")[key]}, last="VisualServo0")
    assert system.names() == [f"{name}.rtc" for name in names]
    assert {system.state(name) for name in names} == {RTC.INACTIVE_STATE}
    system.activate(*names)
    assert system.sink("CameraCapture0", "images").wait_for_count(3)
    assert {system.state(name) for name in names} == {RTC.ACTIVE_STATE}


def test_the_demo_measures_and_leaves_a_cloud_and_a_picture(tmp_path):
    result = json.loads(run("rtvision", "demo", "--seconds", "1", "--json", cwd=tmp_path).stdout)
    assert result["frames_per_s"] == pytest.approx(result["frames"] / result["seconds"])
    assert (result["seconds"] >= 1, len(result["servers"]), result["objects"]) == (True, 4, 7)
    cloud = load_cloud(tmp_path / result["cloud"])
    assert 5000 < len(cloud) < 50_000
    heights = cloud.points[:, 2]
    assert np.float32(0.01) <= heights.min() < heights.max() < 0.36  # robots, no floor
    assert load_color(tmp_path / result["picture"]).std() > 20


def test_ctrl_c_ends_the_demo_and_all_that_it_started(embedded):
    demo = embedded.spawn(BIN / "rtvision", "demo", "--seconds", "100", start_new_session=True)
    demo.wait_for("rtls -l")
    children = psutil.Process(demo.popen.pid).children(recursive=True)
    with Receiver(demo.output.split()[-1] + "PointCloudClient0.rtc:status") as statuses:
        assert all(statuses.read(30) for _ in range(12))
    os.killpg(demo.popen.pid, signal.SIGINT)  # as a terminal does
    assert demo.popen.wait(60) == 0
    assert "frames/s" in demo.output
    assert len(children) == 8  # six rtcd, the name server and its guard
    assert not any(child.is_running() for child in children)


def test_a_demo_that_is_killed_leaves_no_process(embedded):
    demo = embedded.spawn(BIN / "rtvision", "demo", "--seconds", "100")
    demo.wait_for("rtls -l")
    children = psutil.Process(demo.popen.pid).children(recursive=True)
    demo.kill()
    wait_until(lambda: all(map(has_ended, children)))
    assert len(children) == 8


@pytest.mark.parametrize(
    ("name", "points"), [("camera", range(1000, 20_000)), ("recording", [64 * 48])]
)
def test_the_systems_that_init_writes_run_anywhere(system, name, points):
    write_recording(system.folder / "recording")
    system.tool("rtvision", "init", "lab")
    rtcd = (
        [OPENRTM_PYTHON, "-c", STOCK_RTCD]
        if system.host == "openrtm"
        else [BIN / "rtvision", "rtcd"]
    )
    system.spawn(*rtcd, "-f", f"lab/{name}.conf", "-o", f"corba.nameservers:{system.address}")
    wait_until(lambda: system.find(SERVER))
    assert system.sink(SERVER, "pc").wait_for_count(1)[0]["width"] in points


def test_init_never_loses_an_edit(tmp_path):
    assert (
        run("rtvision", "init", tmp_path).returncode
        == run("rtvision", "init", tmp_path).returncode
        == 0
    )
    (tmp_path / "rtc.conf").write_text("mine")
    assert "rtc.conf exists and differs" in run("rtvision", "init", tmp_path).stderr
    assert (tmp_path / "rtc.conf").read_text() == "mine"
    run("rtvision", "init", tmp_path, "--force")
    assert (tmp_path / "rtc.conf.1.bak").read_text() == "mine"


def test_doctor_passes_a_healthy_system_and_notes_a_risky_conf(embedded):
    embedded.start()
    report = json.loads(embedded.tool("rtvision", "doctor", "-f", embedded.conf_file, "--json"))
    assert report["ok"]
    assert [
        each["status"]
        for each in report["findings"]
        if each["subject"] in ("component", "rtc.conf")
    ] == ["ok"] * 3
    risky = embedded.tool(
        "rtvision",
        "doctor",
        "-f",
        embedded.conf_file,
        "-o",
        "corba.endpoints:all",
        "-o",
        "corba.args:",
    )
    assert "no authentication" in risky
    assert "-ORBgiopMaxMsgSize" in risky


def test_doctor_notes_an_active_component_that_nobody_wired(embedded):
    embedded.start()
    embedded.activate(SERVER)
    note = f"{SERVER}.rtc: active, but no port is connected"
    assert note in command("doctor", "-f", embedded.conf_file)
    embedded.connect_capture_to_server()
    assert note not in command("doctor", "-f", embedded.conf_file)


def run_example(host, *arguments):
    rtcd = (
        {"RTCD": f"{OPENRTM_PYTHON} -m OpenRTM_aist.utils.rtcd.rtcd_python"}
        if host == "openrtm"
        else {}
    )
    return run("bash", EXAMPLE, *arguments, env=rtcd)


def test_the_example_turns_the_kitchen_into_clouds(host, shared, tmp_path):
    recording = shared / "data" / "sequence-kitchen-7scenes"
    result = run_example(host, recording, tmp_path)
    assert result.returncode == 0, result.stderr
    files = sorted(tmp_path.iterdir())
    assert len(files) == 8
    for number, file in enumerate(files, start=60):
        depth = load_depth_mm(recording / f"frame-{number:06}.depth.png") / 1000
        v, u = np.nonzero(depth)
        expected = (
            np.column_stack([(u - 320) / 585, (v - 240) / 585, np.ones(len(u))]) * depth[v, u, None]
        )
        cloud = load_cloud(file)
        np.testing.assert_allclose(cloud.points, expected, atol=1e-6)
        np.testing.assert_array_equal(
            cloud.colors, load_color(recording / f"frame-{number:06}.color.jpg")[v, u]
        )


def test_the_example_takes_any_folder_name_and_a_camera_from_elsewhere(tmp_path):
    recording = write_recording(tmp_path / 'a "録画", $HOME', frames=3)
    camera = (recording / "camera.yaml").rename(tmp_path / "my, camera.yaml")
    failed = run_example("embedded", recording, tmp_path / "out")
    assert failed.returncode == 1
    assert "carries no intrinsics" in failed.stderr
    assert run_example("embedded", recording, tmp_path / "out", camera).returncode == 0
    np.testing.assert_array_equal(
        load_cloud(tmp_path / "out" / "cloud-000003.pcd").colors, color_of(2).reshape(-1, 3)
    )


def test_the_libraries_work_without_corba():
    program = (
        "import sys; sys.modules.update(omniORB=None, rtctree=None); "
        "import camera_capture, pointcloud_server, vision_sim, vision_view.page; "
        "import calibration.planes, object_recognition, visual_servo, rtvision.commands; "
        "frame = camera_capture.CameraSet(['sim:field']).read(); "
        "print(len(pointcloud_server.CloudStream().convert(frame)))"
    )
    assert int(run(sys.executable, "-c", program).stdout) > 1000


def test_the_generated_files_are_current():
    for path, text in generated_files().items():
        assert (ROOT / path).read_text() == text, f"{path} is out of date; run `make docs`"


def test_the_manual_s_own_component_runs(system):
    assert (ROOT / "examples" / "Thinner.py").read_text() in (
        ROOT / "docs" / "architecture.md"
    ).read_text()
    conf = {
        "manager.modules.load_path": f"{ROOT / 'rtc' / 'modules'}, {ROOT / 'examples'}",
        "manager.modules.preload": "PointCloudServer.py, Thinner.py",
        "manager.components.precreate": "PointCloudServer, Thinner",
        "manager.components.preconnect": f"{SERVER}.pc?port=Thinner0.dense",
        "manager.components.preactivation": f"Thinner0, {SERVER}",
        f"Vision.{SERVER}.conf.default.source": f"rgbd:{write_recording(system.folder / 'walls')}",
    }
    system.start(conf, last="Thinner0")
    assert system.sink("Thinner0", "sparse").wait_for_count(1)[0]["width"] == 308  # of 3072
