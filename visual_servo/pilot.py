"""Runs a servo in real time: takes a task, plans it, sends joint angles, and stops on a fault."""

from collections.abc import Callable
from concurrent.futures import Executor, Future
from dataclasses import replace

import numpy as np

from vision_core import InputError
from vision_core.arrays import Floats
from visual_servo.planning import Path, Scene, format_scene, plan
from visual_servo.senses import Observation, Senses
from visual_servo.servo import Servo
from visual_servo.setpoint import Setpoint
from visual_servo.status import State, Status, Stop
from visual_servo.tasks import Follow, Reach

HOLD_PERIODS = 2.0  # a speed is kept for this many frames at most, if no image renews it
SETTLING_S = 0.2  # from the last move to an image that shows the arm at rest
STREAM_GAP_S = 0.5  # targets that come closer together than this are a stream
PASSING = (Stop.LOST_MARKER, Stop.STALE_IMAGES, Stop.STALE_JOINTS)


class Pilot:
    """Feed `senses`, give it a task, and call `tick` much more often than images come.

    A stop ends the task, and the arm stays until it is given another. Only a fault that passes
    within the senses' timeout, such as a marker that is lost for one frame, merely pauses it.

    make_servo: gives each task its Servo, for a number of joints.
    planner: where paths are planned, so that `tick` need not wait.
    max_following_rad: how far a joint may be from its command before the arm counts as blocked.
    """

    def __init__(
        self,
        make_servo: Callable[[int], Servo],
        senses: Senses,
        planner: Executor,
        *,
        path_speed_px_s: float = 60.0,
        max_following_rad: float = 0.25,
    ) -> None:
        self.senses, self.status = senses, Status()
        self.servo: Servo | None = None  # of the latest task, once that has started
        self._make_servo, self._planner = make_servo, planner
        self._path_speed_px_s, self._max_following_rad = path_speed_px_s, max_following_rad
        self._order: Scene | Floats | None = None  # a task that has not started yet
        self._planning: Future[Path] | None = None
        self._task: Reach | None = None
        self._setpoint: Setpoint | None = None
        self._well_at = self._moved_at = self._targeted_at = -np.inf

    @property
    def is_busy(self) -> bool:
        return self._task is not None or self._order is not None

    @property
    def is_moving(self) -> bool:
        return self._setpoint is not None and self._setpoint.is_moving

    def go_to(self, target: Floats, now: float) -> None:
        """Go straight there; with no pixels, stop. A stream must pause before it undoes a stop."""
        if not target.size:
            self.stop(Stop.CANCELLED)
            return
        is_stream, self._targeted_at = now - self._targeted_at < STREAM_GAP_S, now
        if is_stream and self.status.state is State.STOPPED:
            return
        if type(self._task) is Reach and target.shape == self._task.target.shape:
            self._task.target = target
            if not is_stream:
                self.status = Status(State.MOVING, task=self.status.task + 1, target=target)
        elif is_stream and isinstance(self._order, np.ndarray):
            self._order = target
        else:
            self._accept(target, now)

    def follow(self, scene: Scene, now: float) -> None:
        """Go round the scene's obstacles to its goal, from wherever the marker is."""
        self._accept(scene, now)

    def refuse(self, reason: str) -> None:
        """Count a task that could not even be read, and stop."""
        self.status, self.servo = Status(task=self.status.task + 1), None
        self.stop(Stop.REFUSED, reason)

    def stop(self, cause: Stop, particulars: str = "") -> None:
        self._drop_task()
        message = cause.told(particulars)
        self.status = replace(self.status, state=State.STOPPED, stop=cause, message=message)

    def tick(self, now: float, arm_fault: str = "") -> Floats | None:
        """The joint angles to send to the arm now; None while it is not ours to move.

        `arm_fault` is what the arm itself says is wrong.
        """
        seen, fault = self.senses.pair(), self.senses.fault(now) or self._blockage()
        fault = (Stop.ARM_FAULT, arm_fault) if arm_fault else fault
        if self.status.state is State.IDLE:
            self.status = Status(message=Stop.told(*fault) if fault else "ready")
        elif self.is_busy and fault:
            # A task that has not started may wait a moment for a sender that was just connected.
            is_early = self._task is None and now - self._well_at <= self.senses.timeout_s
            if not (is_early and fault[0] in PASSING):
                self.stop(*fault)
        elif self.is_busy and seen is not None:
            try:
                (self._prepare if self._task is None else self._steer)(seen, now)
            except InputError as error:
                self.stop(Stop.REFUSED, str(error))
        if self._setpoint is None:
            return None
        q = self._setpoint.advance(now)
        if self._setpoint.is_moving:
            self._moved_at = now
        elif not self.is_busy:
            self._setpoint = None
        return q

    def _accept(self, order: Scene | Floats, now: float) -> None:
        self._drop_task()
        self._order, self._well_at, self.servo = order, now, None
        self.status = Status(State.PLANNING, task=self.status.task + 1)

    def _drop_task(self) -> None:
        if self._planning is not None:
            self._planning.cancel()
        if self._setpoint is not None:
            self._setpoint.brake()
        self._order = self._planning = self._task = None

    def _blockage(self) -> tuple[Stop, str] | None:
        if self._setpoint is None or self.senses.joints is None:
            return None
        gaps = np.abs(self._setpoint.q - self.senses.joints.latest)
        if gaps.max() <= self._max_following_rad:
            return None
        return Stop.ARM_FAULT, f"joint {gaps.argmax() + 1} is {gaps.max():.2f} rad from its command"

    def _endure(self, stop: Stop | None, now: float) -> None:
        if stop is None:
            self._well_at = now
        elif stop not in PASSING or now - self._well_at > self.senses.timeout_s:
            self.stop(stop)

    def _prepare(self, seen: Observation, now: float) -> None:
        """Start the order, once the arm is seen at rest and the path is planned."""
        order, is_lost = self._order, not np.isfinite(seen.features).all()
        assert order is not None
        self._endure(Stop.LOST_MARKER if is_lost else None, now)
        if is_lost or seen.time_s < self._moved_at + SETTLING_S:
            return
        needed = 4 if isinstance(order, Scene) else len(order)
        if needed != len(seen.features):
            raise InputError(
                f"it is for {needed} features and the tracker sends {len(seen.features)}; "
                "give x and y of each marker in each image"
            )
        if not isinstance(order, Scene):
            self._start(Reach(self._make_servo(len(seen.q)), order), now)
        elif self._planning is None:
            self._order = scene = replace(order, start=seen.features.round(2))
            self.status = replace(self.status, scene=format_scene(scene))
            self._planning = self._planner.submit(plan, scene, speed_px_s=self._path_speed_px_s)
        elif self._planning.done():
            path = self._planning.result()
            self.status = replace(self.status, path=path.points)
            self._start(Follow(self._make_servo(len(seen.q)), path, order.margin_px), now)

    def _start(self, task: Reach, now: float) -> None:
        assert self.senses.joints is not None
        q = self.senses.joints.latest if self._setpoint is None else self._setpoint.q
        self._setpoint = Setpoint(task.servo.limits, q, now)
        self._order, self._planning, self._task, self.servo = None, None, task, task.servo

    def _steer(self, seen: Observation, now: float) -> None:
        task = self._task
        assert task is not None and self._setpoint is not None
        dt, q_now = self.senses.period_s, self._setpoint.catch_up(seen.time_s, seen.q)
        speeds, servo = task.step(seen.q, seen.features, dt, q_now), task.servo
        if stop := task.hazard() or servo.stop:
            self._setpoint.brake()
        else:
            self._setpoint.drive(speeds, now + HOLD_PERIODS * dt)
            self.status = replace(
                self.status,
                state=task.state,
                error_px=servo.error_px,
                progress=task.progress,
                target=task.target,
            )
        self._endure(stop, now)
