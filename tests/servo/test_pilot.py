"""The pilot in simulated time: paths, pairing, limits and every stop."""

from dataclasses import replace

import numpy as np
import pytest

from tests.harness.system import ROOT
from tests.servo.bench import TICK_S, Bench
from vision_sim.arm.cell import BOX, GOAL_M, HOME, clearance_m, marked_scene
from vision_sim.arm.kinematics import UR5
from visual_servo import State, Stop
from visual_servo.planning import load_scene
from visual_servo.senses import Senses


def under_way(*, scene=False, **options):
    bench = Bench(**options)
    if scene:
        bench.pilot.follow(marked_scene(), bench.now)
    else:
        bench.pilot.go_to(bench.cell.rig.project(np.array([[-0.5, -0.2, 0.35]]))[0], bench.now)
    assert bench.run(3, lambda status: status.state is State.MOVING).state is State.MOVING
    bench.run(0.5 if scene else 0.15)
    assert bench.pilot.is_moving
    return bench


def test_the_straight_way_would_hit_the_box():
    assert BOX.blocks(UR5.marker_position(HOME), GOAL_M)
    assert clearance_m(HOME) > 0.1
    assert clearance_m(HOME + np.eye(6)[0] * 0.6) < 0


def test_late_images_and_a_sagging_arm_go_round_the_box():
    bench = Bench(late_ticks=18, sag_rad=0.004)
    bench.pilot.follow(load_scene(ROOT / "examples" / "servo_box.yaml"), bench.now)
    status = bench.finish()
    assert (status.state, status.progress) == (State.REACHED, 1)
    bench.run(1.5)
    assert np.linalg.norm(bench.cell.marker_m - GOAL_M) < 0.005
    assert bench.cell.least_clearance_m > 0.02
    assert np.abs(bench.sent[-1] - HOME).max() < 1.1  # the wrist has not wandered off
    bench.assert_limits_held()


def test_an_image_is_paired_with_the_angles_at_its_capture():
    senses = Senses(timeout_s=1)
    senses.add_joints(10.0, np.array([0.0, 1]))
    senses.add_features(10.03, np.array([5.0, 6]))
    assert senses.pair() is None  # until the angles of that time are known
    senses.add_joints(10.1, np.array([1.0, 3]))
    senses.add_joints(10.2, np.array([9.0, 9]))
    np.testing.assert_allclose(senses.pair().q, [0.3, 1.6])
    assert senses.pair() is None
    assert senses.fault(10.5) is None
    assert senses.fault(8.0) == (Stop.STALE_JOINTS, "the sender's clock is 2.20 s ahead")


def test_an_image_that_falls_in_a_pause_of_the_angles_is_not_used():
    senses = Senses(timeout_s=1)
    for time_s in (0, 0.01, 0.02, 0.03, 0.3):
        senses.add_joints(time_s, np.array([time_s]))
    senses.add_features(0.2, np.zeros(2))
    assert senses.pair() is None


def sliding(bench):
    """The images are dragged apart, too smoothly for a jump."""
    start = bench.now
    return lambda features: features + np.array([0, 1, 0, -1]) * 45 * (bench.now - start)


FAULTS = {
    Stop.LOST_MARKER: lambda bench: setattr(bench, "spoil_features", lambda x: x * np.nan),
    Stop.STALE_IMAGES: lambda bench: setattr(bench, "spoil_features", lambda x: None),
    Stop.STALE_JOINTS: lambda bench: setattr(bench, "spoil_joints", lambda q: None),
    Stop.NOT_A_NUMBER: lambda bench: setattr(bench, "spoil_joints", lambda q: q * np.nan),
    Stop.GROWING_ERROR: lambda bench: setattr(bench, "spoil_features", sliding(bench)),
    Stop.ARM_FAULT: lambda bench: bench.cell.set_fault("jam"),
    Stop.UNREACHABLE: lambda bench: bench.pilot.go_to(np.array([300.0, 40, 300, 440]), bench.now),
    Stop.CANCELLED: lambda bench: bench.pilot.go_to(np.empty(0), bench.now),
    Stop.DEACTIVATED: lambda bench: bench.pilot.stop(Stop.DEACTIVATED),
}


