"""Closed loops through real ports: rendered images, the tracker, the servo and the arm."""

import json

import numpy as np
import PIL.Image
import pytest

from rtc.idl import RTC
from rtc.orb import from_nvlist, running_orb
from rtc.wire.jara_arm import COMMON, JARA_ARM
from rtc.wire.standard import Timed, TimedDoubleSeq
from tests.harness.ports import send
from tests.harness.system import ROOT, run, wait_until
from tests.servo.rig import ARM, SERVO, Rig
from vision_sim.arm.cell import HOME, Cell
from visual_servo import State, Stop
from visual_servo.planning import load_scene

SCENE = (ROOT / "examples" / "servo_box.yaml").read_text()
CAMERA, TRACKER = "CameraCapture0", "FeatureTracker0"


def pixels_of(point_m):
    return Cell().rig.project(np.array([point_m]))[0]


def is_ready(status):
    return status.message == "ready"


def has_ended(task):
    return lambda status: status.task == task and status.state in (State.REACHED, State.STOPPED)


def test_the_demo_goes_round_the_box_from_pixels(tmp_path):
    done = run("rtvision", "demo", "servo", "--json", "-o", tmp_path / "out put")
    assert done.returncode == 0, done.stderr
    result = json.loads(done.stdout)
    assert result["error_px"] < 2.7
    assert result["error_mm"] < 10
    assert result["clearance_mm"] > 20
    assert len(load_scene(result["scene"]).faces) == 3
    for picture in (result["picture"], result["steps"]):
        assert np.asarray(PIL.Image.open(picture)).std() > 10


@pytest.mark.timeout(400)
def test_each_fault_stops_the_arm_and_is_named(system):
    with Rig(system) as rig:
        system.configure(SERVO, max_speed=0.3, probe_s=0, path_speed_px_s=5)
        system.activate(ARM, CAMERA, TRACKER, SERVO)
        commands = rig.receiver(SERVO, "qRef", backlog=100_000, subscription="flush")
        angles, truth = rig.receiver(ARM, "q"), rig.receiver(ARM, "truth")
        seen = rig.receiver(TRACKER, "features")
        task = rig.wait_for(is_ready).task

        def stops(cause, text=SCENE, when=State.MOVING):
            """Set off slowly round the box, and meet `cause`."""
            nonlocal task
            task += 1
            wait_until(
                lambda: np.abs(seen.read().data - pixels_of(truth.read().data[:3])).max() < 1
            )
            rig.follow(text)
            rig.wait_for(
                lambda status: status.task == task and status.state in (when, State.STOPPED)
            )
            cause()
            status = rig.wait_for(has_ended(task))
            wait_until(lambda: np.abs(angles.read().data - angles.read().data).max() < 1e-5)
            rig.set_fault("none")
            return status

        def deactivated(name):
            status = stops(lambda: system.deactivate(name), when=State.EXPLORING)
            system.activate(name)
            return status.stop

        assert stops(lambda: rig.set_fault("hide")).stop is Stop.LOST_MARKER
        assert stops(lambda: rig.set_fault("knock")).stop is Stop.CAMERA_MOVED
        assert stops(lambda: rig.go_to([]), when=State.EXPLORING).stop is Stop.CANCELLED
        assert deactivated(CAMERA) is Stop.STALE_IMAGES

        def send_nan():
            send(system, SERVO, "q", TimedDoubleSeq(), Timed(np.full(6, np.nan)))

        assert stops(send_nan, when=State.EXPLORING).stop is Stop.NOT_A_NUMBER
        status = stops(lambda: None, text="goal: [")
        assert status.stop is Stop.REFUSED
        assert "not valid YAML" in status.message

        def cut_joints():
            system.port(SERVO, "q").disconnect_all()

        assert stops(cut_joints, when=State.EXPLORING).stop is Stop.STALE_JOINTS
        assert system.try_connect(system.port(ARM, "q"), system.port(SERVO, "q"))[0] == RTC.RTC_OK
        assert deactivated(SERVO) is Stop.DEACTIVATED

        sent = list(iter(lambda: commands.read(0), None))
        moves = np.diff([each.data for each in sent], axis=0)
        speeds = np.abs(moves).max(axis=1) / np.diff([each.time_s for each in sent])
        assert 0.05 < speeds.max() < 0.3001
        assert truth.read().data[3] > 0
        assert "the marker is lost" in rig.rtcd.output

        system.deactivate(SERVO)
        system.configure(SERVO, lower="-1,-2")
        system.activate(SERVO)
        system.wait_for_state(SERVO, RTC.ERROR_STATE)
        assert "lower has 2 values for 6 joints" in rig.rtcd.output


@pytest.mark.timeout(300)
def test_a_jara_arm_is_driven_in_degrees(system):
    with Rig(system) as rig:
        system.configure(ARM, jara_units="degrees")
        system.configure(SERVO, arm="jara", probe_s=0.2)
        system.activate(ARM, CAMERA, TRACKER, SERVO)
        commands = rig.receiver(SERVO, "qRef")
        port = system.port(ARM, COMMON)
        properties = from_nvlist(port.get_connector_profiles()[0].properties)
        common = running_orb().string_to_object(properties[f"port.JARA_ARM::{COMMON}.{COMMON}"])
        answer, angles = common.getFeedbackPosJoint()
        assert answer.id == JARA_ARM.OK
        np.testing.assert_allclose(angles, np.degrees(HOME))

        goal_m = Cell().marker_m + np.array([-0.04, -0.03, 0.08])
        rig.wait_for(lambda status: "check jara_units" in status.message)
        rig.go_to(pixels_of(goal_m))
        assert rig.wait_for(has_ended(1)).stop is Stop.ARM_FAULT
        np.testing.assert_allclose(common.getFeedbackPosJoint()[1], angles)  # with the wrong unit

        system.deactivate(SERVO)
        system.configure(SERVO, jara_units="degrees")
        system.activate(SERVO)
        rig.wait_for(is_ready)
        rig.go_to(pixels_of(goal_m))
        assert rig.wait_for(has_ended(1)).state is State.REACHED, rig.status.message
        assert np.linalg.norm(rig.receiver(ARM, "truth").read().data[:3] - goal_m) < 0.015
        assert commands.read(0) is None

        common.servoOFF()
        assert "its servos are off" in rig.wait_for(lambda status: status.stop).message
