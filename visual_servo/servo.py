"""The uncalibrated visual servo. It is given no camera parameter and no model of the arm."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from vision_core import InputError
from vision_core.arrays import Floats
from visual_servo.delay import CommandDelay, History
from visual_servo.estimators import Estimator, KalmanEstimator
from visual_servo.exploring import Exploration, sway
from visual_servo.laws import DampedLaw, Demand, Law
from visual_servo.limits import JointLimits, within
from visual_servo.log import Step, StepLog
from visual_servo.status import State, Stop
from visual_servo.watchdog import Freeze, Progress

LARGEST_NUMBER = 1e7  # no pixel, angle or time step is beyond it
JUMP_IMAGES = 2  # in a row that are not where they should be; one alone is ignored
RETRIES = 2  # that get no closer, before it gives up
CLOSER = 0.7  # an error this share of that at the last setback earns the retries back
NEAR_PX = 20.0  # within this of the target, exploring moves return
RETREAT_SHARE = 0.3  # of max_speed, for a joint that is at its limit
REST_SHARE = 0.3  # of the tolerance: the arm rests with a smaller error
SETTLING_S = 1.0  # or after this long within the tolerance
SAME_GOAL = 3.0  # tolerances; a noisy target is still the one that was given up
WAKING = 1.3  # a goal that was reached counts as such up to this many tolerances


class Servo:
    """Brings image features to their targets. Call `step` once for each image.

        servo = Servo(joints=6, max_speed=1.0)
        speeds = servo.step(q, features, target, dt)

    The limits are JointLimits'. `rank`, if known, is how many ways the features can move: 3 for
    one point in several images.

    `state` and `stop` tell what it is doing, `error_px` how far it has to go, and `jumps` how
    often a camera seemed to move. Each step is added to `log`, if given.

    A stop for bad or stale input ends when the input is good, and one for an unreachable goal
    when the goal or the view changes. Any other holds until `resume`.
    """

    def __init__(
        self,
        joints: int = 6,
        max_speed: ArrayLike = 1.0,
        *,
        max_acceleration: ArrayLike | None = None,
        lower: ArrayLike = -np.inf,
        upper: ArrayLike = np.inf,
        tolerance_px: float = 1.0,
        estimator: Estimator | None = None,
        law: Law | None = None,
        exploration: Exploration | None = None,
        rank: int | None = None,
        log: StepLog | None = None,
    ) -> None:
        if not 0 < tolerance_px < np.inf:
            raise InputError(f"tolerance_px is {tolerance_px}; give a distance above 0")
        if rank is not None and rank < 1:
            raise InputError(f"rank is {rank}; give 1 or more, or None if it is not known")
        self.limits = JointLimits(joints, max_speed, max_acceleration, lower, upper)
        self.tolerance_px, self.rank, self.log = tolerance_px, rank, log
        self.exploration = exploration or Exploration()
        self.estimator, self.law = estimator or KalmanEstimator(), law or DampedLaw()
        self.state = State.IDLE
        self.stop: Stop | None = None
        self.error_px, self.jumps = np.nan, 0
        self.expected: Floats = np.empty(0)  # the features after the moves that were sent so far
        self._speeds: Floats = np.zeros(joints)
        self._time_s, self._there_s, self._dt = 0.0, 0.0, 1 / 30
        self._delay = CommandDelay(History(0.0, np.zeros(joints), length=32))
        self._joint_freeze, self._image_freeze = Freeze(), Freeze()
        self._progress = Progress(self.limits, self.law.patience)
        self._targets: list[Floats] = []  # the last three
        self._has_started, self._odd_images = False, 0
        self._must_explore, self._must_return = self.estimator.needs_exploring, False
        self._moves: Iterator[Floats] = iter(())
        self.resume()

    def resume(self) -> None:
        """End a stop that holds, and judge progress afresh."""
        self._held: Stop | None = None
        self._setbacks, self._setback_px = 0, np.inf
        self._progress.restart()

    def explore(self) -> None:
        """Make exploring moves next, and return from them: before a path, or in a tight place."""
        self._must_explore = self._must_return = True

    def step(
        self,
        q: ArrayLike,
        features: ArrayLike,
        target: ArrayLike,
        dt: float,
        *,
        target_velocity: ArrayLike | None = None,
        q_now: ArrayLike | None = None,
    ) -> Floats:
        """The joint speeds for the next `dt` seconds, always finite and within the limits.

        q: the joint angles at which the image was taken, however late it comes.
        features, target: pixels, in any one shape. NaN in `features` is a lost marker.
        target_velocity: in pixels a second. By default it is taken from successive targets.
        q_now: where the arm has been sent by now. By default it is taken from earlier speeds.
        """
        joints = self.limits.joints
        q = _numbers("q", q, joints)
        target = _numbers("target", target, len(self._targets[0]) if self._targets else None)
        features = _numbers("features", features, len(target))
        self._dt = float(dt) if 1 / LARGEST_NUMBER < dt < LARGEST_NUMBER else self._dt
        self._targets = [*self._targets[-2:], target]
        if target_velocity is None:
            target_velocity = _steady_change(self._targets) / self._dt
        velocity = _numbers("target_velocity", target_velocity, len(target))
        presumed = self._delay.catch_up(self._time_s, q, self._dt)
        q_now = presumed if q_now is None else _numbers("q_now", q_now, joints)

        self.error_px, wanted = np.nan, None
        if dt != self._dt or np.isnan(np.concatenate([q, q_now, target, velocity])).any():
            self.stop = Stop.NOT_A_NUMBER
        else:
            self.stop = self._observe(q, features)
        if self.stop is None:
            wanted = self._steer(q, q_now, target, velocity)
            self.stop = self._held
        if wanted is None or self.stop is not None:
            self.state, self._speeds = State.STOPPED, self.limits.brake(self._speeds, self._dt)
        else:
            self._speeds = self.limits.restrain(wanted, self._speeds, q_now, self._dt)
        self._account(q, features, target)
        return self._speeds.copy()

    def _observe(self, q: Floats, features: Floats) -> Stop | None:
        """Learn from one image. Returns what is wrong with it."""
        self._joint_freeze.is_new(q)
        is_seen = not np.isnan(features).any()
        is_new = is_seen and (self._image_freeze.is_new(features) or self._odd_images > 0)
        if not self._has_started:
            if is_seen:
                self.estimator.start(q, features)
                self._has_started = True
        elif not self.estimator.update(q, features if is_new else None):
            self._odd_images += 1
            if self._odd_images >= JUMP_IMAGES:
                self._relearn(q, features)
        elif is_new:
            self._odd_images = 0
        if not is_seen:
            return Stop.LOST_MARKER
        if self._joint_freeze.is_frozen:
            return Stop.STALE_JOINTS
        return Stop.STALE_IMAGES if self._image_freeze.is_frozen else None

    def _relearn(self, q: Floats, features: Floats) -> None:
        self.jumps, self._odd_images = self.jumps + 1, 0
        self.estimator.start(q, features)
        if self._held is Stop.UNREACHABLE:
            self.resume()
        self._retry(Stop.CAMERA_MOVED, float(np.linalg.norm(self._targets[-1] - features)))

    def _retry(self, cause: Stop, error_px: float) -> None:
        """Explore again, unless that has been tried often enough."""
        if error_px < CLOSER * self._setback_px:
            self._setbacks = 0
        elif cause is Stop.UNREACHABLE and self._progress.has_grown(error_px, self._setback_px):
            cause = Stop.GROWING_ERROR
        self._setbacks, self._setback_px = self._setbacks + 1, min(error_px, self._setback_px)
        self._must_explore = self.estimator.needs_exploring
        self._progress.restart()
        if self._setbacks > RETRIES and self._held is None:
            self._held, self._abandoned = cause, self._targets[-1]

    def _steer(self, q: Floats, q_now: Floats, target: Floats, velocity: Floats) -> Floats:
        self.expected = self.estimator.predict(q_now)
        self.error_px = float(np.linalg.norm(target - self.estimator.features))
        was_there = self._there_s > 0 and np.array_equal(self._targets[-2], target)
        is_near = self.error_px <= self.tolerance_px * (WAKING if was_there else 1)
        is_there = is_near and not velocity.any()
        if self._held in (None, Stop.UNREACHABLE) and (is_near or self._is_new_goal(target)):
            self.resume()
        if self._held is not None:
            return np.zeros_like(q)
        if (move := self._exploring_move(q_now, is_there)) is not None:
            self.state = State.EXPLORING
            return move

        self.state = State.REACHED if is_there else State.MOVING
        if cause := self._progress.judge(self.error_px, target, self._dt, self._delay.periods):
            if cause is Stop.GROWING_ERROR:
                self.estimator.start(q, self.estimator.features)
            self._retry(cause, self.error_px)
        self._there_s = self._there_s + self._dt if is_there else 0.0
        error = target - self.expected
        is_close = is_there and np.linalg.norm(error) < REST_SHARE * self.tolerance_px
        if is_close or self._there_s > SETTLING_S:
            return np.zeros_like(q)  # chasing noise would only wear the arm and the estimate
        return self._control(q_now, error, velocity, self._spare_speeds(q_now, velocity))

    def _is_new_goal(self, target: Floats) -> bool:
        """Whether it is another than the one that was given up, or has just leapt."""
        if self._held is not None:
            return bool(np.linalg.norm(target - self._abandoned) > SAME_GOAL * self.tolerance_px)
        return bool(np.linalg.norm(target - self._targets[-2:][0]) > NEAR_PX)

    def _exploring_move(self, q: Floats, is_there: bool) -> Floats | None:
        if self._must_explore and (self._must_return or not is_there):
            returning = self._must_return or self.error_px < NEAR_PX
            self._moves = self.exploration.speeds(self.limits, q, self._dt, returning=returning)
            self._must_explore = self._must_return = False
        return next(self._moves, None)

    def _spare_speeds(self, q: Floats, velocity: Floats) -> Floats:
        """For the null space. They show as far as the Jacobian is wrong, so they end at a goal."""
        retreat = RETREAT_SHARE * self.limits.retreat(q)
        if velocity.any():
            return retreat + sway(self.limits, self._time_s)
        return retreat * float(np.interp(self.error_px, (NEAR_PX / 5, NEAR_PX), (0, 1)))

    def _control(self, q: Floats, error: Floats, velocity: Floats, spare: Floats) -> Floats:
        """The law's speeds, with the joints that press on a limit left out of it."""
        low, high = self.limits.allowed(q, self._dt)
        jacobian, free = self.estimator.jacobian, np.ones(len(q), bool)
        if self.rank is not None:
            basis = np.linalg.svd(jacobian)[0][:, : self.rank]
            jacobian, error = basis @ basis.T @ jacobian, basis @ basis.T @ error
        while True:
            demand = Demand(
                q,
                jacobian * free,
                self.estimator.covariance * np.outer(free, free),
                error,
                velocity,
                spare * free,
                self.limits.max_acceleration,
                self._dt,
                may_probe=self.state is State.MOVING and not velocity.any(),
            )
            wanted = within(self.law.speeds(demand) * free, self.limits.max_speed)
            bounds = np.where(wanted < 0, -low, high)
            if not (pressing := np.abs(wanted) > 2 * bounds).any():
                return within(wanted, bounds + 1e-12)
            free &= ~pressing

    def _account(self, q: Floats, features: Floats, target: Floats) -> None:
        move = self._speeds * self._dt
        self._joint_freeze.command(move, self._dt)
        self._image_freeze.command(move, self._dt)
        if self.log is not None:
            unknown = np.zeros((len(target), len(q)))
            jacobian = self.estimator.jacobian if self._has_started else unknown
            outcome = (self._time_s, self.state, self.stop, self.error_px)
            self.log.append(Step(*outcome, q, self._speeds, features, target, jacobian.copy()))
        self._time_s += self._dt
        self._delay.commands.add(self._time_s, self._delay.commands.latest + move)


def _numbers(name: str, given: ArrayLike, count: int | None) -> Floats:
    """A flat copy of `given`, with NaN for whatever is no usable number."""
    try:
        values = np.array(given, dtype=float).ravel()
    except (TypeError, ValueError):
        raise InputError(f"{name} is not an array of numbers") from None
    if not values.size or count not in (None, values.size):
        raise InputError(f"{name} has {values.size} numbers; this servo needs {count or 'some'}")
    return np.where(np.abs(values) < LARGEST_NUMBER, values, np.nan)


def _steady_change(targets: list[Floats]) -> Floats:
    """The target's last change if the one before was much the same. A leap has no velocity."""
    if len(targets) == 3:
        before, last = np.diff(targets, axis=0)
        if np.linalg.norm(last - before) < np.linalg.norm(last) / 2:
            return np.asarray(last)
    return np.zeros_like(targets[-1])