@pytest.mark.parametrize("stop", FAULTS, ids=lambda stop: stop.code)
def test_a_fault_brakes_the_arm_within_its_limits_and_for_good(stop):
    bench = under_way()
    FAULTS[stop](bench)
    status = bench.finish(seconds=10 if stop in (Stop.GROWING_ERROR, Stop.UNREACHABLE) else 0.45)
    assert (status.state, status.stop) == (State.STOPPED, stop)
    assert status.message.startswith(stop.value.split(";")[0])
    bench.run(0.15)
    sent = len(bench.sent)
    bench.spoil_features = bench.spoil_joints = lambda values: values
    assert bench.run(0.3).stop is stop
    assert len(bench.sent) == sent
    bench.assert_limits_held()


def test_braking_begins_with_the_first_image_without_the_marker():
    bench = under_way()
    FAULTS[Stop.LOST_MARKER](bench)
    assert bench.run(0.2).state is State.MOVING
    assert not bench.pilot.is_moving
    bench.spoil_features = lambda values: values  # it is back in time
    assert bench.finish().state is State.REACHED


def test_a_new_task_waits_a_moment_for_images():
    bench = Bench()
    FAULTS[Stop.STALE_IMAGES](bench)
    bench.run(0.5)
    bench.pilot.go_to(bench.pixels, bench.now)
    assert bench.run(0.2).state is State.PLANNING
    assert bench.run(0.2).stop is Stop.STALE_IMAGES
    assert bench.sent == []


def test_a_knocked_camera_voids_a_path():
    bench = under_way(scene=True)
    bench.cell.set_fault("knock")
    assert bench.finish(0.2).stop is Stop.CAMERA_MOVED


def test_straying_from_the_path_stops_it():
    bench = under_way(scene=True)
    start, way = bench.now, np.array([0, 1, 0, -1])  # which no move of the arm can undo
    bench.spoil_features = lambda features: features + way * 15 * (bench.now - start)
    assert bench.finish().stop is Stop.OFF_PATH


def test_a_stream_of_targets_does_not_undo_a_stop():
    bench = Bench()
    target = bench.cell.rig.project(bench.cell.marker_m[None] + 0.05)[0]
    for step in range(12):
        bench.spoil_joints = lambda q, step=step: q * np.nan if step == 5 else q
        bench.pilot.go_to(target, bench.now)
        status = bench.run(0.1)
    assert (status.task, status.stop) == (1, Stop.NOT_A_NUMBER)
    bench.run(0.6)
    bench.pilot.go_to(target, bench.now)
    assert bench.finish().state is State.REACHED


def test_a_joint_stays_within_its_limits():
    upper = HOME + np.array([0.2, 9, 9, 9, 0.1, 9])
    bench = under_way(upper=upper)
    bench.finish()
    assert np.max(bench.sent, axis=0)[0] - HOME[0] > 0.15
    assert (np.max(bench.sent, axis=0) <= upper).all()


def test_what_cannot_be_done_is_refused_before_the_arm_moves():
    bench = Bench()
    inside = bench.cell.rig.project(BOX.world_from_box[None, :3, 3])[0]
    bench.pilot.follow(replace(marked_scene(), goal=inside), bench.now)
    assert "inside" in bench.finish().message
    bench.pilot.go_to(np.zeros(2), bench.now)
    assert "for 2 features and the tracker sends 4" in bench.finish().message
    assert bench.pilot.status.stop is Stop.REFUSED
    assert bench.sent == []


def test_a_pause_in_the_ticks_makes_no_leap():
    bench = under_way()
    before = bench.sent[-1]
    assert np.abs(bench.pilot.tick(bench.now + 5) - before).max() < 10 * TICK_S
