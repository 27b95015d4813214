import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from rtc import settings
from rtc.component import Component
from rtc.data_folder import data_folder, parse_name
from rtc.ports import InPort, OutPort, RequiredPort
from rtc.wire.jara_arm import COMMON, JARA_ARM, MIDDLE, RADIANS_PER_UNIT, JaraArm
from rtc.wire.servo import ServoStatus
from rtc.wire.standard import Timed, TimedDoubleSeq, TimedString
from vision_core import InputError
from vision_core.arrays import Floats
from visual_servo import (
    Exploration,
    JointLimits,
    KiiEstimator,
    KiiLaw,
    Servo,
    State,
    Status,
    StepLog,
    Stop,
)
from visual_servo.senses import Senses

STATUS_PERIOD_S = 0.05
BRAKING_TICK_S = 0.005


def _service(name: str, doc: str) -> RequiredPort:
    """It also matches the other instance name that arms use."""
    return RequiredPort(
        getattr(JARA_ARM, name), doc, name, [(f"JARA_ARM_{name}", f"JARA_ARM::{name}")]
    )


def _numbers(default: str, doc: str) -> settings.Setting[list[float]]:
    return settings.number_list(default, f"{doc} One for all joints, or one for each.")


class VisualServo(Component):
    """Steers an arm's marker to a target, or round a scene's obstacles, with no calibration.

    It stops the arm on any fault, says why on `status`, and then waits for the next task.
    """

    features = InPort(TimedDoubleSeq(), "From FeatureTracker; `tm` is the capture time.")
    q = InPort(TimedDoubleSeq(), "The arm's joint angles, in radians.", backlog=256)
    target = InPort(
        TimedDoubleSeq(), "Pixels to go straight to, laid out like `features`. Empty stops the arm."
    )
    scene = InPort(TimedString(), "A scene's YAML. The path starts wherever the marker is.")
    qRef = OutPort(TimedDoubleSeq(), "Every joint's angle to go to, each cycle of a task.")
    status = OutPort(ServoStatus(), "The state, the cause of a stop, the error and the path.")
    common = _service(COMMON, "In place of `q`.")
    middle = _service(MIDDLE, "In place of `qRef`.")

    arm = settings.word("ports", ("ports", "jara"), "`q` and `qRef`, or the JARA_ARM services.")
    jara_units = settings.choice("radians", RADIANS_PER_UNIT, "The services' unit of angle.")
    scene_file = settings.text("", "A scene to carry out once, as soon as the marker is seen.")
    max_speed = _numbers("1", "In rad/s.")
    max_acceleration = _numbers("8", "In rad/s², for stops too.")
    lower = _numbers("-inf", "The least angle in radians.")
    upper = _numbers("inf", "The greatest angle. A JARA_ARM's own soft limits hold as well.")
    max_following_rad = settings.number(
        0.25, 0.001, 10.0, "A joint that is further from its command stops the arm.", widget="text"
    )
    timeout_s = settings.number(
        0.3, 0.01, 60.0, "How old images and angles may be, and how long a marker may be lost."
    )
    time_stamps = settings.word(
        "sender",
        ("sender", "arrival"),
        "Whose time counts. Choose `arrival` if a sender's clock is not this machine's.",
    )
    tolerance_px = settings.number(2.0, 0.05, 100.0, "The distance at which a goal is reached.")
    path_speed_px_s = settings.number(60.0, 1.0, 2000.0, "The top speed along a path.")
    probe_rad = settings.number(
        0.016, 0.0001, 1.0, "An exploring move. It should show as a few pixels.", widget="text"
    )
    probe_s = settings.number(
        0.1, 0.0, 10.0, "The least time for one; more than the arm needs to take a command."
    )
    estimator = settings.word("kalman", ("kalman", "kii"), "Of the Jacobian.")
    law = settings.word("damped", ("damped", "kii"), "`kii` is the paper's.")
    kii_weights = _numbers("30000", "The paper's W, in 1/rad².")
    kii_rho = settings.number(0.9, 0.0, 1.0, "The paper's forgetting factor.", widget="slider.0.01")
    kii_gain = _numbers("", "The paper's K; empty follows the Jacobian's size.")
    log_name = settings.Setting(
        "", "Write each task's steps to NAME.csv and NAME.png in the data folder.", parse_name
    )

    def on_activate(self) -> None:
        from visual_servo import pilot, planning  # SciPy takes a second to import

        self._parse_scene = planning.parse_scene
        self._worker = self.opened.enter_context(ThreadPoolExecutor(1))
        self._jara = (
            JaraArm(self.common, self.middle, self.jara_units) if self.arm == "jara" else None
        )
        if self._jara is not None:
            self.opened.callback(self._jara.close)
        self._senses = Senses(self.timeout_s)
        self._pilot = pilot.Pilot(
            self._make_servo,
            self._senses,
            self._worker,
            path_speed_px_s=self.path_speed_px_s,
            max_following_rad=self.max_following_rad,
        )
        self._reported, self._reported_at = self._pilot.status, -np.inf
        self._is_checked, self._ended = False, 0
        self.opened.callback(self._come_to_rest)
        self._first_scene = planning.load_scene(self.scene_file) if self.scene_file else None

    def on_execute(self) -> None:
        self._sense()
        self._take_tasks()
        self._act()

    def _sense(self) -> None:
        now = time.time()

        def time_of(message: Timed[Floats]) -> float:
            return message.time_s if self.time_stamps == "sender" and message.time_s else now

        readings = [(time_of(each), each.data) for each in self.q.read_all()]
        for reading in readings if self._jara is None else self._jara.readings():
            self._senses.add_joints(*reading)
        for message in self.features.read_all():
            self._senses.add_features(time_of(message), message.data)
        if self._senses.joints is not None and not self._is_checked:
            self._is_checked = True  # settings that do not fit this arm show before any task
            self._make_servo(len(self._senses.joints.latest))

    def _take_tasks(self) -> None:
        now, seen = time.time(), self._senses.latest
        if self._first_scene and seen is not None and np.isfinite(seen.features).all():
            self._pilot.follow(self._first_scene, now)
        for scene in self.scene.read_all():
            try:
                self._pilot.follow(self._parse_scene(scene.data), now)
            except InputError as error:
                self._pilot.refuse(f"the scene: {error}")
        for target in self.target.read_all():
            self._pilot.go_to(target.data, now)
        if self._pilot.status.state is not State.IDLE:
            self._first_scene = None

    def _act(self) -> None:
        now = time.time()
        q = self._pilot.tick(now, "" if self._jara is None else self._jara.fault)
        if self._jara is None:
            if q is not None:
                self.qRef.write(Timed(q, now))
        elif q is not None and self._pilot.is_busy:
            self._jara.move(q)
        else:
            self._jara.stop()
        self._report(self._pilot.status, now)

    def _report(self, status: Status, now: float) -> None:
        is_news = (status.task, status.state) != (self._reported.task, self._reported.state)
        if is_news or abs(now - self._reported_at) >= STATUS_PERIOD_S:
            self._reported, self._reported_at = status, now
            self.status.write(status, counted=is_news)
        is_fault = is_news and status.stop not in (None, Stop.DEACTIVATED)
        has_ended = status.state in (State.REACHED, State.STOPPED) and status.task > self._ended
        if is_fault or has_ended:
            self._ended, servo = status.task, self._pilot.servo
            tell = self.log.info if status.stop is None else self.log.warning
            tell("task %d: %s", status.task, status.message or "the goal is reached")
            if servo is not None and servo.log:
                self._worker.submit(self._save_log, servo.log.snapshot())

    def _come_to_rest(self) -> None:
        """No cycle follows deactivation, so the braking is done here."""
        self._pilot.stop(Stop.DEACTIVATED)
        self._act()
        while self._pilot.is_moving:
            time.sleep(BRAKING_TICK_S)
            self._act()

    def _make_servo(self, joints: int) -> Servo:
        limits = JointLimits(joints, lower=self.lower, upper=self.upper)
        lower, upper = limits.lower, limits.upper
        if self._jara is not None and (own := self._jara.soft_limits) is not None:
            lower, upper = np.maximum(lower, own[0]), np.minimum(upper, own[1])
        is_kii = self.estimator == "kii"
        return Servo(
            joints,
            self.max_speed,
            max_acceleration=self.max_acceleration,
            lower=lower,
            upper=upper,
            tolerance_px=self.tolerance_px,
            estimator=KiiEstimator(self.kii_weights, self.kii_rho) if is_kii else None,
            law=KiiLaw(self.kii_gain or None) if self.law == "kii" else None,
            exploration=Exploration(self.probe_rad, self.probe_s),
            log=StepLog() if self.log_name else None,
        )

    def _save_log(self, steps: StepLog) -> None:
        from vision_view.servo_plot import plot_steps

        try:
            steps.save(data_folder() / f"{self.log_name}.csv")
            plot_steps(steps, data_folder() / f"{self.log_name}.png")
        except InputError as error:
            self.log.error("%s", error)
