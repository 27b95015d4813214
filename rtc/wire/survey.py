"""The types of idl/Survey.idl."""

import time
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from calibration.survey.progress import CameraProgress, Progress
from calibration.survey.rig import Reading
from rtc.wire.cdr import Reader, WireType, Writer
from vision_core import InputError
from vision_core.arrays import Floats
from vision_core.limits import check_image_size
from vision_core.poses import check_pose

MAX_NAMED, MAX_POINTS = 1024, 200_000
MAX_MAGNITUDE = 1e9


class Drive(NamedTuple):
    id: int
    robot: str
    path: Floats


class Light(NamedTuple):
    id: int
    robot: str
    led: str


class Sight(NamedTuple):
    id: int
    robot: str
    prisms: Sequence[str]


class Done(NamedTuple):
    """`place` is (x, y, heading)."""

    id: int
    time_s: float
    succeeded: bool
    place: Floats


class Sighted(NamedTuple):
    id: int
    readings: Sequence[Reading]


class DriveCommand(WireType[Drive]):
    idl_name = "RtVision::TimedDriveCommand"

    def write(self, cdr: Writer, value: Drive) -> None:
        _write_head(cdr, value.id)
        cdr.string(value.robot)
        _write_rows(cdr, value.path)

    def read(self, cdr: Reader) -> Drive:
        return Drive(_read_head(cdr), cdr.string(), _read_rows(cdr, 2))


class LedCommand(WireType[Light]):
    idl_name = "RtVision::TimedLedCommand"

    def write(self, cdr: Writer, value: Light) -> None:
        _write_head(cdr, value.id)
        cdr.string(value.robot)
        cdr.string(value.led)

    def read(self, cdr: Reader) -> Light:
        return Light(_read_head(cdr), cdr.string(), cdr.string())


class SightCommand(WireType[Sight]):
    idl_name = "RtVision::TimedSightCommand"

    def write(self, cdr: Writer, value: Sight) -> None:
        _write_head(cdr, value.id)
        cdr.string(value.robot)
        cdr.numbers("I", len(value.prisms))
        for prism in value.prisms:
            cdr.string(prism)

    def read(self, cdr: Reader) -> Sight:
        return Sight(_read_head(cdr), cdr.string(), [cdr.string() for _ in cdr.entries(MAX_NAMED)])


class CommandDone(WireType[Done]):
    idl_name = "RtVision::TimedCommandDone"

    def write(self, cdr: Writer, value: Done) -> None:
        cdr.time(value.time_s)
        cdr.numbers("I", value.id)
        cdr.numbers("?", value.succeeded)
        cdr.doubles(value.place)

    def read(self, cdr: Reader) -> Done:
        time_s = cdr.time()
        return Done(cdr.number("I"), time_s, cdr.number("?"), _read_finite(cdr, 3))


class Sightings(WireType[Sighted]):
    idl_name = "RtVision::TimedSightings"

    def write(self, cdr: Writer, value: Sighted) -> None:
        _write_head(cdr, value.id)
        cdr.numbers("I", len(value.readings))
        for reading in value.readings:
            cdr.string(reading.marker)
            cdr.numbers("d", *reading[1:])

    def read(self, cdr: Reader) -> Sighted:
        number, entries = _read_head(cdr), cdr.entries(MAX_NAMED)
        return Sighted(
            number, [Reading(cdr.string(), *_read_finite(cdr, 5).tolist()) for _ in entries]
        )


class SurveyProgress(WireType[Progress]):
    idl_name = "RtVision::TimedSurveyProgress"

    def write(self, cdr: Writer, value: Progress) -> None:
        cdr.time(time.time())
        cdr.string(value.activity)
        cdr.numbers("?", value.is_finished)
        cdr.numbers("I", value.visits_done, value.visits)
        for points in (value.walls.reshape(-1, 2), value.stations, value.stops):
            _write_rows(cdr, points)
        cdr.numbers("I", len(value.robots))
        for name, place in value.robots.items():
            cdr.string(name)
            cdr.doubles(place)
        cdr.numbers("I", len(value.cameras))
        for camera in value.cameras:
            cdr.string(camera.name)
            cdr.doubles(camera.spot)
            cdr.numbers("I", *camera.size)
            _write_rows(cdr, camera.pixels)
            _write_rows(cdr, np.empty(0) if camera.pose is None else camera.pose.ravel())
            cdr.numbers("d", camera.focal_px, camera.rms_px, camera.bound_mm)

    def read(self, cdr: Reader) -> Progress:
        cdr.time()
        activity, is_finished, (done, visits) = cdr.string(), cdr.number("?"), cdr.numbers("I", 2)
        ends, stations, stops = _read_rows(cdr, 2), _read_rows(cdr, 3), _read_rows(cdr, 3)
        if len(ends) % 2:
            raise InputError("one of its walls has only one end; mend the sender")
        robots = {cdr.string(): _read_finite(cdr, 3) for _ in cdr.entries(MAX_NAMED)}
        cameras = [_read_camera(cdr) for _ in cdr.entries(MAX_NAMED)]
        walls = ends.reshape(-1, 2, 2)
        return Progress(
            activity, is_finished, done, visits, walls, stations, stops, robots, cameras
        )


def _read_camera(cdr: Reader) -> CameraProgress:
    name, spot, (width, height) = cdr.string(), _read_finite(cdr, 2), cdr.numbers("I", 2)
    check_image_size(width, height)
    pixels, entries = _read_rows(cdr, 2), _read_rows(cdr, 1)
    pose = check_pose(entries.reshape(4, 4) if len(entries) == 16 else ()) if len(entries) else None
    return CameraProgress(name, spot, (width, height), pixels, pose, *_read_finite(cdr, 3).tolist())


def _write_head(cdr: Writer, number: int) -> None:
    cdr.time(time.time())
    cdr.numbers("I", number)


def _read_head(cdr: Reader) -> int:
    cdr.time()
    return int(cdr.number("I"))


def _write_rows(cdr: Writer, rows: Floats) -> None:
    cdr.numbers("I", len(rows))
    cdr.doubles(rows)


def _read_rows(cdr: Reader, width: int) -> Floats:
    return _read_finite(cdr, width * len(cdr.entries(MAX_POINTS))).reshape(-1, width)


def _read_finite(cdr: Reader, count: int) -> Floats:
    numbers = cdr.doubles(count).astype(float)
    if not (np.abs(numbers) < MAX_MAGNITUDE).all():
        raise InputError("it has a number that is not finite, or vast; mend the sender")
    return numbers
