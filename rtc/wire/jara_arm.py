"""Driving an arm through JARA_ARM's services, without ever waiting for it."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any

import numpy as np
from omniORB import CORBA

from rtc.idl import stubs
from rtc.orb import CALLER_THREAD
from rtc.ports import RequiredPort
from vision_core.arrays import Floats

JARA_ARM = stubs("JARA_ARM")
COMMON, MIDDLE = "ManipulatorCommonInterface_Common", "ManipulatorCommonInterface_Middle"
RADIANS_PER_UNIT = {"radians": 1.0, "degrees": math.pi / 180}
SERVO_ON, MOVING, ALARM, QUEUE_FULL = 1, 2, 4, 8

POLL_S = 0.01
CLOSING_S = 2.0
MOST_RAD = 4 * math.pi  # an angle beyond it is surely in degrees
_SERVOS_OFF = "its servos are off"


class _Fault(Exception):
    """The message says what the arm answered."""


class JaraArm:
    """Two threads call the arm, since some arms return from a move only at its end.

    One reads the joint angles and the state, and stops the arm. The other sends the newest command
    whenever the arm has ended its last move, so that no moves wait in the arm's queue.
    The servos are never switched on from here.
    """

    def __init__(self, common: RequiredPort, middle: RequiredPort, radians_per_unit: float) -> None:
        self.soft_limits: Floats | None = None  # (2, joints): lower and upper, if the arm tells
        self._common, self._middle, self._scale = common, middle, radians_per_unit
        self._readings: deque[tuple[float, Floats]] = deque(maxlen=256)
        self._commands: deque[Floats] = deque(maxlen=1)
        self._sent: Floats = np.empty(0)
        self._faults = {self._watch: "", self._move: ""}
        self._is_driven = self._owes_stop = False
        self._closed = threading.Event()
        self._threads = [
            threading.Thread(target=self._repeat, args=[job], name=CALLER_THREAD, daemon=True)
            for job in self._faults
        ]
        for thread in self._threads:
            thread.start()

    @property
    def fault(self) -> str:
        """Why the arm cannot be moved; empty if it can."""
        return next(filter(None, self._faults.values()), "")

    def readings(self) -> list[tuple[float, Floats]]:
        """The Unix times and the angles in radians that have been read since the last call."""
        return [self._readings.popleft() for _ in range(len(self._readings))]

    def move(self, q: Floats) -> None:
        self._is_driven = True
        self._commands.append(q)

    def stop(self) -> None:
        """End our own moves. An arm that someone else is moving is left alone."""
        if self._is_driven:
            self._commands.clear()
            self._is_driven, self._owes_stop, self._sent = False, True, np.empty(0)

    def close(self) -> None:
        self._closed.set()
        for thread in self._threads:
            thread.join(CLOSING_S)

    def _repeat(self, job: Callable[[], None]) -> None:
        is_last = False
        while not is_last:  # one more turn after closing, for a stop that is owed
            is_last = self._closed.wait(POLL_S)
            try:
                job()
                self._faults[job] = ""
            except _Fault as fault:
                self._faults[job] = str(fault)
                self._closed.wait(10 * POLL_S)  # long enough for the fault to be seen

    def _watch(self) -> None:
        if self._owes_stop:
            self._owes_stop = False
            _call(self._middle, "stop", optional=True)
        asked = time.time()
        q = np.array(_call(self._common, "getFeedbackPosJoint"), float) * self._scale
        answered = time.time()
        if np.abs(q).max(initial=0) > MOST_RAD:
            raise _Fault(f"it reports an angle of {np.abs(q).max():.0f} rad; check jara_units")
        if self.soft_limits is None:
            limits = _call(self._common, "getSoftLimitJoint", optional=True) or []
            given = np.array([(each.lower, each.upper) for each in limits]).T * self._scale
            is_usable = given.shape == (2, len(q)) and (given[0] < given[1]).all()
            self.soft_limits = given if is_usable else np.outer([-np.inf, np.inf], np.ones(len(q)))
        self._readings.append(((asked + answered) / 2, q))
        state = self._state()
        if state & ALARM or not state & SERVO_ON:
            raise _Fault("it has an alarm" if state & ALARM else _SERVOS_OFF)

    def _move(self) -> None:
        if not self._commands or self._state() & (MOVING | QUEUE_FULL):
            return
        try:
            q = self._commands.pop()
        except IndexError:  # a stop came meanwhile
            return
        if not np.array_equal(q, self._sent):
            self._sent = q
            _call(self._middle, "movePTPJointAbs", (q / self._scale).tolist())

    def _state(self) -> int:
        state = _call(self._common, "getState", optional=True)
        return SERVO_ON if state is None else int(state)


def _call(port: RequiredPort, operation: str, *arguments: Any, optional: bool = False) -> Any:
    """The operation's out value. None if it has none, or is `optional` and not implemented."""
    if (peer := port.peer) is None:
        raise _Fault(f"the port {port.name} is not connected")
    try:
        answer = getattr(peer, operation)(*arguments)
    except CORBA.SystemException as error:
        raise _Fault(f"{operation} failed with {type(error).__name__}") from None
    result, value = answer if isinstance(answer, tuple) else (answer, None)
    if optional and result.id == JARA_ARM.NOT_IMPLEMENTED:
        return None
    if result.id == JARA_ARM.NOT_SV_ON_ERR:
        raise _Fault(_SERVOS_OFF)
    if result.id != JARA_ARM.OK:
        raise _Fault(f"{operation} answered {result.id}, {result.comment!r}")
    return value
