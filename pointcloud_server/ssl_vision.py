"""Objects as SSL-Vision detection packets, so that a team's existing receiver works unchanged."""

import time
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory

from pointcloud_server.objects import FieldObject

DEFAULT_ADDRESS = "127.0.0.1:10006"  # the league's own is 224.5.23.2:10006
_SIDES = ("blue", "yellow")

# The fields that we fill, numbered from 1 in this order. * repeats; "" is a number that we skip.
_MESSAGES = {
    "Ball": [
        "float confidence", "", "float x", "float y", "float z", "float pixel_x", "float pixel_y",
    ],
    "Robot": [
        "float confidence", "uint32 robot_id", "float x", "float y", "float orientation",
        "float pixel_x", "float pixel_y", "float height",
    ],
    "Frame": [
        "uint32 frame_number", "double t_capture", "double t_sent", "uint32 camera_id",
        "*Ball balls", "*Robot robots_yellow", "*Robot robots_blue",
    ],
    "Wrapper": ["Frame detection"],
}  # fmt: skip


@cache
def _wrapper_class() -> Any:
    """Made in a pool of its own, so that it cannot clash with a team's generated classes."""
    kinds: Any = descriptor_pb2.FieldDescriptorProto
    file = descriptor_pb2.FileDescriptorProto(name="ssl.proto", syntax="proto2")
    for message_name, fields in _MESSAGES.items():
        message = file.message_type.add(name=message_name)
        for number, declaration in enumerate(fields, start=1):
            if not declaration:
                continue
            kind, name = declaration.lstrip("*").split()
            label = kinds.LABEL_REPEATED if declaration[0] == "*" else kinds.LABEL_OPTIONAL
            added = message.field.add(name=name, number=number, label=label)
            if kind in _MESSAGES:
                added.type, added.type_name = kinds.TYPE_MESSAGE, f".{kind}"
            else:
                added.type = getattr(kinds, f"TYPE_{kind.upper()}")
    pool = descriptor_pool.DescriptorPool()
    pool.Add(file)
    return message_factory.GetMessageClass(pool.FindMessageTypeByName("Wrapper"))


def sides(teams: Iterable[str]) -> list[str]:
    """Which teams go out as blue and as yellow: those so named, and else the others in order."""
    names = list(teams)
    others = iter(name for name in names if name not in _SIDES)
    return [side if side in names else next(others, "") for side in _SIDES]


def detection_packet(
    objects: Iterable[FieldObject],
    frame_number: int,
    captured_time: float,
    teams: Sequence[str] = _SIDES,
) -> bytes:
    """One SSL_WrapperPacket from camera 0. `teams` names those that go out as blue and as yellow.

    Lengths are millimetres. The format has no place for a robot of neither team, or for `fallen`:
    a fallen robot has no orientation, and a small height. Pixels, which it requires, are 0.
    """
    packet = _wrapper_class()()
    frame = packet.detection
    frame.frame_number, frame.camera_id = frame_number % 2**32, 0
    frame.t_capture, frame.t_sent = captured_time, time.time()
    lists = dict(zip(teams, (frame.robots_blue, frame.robots_yellow), strict=False))
    for thing in objects:
        x, y, z = (1000 * float(value) for value in thing.position)
        common = {"confidence": thing.confidence, "x": x, "y": y, "pixel_x": 0, "pixel_y": 0}
        if thing.kind == "ball":
            frame.balls.add(z=z, **common)
        elif thing.team in lists:
            lists[thing.team].add(
                robot_id=thing.id, orientation=thing.heading, height=1000 * thing.height, **common
            )
    return bytes(packet.SerializeToString())
