"""The robots behind SurveyCalibrator's ports, as the procedure's thread commands them."""

import itertools
import math
import random
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from calibration.survey.rig import Arrival, Reading
from rtc.ports import InPort, OutPort
from rtc.wire.survey import Done, Drive, Light, Sight, Sighted
from vision_core import Frame, Image, InputError, MiddlewareError
from vision_core.arrays import Floats

C = TypeVar("C", Drive, Light, Sight)
A = TypeVar("A", Done, Sighted)

REPEAT_S, POLL_S = 1.0, 0.002


class Stopped(Exception):
    """The component is being deactivated."""


class PortRig:
    """A `Rig`. It waits for its first answer and its first frame for as long as it takes."""

    def __init__(
        self,
        commands: tuple[OutPort[Drive], OutPort[Light], OutPort[Sight]],
        answers: tuple[InPort[Done], InPort[Sighted]],
        read_frame: Callable[[], Frame | None],
        *,
        timeout_s: float,
        settle_s: float,
    ) -> None:
        self._drive, self._leds, self._sight = commands
        self._done, self._sightings = answers
        self._read_frame = read_frame
        self._timeout_s, self._settle_s = timeout_s, settle_s
        # The robots may remember the last id of an earlier run.
        self._ids = itertools.count(random.randrange(2**31))
        self._changed_s = 0.0
        self._has_robots = self._has_cameras = False
        self.stop = threading.Event()

    def drive(self, robot: str, path: Floats) -> Arrival:
        done = self._ask(self._drive, Drive(next(self._ids), robot, path), self._done)
        self._changed_s = done.time_s
        return Arrival(done.succeeded, done.place)

    def light(self, robot: str, led: str) -> None:
        done = self._ask(self._leds, Light(next(self._ids), robot, led), self._done)
        self._changed_s = done.time_s
        if not done.succeeded:
            raise InputError(
                f"{robot} cannot switch {led or 'its LEDs off'}; check the site's names"
            )

    def sight(self, robot: str, prisms: Sequence[str]) -> Sequence[Reading]:
        sighted = self._ask(self._sight, Sight(next(self._ids), robot, prisms), self._sightings)
        return [reading for reading in sighted.readings if reading.distance_m > 0]

    def capture(self) -> Sequence[Image]:
        complaint = "no frame newer than the last command; check the cameras and their clocks"
        for _ in self._waiting(self._has_cameras, complaint):
            if (frame := self._read_frame()) is None:
                time.sleep(POLL_S)
            elif (
                min(each.captured_time for each in frame.images) >= self._changed_s + self._settle_s
            ):
                self._has_cameras = True
                return frame.images
        raise Stopped

    def _ask(self, port: OutPort[C], command: C, answers: InPort[A]) -> A:
        sent = -math.inf
        complaint = f"no answer to `{port.name}` for {command.robot}; check the robots"
        for now in self._waiting(self._has_robots, complaint):
            if now - sent >= REPEAT_S:
                sent = now
                port.write(command)
            if (answer := answers.read(REPEAT_S / 10)) is not None and answer.id == command.id:
                self._has_robots = True
                return answer
        raise Stopped

    def _waiting(self, is_limited: bool, complaint: str) -> Iterator[float]:
        """The time, again and again, until `stop` is set."""
        deadline = time.monotonic() + (self._timeout_s if is_limited else math.inf)
        while not self.stop.is_set():
            if (now := time.monotonic()) > deadline:
                raise MiddlewareError(
                    f"after {self._timeout_s:g} s there is {complaint}, then reset and activate "
                    "this component to go on"
                )
            yield now
