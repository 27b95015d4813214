import time

import numpy as np

from rtc import settings
from rtc.component import Component
from rtc.data_folder import data_folder, parse_name
from rtc.ports import InPort, OutPort
from rtc.wire import MultiCameraImage, survey
from rtc.wire.survey import Done, Drive, Sighted
from vision_core import Frame


class SimSurvey(Component):
    """The paper's hall with its three cameras, and the robots that survey them.

    The parent has a total station, and two children have prisms and LEDs. They answer
    SurveyCalibrator as real ones would, and stay where they are when it is deactivated.
    """

    drive = InPort(survey.DriveCommand(), "A path for one of the robots.")
    leds = InPort(survey.LedCommand(), "Which LED to light.")
    sight = InPort(survey.SightCommand(), "The prisms to read.")
    done = OutPort(survey.CommandDone(), "The answers to `drive` and `leds`.")
    sightings = OutPort(survey.Sightings(), "The answers to `sight`.")
    images = OutPort(MultiCameraImage(), "The three cameras, in grey and uncalibrated.")

    speed_m_s = settings.number(0.0, 0.0, 100.0, "How fast the robots drive; 0 for at once.")
    frame_rate = settings.number(
        5.0, 0.1, 100.0, "Frames a second. One more follows each answer on `done`."
    )
    memory = settings.Setting(
        "sim-survey.json",
        "A file in the data folder that keeps the robots' places. Empty starts them afresh.",
        parse_name,
    )

    def on_activate(self) -> None:
        from vision_sim.town import SimRig, hall

        self._rig = SimRig(hall(), memory=data_folder() / self.memory if self.memory else None)
        self._driven = self._lit = Done(-1, 0.0, False, np.zeros(3))
        self._sighted = Sighted(-1, ())
        self._under_way: tuple[float, Drive] | None = None
        self._next_frame = 0.0

    def on_execute(self) -> None:
        self._drive_robots()
        if light := self.leds.read():
            if light.id != self._lit.id:
                self._rig.light(light.robot, light.led)
                self._lit = Done(light.id, time.time(), True, np.zeros(3))
            self._answer(self._lit)
        if sight := self.sight.read():
            if sight.id != self._sighted.id:
                self._sighted = Sighted(sight.id, self._rig.sight(sight.robot, sight.prisms))
            self.sightings.write(self._sighted)
        if (now := time.monotonic()) >= self._next_frame and self.images.connected:
            self._next_frame = now + 1 / self.frame_rate
            self.images.write(Frame(tuple(self._rig.capture())))

    def _drive_robots(self) -> None:
        if drive := self.drive.read():
            if drive.id == self._driven.id:
                self._answer(self._driven)
            elif not self._under_way or drive.id != self._under_way[1].id:
                length_m = self._rig.length_m(drive.robot, drive.path)
                takes_s = length_m / self.speed_m_s if self.speed_m_s else 0
                self._under_way = time.monotonic() + takes_s, drive
        if self._under_way and time.monotonic() >= self._under_way[0]:
            drive, self._under_way = self._under_way[1], None
            is_there, place = self._rig.drive(drive.robot, drive.path)
            self._driven = Done(drive.id, time.time(), is_there, place)
            self._answer(self._driven)

    def _answer(self, done: Done) -> None:
        self.done.write(done)
        self._next_frame = 0.0
