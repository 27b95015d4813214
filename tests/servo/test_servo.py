"""The servo against exact projections."""

import csv
import runpy
from types import SimpleNamespace

import numpy as np
import PIL.Image
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.harness.system import ROOT
from vision_core import InputError
from vision_sim.arm.kinematics import UR5, random_arm
from vision_sim.arm.trials import Trial, settling_frames, turned
from visual_servo import KiiEstimator, KiiLaw, Servo, State, StepLog, Stop
from visual_servo.laws import Demand

DT = 1 / 30


def trial(seed, arm=UR5, **options):
    return Trial.at_random(np.random.default_rng(seed), arm, **options)


def spoiled(servo, spoil, first=9, last=np.inf):
    """`servo.step`, with the inputs of some frames changed in place by `spoil`."""
    frames = iter(range(10**6))

    def step(q, features, target, dt):
        inputs = SimpleNamespace(q=q, features=features, target=target, dt=dt)
        if first <= next(frames) <= last:
            spoil(inputs)
        return servo.step(**vars(inputs))

    return step


@pytest.mark.parametrize("lateness", [{}, {"delay": 2}, {"image_lag": 2}])
def test_it_comes_within_a_pixel_and_stays(lateness):
    servos = [Servo() for _ in range(8)]
    runs = [trial(seed).run(servo.step, 75, **lateness) for seed, servo in enumerate(servos)]
    assert {servo.estimator.lag_steps for servo in servos} == {lateness.get("image_lag", 0)}
    frames = [settling_frames(errors, stay=15) for errors in runs]
    assert np.median(frames) <= 40
    assert max(frames) <= 60


@pytest.mark.parametrize(("joints", "cameras"), [(1, 2), (2, 1), (3, 2), (7, 2), (12, 3)])
def test_any_arm_and_any_number_of_cameras(joints, cameras):
    world = trial(1, random_arm(joints, np.random.default_rng(joints)), cameras=cameras)
    servo = Servo(joints)

    def step(q, features, target, dt):
        return servo.step(list(q), features.reshape(-1, 2), target.reshape(-1, 2).tolist(), dt)

    assert world.run(step, 90, delay=2)[-10:].max() < 1
    assert servo.state is State.REACHED


def test_an_arm_at_its_goal_is_not_moved():
    world = trial(0)
    start, world.target = world.q, world.features(world.q)
    world.run(Servo().step, 40, noise_px=0.05)
    assert (world.q == start).all()


def test_a_moving_target_is_fed_forward():
    def lag_px(**options):
        world, servo = trial(2), Servo()
        start, times = world.q, iter(np.arange(200) * DT)

        def step(q, features, _, dt):
            goal = start + 0.25 * np.sin(1.5 * next(times)) * np.array([1, 1, -1, 0, 0, 0])
            world.target = world.features(goal)
            lags.append(np.linalg.norm(world.features(world.q) - world.target))
            return servo.step(q, features, world.target, dt, **options)

        lags = []
        world.run(step, 130, delay=2)
        return np.mean(lags[60:])

    assert lag_px() < min(2.5, lag_px(target_velocity=np.zeros(4)) / 2)


@settings(max_examples=12)
@given(st.integers(0, 999), st.floats(0.05, 3), st.floats(0.5, 30), st.integers(0, 3))
def test_the_limits_hold_whatever_the_images_say(seed, speed, acceleration, delay):
    world = trial(seed)
    random, speeds = world.random, speed * world.random.uniform(0.5, 1, 6)
    lower, upper = world.q - random.uniform(0, 0.15, 6), world.q + random.uniform(0.01, 0.15, 6)
    servo = Servo(6, speeds, max_acceleration=acceleration, lower=lower, upper=upper, log=StepLog())

    def spoil(inputs):
        inputs.features = inputs.features * random.choice(
            [1, np.nan, 1e300, -1], p=[0.85] + [0.05] * 3
        )

    start = world.q
    world.run(spoiled(servo, spoil), 50, delay=delay)
    sent = np.vstack([np.zeros(6), servo.log.column("speeds")])
    angles = start + sent.cumsum(axis=0) * DT
    assert sent.any()
    assert (np.abs(sent) <= speeds).all()
    assert np.abs(np.diff(sent, axis=0)).max() <= acceleration * DT + 1e-9
    assert ((lower - 1e-9 <= angles) & (angles <= upper + 1e-9)).all()


