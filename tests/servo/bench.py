"""The pilot and the work cell in simulated time, with no ports in between."""

from concurrent.futures import Executor, Future

import numpy as np

from vision_sim.arm.cell import Cell
from visual_servo import Exploration, Servo, State
from visual_servo.pilot import Pilot
from visual_servo.senses import Senses

TICK_S, TICKS_A_FRAME = 1 / 120, 4
MAX_SPEED, MAX_ACCELERATION = 1.0, 8.0


class AtOnce(Executor):
    def submit(self, work, *arguments, **options):
        future = Future()
        try:
            future.set_result(work(*arguments, **options))
        except ValueError as error:
            future.set_exception(error)
        return future


class Bench:
    """Features are projected with noise, and arrive `late_ticks` after capture.

    `spoil_joints` and `spoil_features` stand in the way to the pilot; None drops the message.
    """

    def __init__(self, *, late_ticks=5, sag_rad=0.0, **limits):
        self.cell, self.now, self.sent = Cell(), 1000.0, []
        self.cell.is_powered = True
        self.spoil_joints = self.spoil_features = lambda values: values
        self._late_ticks, self._sag_rad = late_ticks, sag_rad
        self._random, self._ticks, self._on_the_way = np.random.default_rng(0), 0, {}
        options = {"max_acceleration": MAX_ACCELERATION, "tolerance_px": 2.0, **limits}
        self.pilot = Pilot(
            lambda joints: Servo(
                joints, MAX_SPEED, exploration=Exploration(least_s=0.1), **options
            ),
            Senses(timeout_s=0.3),
            AtOnce(),
        )
        self.run(0.2)

    @property
    def pixels(self):
        return self.cell.rig.project(self.cell.marker_m[None])[0]

    def run(self, seconds, until=lambda status: False):
        for _ in range(round(seconds / TICK_S)):
            self._tick()
            if until(self.pilot.status):
                break
        return self.pilot.status

    def finish(self, seconds=20):
        return self.run(seconds, lambda status: status.state in (State.REACHED, State.STOPPED))

    def assert_limits_held(self):
        """Also that the commands began from rest, and have come to rest."""
        speeds = np.diff([self.sent[0], *self.sent, self.sent[-1]], axis=0) / TICK_S
        assert np.abs(speeds).max() <= MAX_SPEED + 1e-6
        assert np.abs(np.diff(speeds, axis=0)).max() / TICK_S <= MAX_ACCELERATION + 1e-3

    def _tick(self):
        self._ticks, self.now, senses = self._ticks + 1, self.now + TICK_S, self.pilot.senses
        if (q := self.spoil_joints(self.cell.joints(self.now))) is not None:
            senses.add_joints(self.now, q)
        if self._ticks % TICKS_A_FRAME == 0:
            self._on_the_way[self._ticks + self._late_ticks] = (
                self.now,
                self.pixels + self._random.normal(0, 0.3, 4),
            )
        if self._ticks in self._on_the_way:
            time_s, features = self._on_the_way.pop(self._ticks)
            if (features := self.spoil_features(features)) is not None:
                senses.add_features(time_s, features)
        if (q := self.pilot.tick(self.now)) is not None:
            self.sent.append(q)
            self.cell.command(q - self._sag_rad, self.now)
