"""A frame as UDP datagrams that each decode alone. docs/udp.md is the specification."""

import struct
from typing import NamedTuple

import numpy as np

from pointcloud_server.packing import POINT_BYTES
from vision_core import InputError

MAGIC = b"RTVP"
VERSION = 1
MAX_DATAGRAM_BYTES = 1472  # an Ethernet frame, less the IP and UDP headers
_LAYOUT = struct.Struct("<4sBBBBIIHHIqiI")
POINTS_PER_DATAGRAM = (MAX_DATAGRAM_BYTES - _LAYOUT.size) // POINT_BYTES
MAX_DATAGRAMS = 16384  # a frame; enough for every pixel of 1920x1080
MAX_FRAME_POINTS = MAX_DATAGRAMS * POINTS_PER_DATAGRAM


class Header(NamedTuple):
    """The fields in their order on the wire, after the magic and the version."""

    server: int
    voxel_mm: int  # 0 for plain points
    floor_error_mm: int  # 0 unless the camera has been knocked
    session: int  # drawn anew whenever the server starts
    frame: int
    part: int
    parts: int
    frame_points: int
    captured_ns: int
    delay_us: int  # from capture to sending
    out_of_range: int  # points of this frame that did not fit int16

    @property
    def sent_time(self) -> float:
        """Unix seconds on the server's clock."""
        return self.captured_ns / 1e9 + self.delay_us / 1e6

    @property
    def payload_bytes(self) -> int:
        return len(range(self.part, self.frame_points, self.parts)) * POINT_BYTES

    def encode(self) -> bytes:
        return _LAYOUT.pack(MAGIC, VERSION, *self)


class Rejected(InputError):
    """A datagram that cannot be used. `reason` is "foreign" or "truncated"."""

    def __init__(self, reason: str) -> None:
        super().__init__(f"the datagram is {reason}")
        self.reason = reason


def split(payload: bytes, header: Header) -> list[bytes]:
    """The datagrams of a packed frame; one for an empty frame. `header` lacks only their places.

    Points are dealt out like cards, so that a lost datagram thins every object a little rather
    than taking the whole ball.
    """
    points = np.frombuffer(payload, f"V{POINT_BYTES}")
    if len(points) > MAX_FRAME_POINTS:
        raise InputError(
            f"a frame of {len(points):,} points is past the limit of {MAX_FRAME_POINTS:,} for UDP; "
            "crop it, or use voxels"
        )
    parts = max(-(-len(points) // POINTS_PER_DATAGRAM), 1)
    header = header._replace(parts=parts, frame_points=len(points))
    return [
        header._replace(part=part).encode() + points[part::parts].tobytes() for part in range(parts)
    ]


def parse(datagram: bytes) -> tuple[Header, bytes]:
    """The header and the packed points. Raises Rejected."""
    if (
        not (MAGIC + bytes([VERSION])).startswith(datagram[:5])
        or len(datagram) > MAX_DATAGRAM_BYTES
    ):
        raise Rejected("foreign")
    if len(datagram) < _LAYOUT.size:
        raise Rejected("truncated")
    header, payload = Header._make(_LAYOUT.unpack_from(datagram)[2:]), datagram[_LAYOUT.size :]
    is_possible = (
        header.part < header.parts <= MAX_DATAGRAMS
        and header.frame_points <= header.parts * POINTS_PER_DATAGRAM
    )
    if not is_possible or len(payload) > header.payload_bytes:
        raise Rejected("foreign")
    if len(payload) < header.payload_bytes:
        raise Rejected("truncated")
    return header, payload