def test_the_null_space_leads_away_from_a_limit():
    def turn_of_the_last_joint(room):
        """It does not move the marker at all, so it is in the null space."""
        world = trial(3)
        start = world.q
        assert world.run(Servo(upper=start + np.append([9] * 5, room)).step, 60, noise_px=0)[-1] < 1
        return world.q[5] - start[5]

    assert turn_of_the_last_joint(0.03) < turn_of_the_last_joint(9) - 0.025


@pytest.mark.parametrize(
    ("name", "value", "stop"),
    [
        ("features", [np.nan, np.nan, 1, 2], Stop.LOST_MARKER),
        ("features", [np.inf] * 4, Stop.LOST_MARKER),
        ("q", [0, 0, np.nan, 0, 0, 0], Stop.NOT_A_NUMBER),
        ("target", [np.nan] * 4, Stop.NOT_A_NUMBER),
        ("dt", np.nan, Stop.NOT_A_NUMBER),
        ("dt", 0, Stop.NOT_A_NUMBER),
    ],
)
@pytest.mark.parametrize("first", [0, 9])
def test_a_bad_number_stops_it_at_once_and_leaves_no_trace(name, value, stop, first):
    servo = Servo(log=StepLog())
    step = spoiled(servo, lambda inputs: setattr(inputs, name, value), first, first + 3)
    assert trial(4).run(step, 60, delay=2)[-1] < 1
    for step in list(servo.log)[first : first + 4]:
        assert (step.state, step.stop) == (State.STOPPED, stop)
        assert not step.speeds.any()


@pytest.mark.parametrize(
    ("name", "stop"), [("features", Stop.STALE_IMAGES), ("q", Stop.STALE_JOINTS)]
)
def test_a_frozen_reading_stops_it(name, stop):
    servo, kept = Servo(log=StepLog()), {}

    def freeze(inputs):
        setattr(inputs, name, kept.setdefault(name, getattr(inputs, name)))

    trial(5).run(spoiled(servo, freeze), 50)
    assert servo.stop is stop
    assert not servo.log.column("speeds")[25:].any()


@pytest.mark.parametrize("turn", [(0, 0, np.pi), (0.1, 0, np.pi), (0, 0.1, 1.6), (0.05, 0.1, 0)])
def test_a_knocked_camera_is_learned_anew(turn):
    world, servo = trial(6), Servo()
    goal = world.q + 0.35
    world.target = world.features(goal)

    def knock(inputs):
        world.cameras[0] = turned(world.cameras[0], turn)
        world.target = inputs.target = world.features(goal)

    assert world.run(spoiled(servo, knock, 10, 10), 70, delay=2)[-1] < 1
    assert servo.jumps == 1


def test_one_wild_image_is_ignored():
    servo = Servo()
    step = spoiled(servo, lambda inputs: setattr(inputs, "features", inputs.features + 80), 10, 10)
    assert settling_frames(trial(6).run(step, 60), stay=15) < 40
    assert servo.jumps == 0


@pytest.mark.parametrize("offset", [(0, 30, 25, -30), (2000, 0, -900, 700)])
def test_an_unreachable_goal_is_given_up_until_there_is_another(offset):
    world, servo = trial(7), Servo(log=StepLog())
    start, reachable = world.q, world.target
    world.target = reachable + offset
    world.run(servo.step, 150)
    assert servo.stop is Stop.UNREACHABLE
    assert np.abs(servo.log.column("q") - start).max() < 1.6
    world.target = reachable
    assert world.run(servo.step, 120)[-1] < 1


