"""RtVision::TimedFieldObjects and RtVision::TimedServerStatuses."""

import time
from collections.abc import Sequence
from typing import Literal, NamedTuple

from pointcloud_server import ServerStatus
from pointcloud_server.objects import FieldObject
from rtc.wire.cdr import Reader, WireType, Writer
from vision_core import InputError

MAX_ENTRIES = 1024
_KINDS: tuple[Literal["robot", "ball"], ...] = ("robot", "ball")


class Sighting(NamedTuple):
    """What was on the field when one cloud was captured."""

    captured_time: float
    objects: Sequence[FieldObject]


class FieldObjects(WireType[Sighting]):
    idl_name = "RtVision::TimedFieldObjects"

    def write(self, cdr: Writer, value: Sighting) -> None:
        cdr.time(value.captured_time)
        cdr.numbers("I", len(value.objects))
        for thing in value.objects:
            cdr.numbers("I", _KINDS.index(thing.kind))
            cdr.string(thing.team or "")
            cdr.numbers("I", thing.id)
            cdr.numbers("?", thing.fallen, thing.heading is not None)
            cdr.numbers("d", *thing.position, thing.heading or 0.0, thing.height, thing.confidence)

    def read(self, cdr: Reader) -> Sighting:
        return Sighting(cdr.time(), [_read_object(cdr) for _ in cdr.entries(MAX_ENTRIES)])


def _read_object(cdr: Reader) -> FieldObject:
    if (kind := cdr.number("I")) >= len(_KINDS):
        raise InputError(f"it has an object of the unknown kind {kind}; mend the sender")
    team, number = cdr.string(), cdr.number("I")
    is_fallen, has_heading = cdr.numbers("?", 2)
    position = cdr.doubles(3).astype(float)
    heading, height, confidence = cdr.numbers("d", 3)
    return FieldObject(
        _KINDS[kind],
        position,
        heading if has_heading else None,
        is_fallen,
        team or None,
        number,
        confidence,
        height,
    )


class ServerStatuses(WireType[Sequence[ServerStatus]]):
    idl_name = "RtVision::TimedServerStatuses"

    def write(self, cdr: Writer, value: Sequence[ServerStatus]) -> None:
        cdr.time(time.time())
        cdr.numbers("I", len(value))
        for status in value:
            cdr.string(status.address)
            cdr.numbers("i", -1 if status.server is None else status.server, status.points)
            cdr.numbers("?", status.is_live, status.is_partial)
            cdr.numbers("d", status.rate_hz, status.loss, status.age_s, status.clock_offset_s)
            cdr.numbers("I", len(status.counts))
            for name, count in status.counts.items():
                cdr.string(name)
                cdr.numbers("Q", count)
            cdr.numbers("I", status.floor_error_mm)

    def read(self, cdr: Reader) -> Sequence[ServerStatus]:
        cdr.time()
        return [_read_status(cdr) for _ in cdr.entries(MAX_ENTRIES)]


def _read_status(cdr: Reader) -> ServerStatus:
    address, (server, points) = cdr.string(), cdr.numbers("i", 2)
    is_live, is_partial = cdr.numbers("?", 2)
    rate_hz, loss, age_s, offset_s = cdr.numbers("d", 4)
    counts = {cdr.string(): cdr.number("Q") for _ in cdr.entries(MAX_ENTRIES)}
    return ServerStatus(
        address,
        None if server < 0 else server,
        is_live,
        rate_hz,
        loss,
        age_s,
        offset_s,
        points,
        is_partial,
        counts,
        cdr.number("I"),
    )
