"""The commands, and the components under rtshell."""

import json

import cv2
import numpy as np

from pointcloud_server import CloudClient
from pointcloud_server.udp import free_addresses
from rtc.client import Receiver
from rtc.idl import RTC
from rtc.wire.standard import Timed, TimedBoolean
from tests.harness.ports import send
from tests.harness.system import CAPTURE, SERVER, run, wait_until
from tests.planes.judging import (
    disagreements_mm,
    field_kinect,
    field_views,
    knocked_views,
    pose_error,
    seen_points,
)
from vision_core import Cloud, load_camera, save_camera, save_cloud
from vision_sim.corner import boards, knocked
from vision_sim.field import field_camera, match_at
from vision_sim.kinect import kinect_v2
from vision_view.tables import health_table

CALIBRATOR = "PlaneCalibrator0"


def test_calibrate_planes_writes_a_camera_and_a_refusal_leaves_it(tmp_path):
    kinect, file = field_kinect(3), tmp_path / "k.yaml"
    save_camera(kinect_v2(), file)
    for name, solids in {"a": boards(3), "b": boards(3), "bare": []}.items():
        depth, color = kinect.render(solids)
        cv2.imwrite(str(tmp_path / f"{name}.png"), depth)
    cv2.imwrite(str(tmp_path / "color.png"), color)

    def planes(*files):
        options = ["--camera", "k.yaml", "--quadrant", 3, "-o", "k.yaml", "--json"]
        return run("rtvision", "calibrate", "planes", *files, *options, cwd=tmp_path)

    result = json.loads(planes("a.png", "b.png").stdout)
    assert result.items() >= load_camera(file).to_dict().items() and 0.5 < result["rms_mm"] < 2
    assert pose_error(kinect.camera.pose, load_camera(file).pose)[1] < 1
    assert load_camera(tmp_path / "k.yaml.1.bak") == kinect_v2()
    assert cv2.imread(str(tmp_path / "k.planes.png")).std() > 10

    before = {each: each.read_bytes() for each in tmp_path.iterdir()}
    for name, cause in {"bare.png": "only the floor", "color.png": "a colour image"}.items():
        refusal = planes(name)
        assert (refusal.returncode, refusal.stdout) == (1, "")
        assert refusal.stderr.startswith(f"rtvision: {name}: ") and cause in refusal.stderr
    assert {each: each.read_bytes() for each in tmp_path.iterdir()} == before


def test_calibrate_planes_takes_a_thinned_and_shuffled_cloud(tmp_path):
    points = np.random.default_rng(0).permutation(seen_points(field_kinect(1), boards(1)))
    save_cloud(Cloud(points[:60_000]), tmp_path / "k.pcd")
    result = json.loads(run("rtvision", "calibrate", "planes", tmp_path / "k.pcd", "--json").stdout)
    assert pose_error(field_camera(1).pose, np.array(result["world_from_camera"]))[1] < 3


def test_calibrate_refine_writes_cameras_that_agree(tmp_path):
    views = field_views(match_at(0).solids())
    for name, view in knocked_views(views, np.random.default_rng(0)).items():
        save_camera(view.camera, tmp_path / f"{name}.yaml")
        cv2.imwrite(str(tmp_path / f"{name}.depth.png"), view.depth_mm)
    output = run("rtvision", "calibrate", "refine", ".", "-o", "new", "--json", cwd=tmp_path).stdout
    cameras = {name: load_camera(tmp_path / "new" / f"{name}.yaml") for name in views}
    assert json.loads(output)["cameras"] == {n: c.to_dict() for n, c in cameras.items()}
    assert disagreements_mm(views, cameras).mean(axis=-1).max() < 3


def test_rtshell_calibrates_a_running_system(system):
    file = system.folder / "rtvision-data" / "kinect4.yaml"
    save_camera(knocked(field_camera(4), np.random.default_rng(0), 2, 0.1), file)
    (address,) = free_addresses(1)
    system.start(
        {"manager.components.precreate": "CameraCapture, PlaneCalibrator, PointCloudServer"}
    )
    system.configure(CAPTURE, sources="sim:corner4", frame_rate=15)
    system.configure(SERVER, camera=file, address=address, bounds="0.2,2,-1.5,-0.2,-1,1")
    system.tool("rtconf", system.path(CALIBRATOR), "set", "quadrant", "4")
    system.configure(CALIBRATOR, output="kinect4", frames=3)
    system.connect_capture_to_server()
    system.tool("rtcon", system.path(CAPTURE, "images"), system.path(CALIBRATOR, "images"))
    system.activate(SERVER, CAPTURE)

    with (
        CloudClient([address]) as client,
        Receiver(system.path(SERVER, "pc"), backlog=1) as clouds,
        Receiver(system.path(CALIBRATOR, "pose")) as poses,
        Receiver(system.path(CALIBRATOR, "status")) as statuses,
    ):

        def floor_error_mm():
            client.receive()
            return client.status()[0].floor_error_mm

        def served_floor_mm():
            return 1000 * np.abs(clouds.read(30).points[:, 2]).mean()

        wait_until(floor_error_mm)
        assert "knocked" in health_table(client.status()) and "knocked" in system.rtcd.output
        assert served_floor_mm() > 20

        system.tool("rtact", system.path(CALIBRATOR))
        pose = poses.read(60).data
        assert pose_error(field_camera(4).pose, pose)[1] < 2
        np.testing.assert_allclose(load_camera(file).pose, pose, atol=1e-9)
        assert [statuses.read(30).data[:5] for _ in range(2)] == ["gathe", "done:"]
        wait_until(lambda: served_floor_mm() < 1.5)
        wait_until(lambda: not floor_error_mm())

        calibrated = file.read_bytes()
        system.deactivate(CAPTURE)
        system.configure(CAPTURE, sources="sim:field4")
        system.activate(CAPTURE)
        send(system, CALIBRATOR, "request", TimedBoolean(), Timed(True))
        system.wait_for_state(CALIBRATOR, RTC.ERROR_STATE)
        assert [statuses.read(30).data[:7] for _ in range(2)] == ["gatheri", "refused"]
        assert file.read_bytes() == calibrated