def test_a_growing_error_stops_it_until_it_is_resumed():
    world, servo = trial(8), Servo()
    away, drifts = np.linalg.svd(world.jacobian(world.q))[0][:, 3], iter(np.arange(99.0))

    def drift(inputs):  # the tracker has caught something that makes off
        inputs.features = inputs.features + away * 2 * next(drifts)

    world.run(spoiled(servo, drift, first=0), 90)
    assert servo.stop is Stop.GROWING_ERROR
    stopped_at = world.q
    world.run(servo.step, 10)
    assert (world.q == stopped_at).all()
    servo.resume()
    assert world.run(servo.step, 100)[-1] < 1


def test_the_papers_equations():
    random = np.random.default_rng(0)
    weights, gain, k = np.diag([2.0, 3, 4]), np.diag([0.1, 0.2, 0.3]), np.array([1.0, 0, 2])
    estimator, expected = KiiEstimator(weights, rho=0.4), np.zeros((2, 3))
    qs, xs = random.normal(size=(4, 3)), random.normal(size=(4, 2))
    estimator.start(qs[0], xs[0])
    for q, x, dq, dx in zip(qs[1:], xs[1:], np.diff(qs, axis=0), np.diff(xs, axis=0), strict=True):
        assert estimator.update(q, x)
        expected += np.outer(dx - expected @ dq, dq) @ weights / (0.4 + dq @ weights @ dq)
    np.testing.assert_allclose(estimator.jacobian, expected)

    jacobian, error, velocity = np.array([[1.0, 2, 0], [0, 1, 3]]), xs[0], xs[1]
    inverse = np.linalg.pinv(jacobian)
    demand = Demand(qs[0], jacobian, np.zeros((3, 3)), error, velocity, 0 * k, np.ones(3), DT)
    np.testing.assert_allclose(
        KiiLaw(gain, lambda q: k).speeds(demand),
        inverse @ velocity + (np.eye(3) - inverse @ jacobian) @ k + gain @ jacobian.T @ error,
    )


def test_the_papers_method_converges_more_slowly():
    paper = Servo(estimator=KiiEstimator(), law=KiiLaw())
    frames = settling_frames(trial(0).run(paper.step, 400))
    assert settling_frames(trial(0).run(Servo().step, 70)) < frames < 400


def test_the_steps_are_saved(tmp_path):
    servo = Servo(log=StepLog(length=30))
    trial(0).run(spoiled(servo, lambda inputs: setattr(inputs, "features", [np.nan] * 4), 35), 40)
    servo.log.save(tmp_path / "steps.csv")
    rows = list(csv.DictReader((tmp_path / "steps.csv").read_text().splitlines()))
    assert len(rows) == 30
    assert (rows[-1]["state"], rows[-1]["stop"]) == ("stopped", "lost_marker")
    assert float(rows[0]["jacobian_4_2"]) == pytest.approx(servo.log[0].jacobian[3, 1], rel=1e-5)
    assert float(rows[0]["time_s"]) == pytest.approx(10 * DT, abs=1e-4)


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda: Servo(0), "joints is 0"),
        (lambda: Servo(6, 0), "max_speed is 0"),
        (lambda: Servo(6, [1, 1]), "max_speed has 2 values for 6 joints"),
        (lambda: Servo(2, lower=[0, 1], upper=1), "joint 2 has the limits 1 and 1"),
        (lambda: Servo(max_acceleration=np.nan), "max_acceleration is nan"),
        (lambda: Servo(rank=0), "rank is 0"),
        (lambda: KiiEstimator(rho=2), "rho is 2"),
        (lambda: Servo(2, estimator=KiiEstimator(-1)).step([0, 0], [1], [9], DT), "W must be"),
        (lambda: Servo().step([0] * 5, [0] * 4, [0] * 4, DT), "q has 5 numbers; .* needs 6"),
        (lambda: Servo().step([0] * 6, [0] * 2, [0] * 4, DT), "features has 2 numbers"),
        (lambda: Servo().step([0] * 6, "left", [0] * 4, DT), "features is not an array"),
    ],
)
def test_misuse_is_named(misuse, message):
    with pytest.raises(InputError, match=message):
        misuse()


def test_the_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(ROOT / "examples" / "servo_loop.py")
    assert capsys.readouterr().out.startswith("reached")
    assert np.asarray(PIL.Image.open("steps.png")).std() > 10
