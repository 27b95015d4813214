"""Reads an SSL-Vision packet by field number, sharing no code with the product or with protobuf."""

import struct
from collections import defaultdict


def _varint(data, place):
    value = shift = 0
    while True:
        value, place, shift = value | (data[place] & 127) << shift, place + 1, shift + 7
        if data[place - 1] < 128:
            return value, place


def fields(data: bytes) -> dict[int, list]:
    found, place = defaultdict(list), 0
    while place < len(data):
        tag, place = _varint(data, place)
        if tag & 7 in (1, 5):
            code = "<d" if tag & 7 == 1 else "<f"
            (value,), place = struct.unpack_from(code, data, place), place + struct.calcsize(code)
        else:
            value, place = _varint(data, place)
            if tag & 7 == 2:
                value, place = data[place : place + value], place + value
        found[tag >> 3].append(value)
    return dict(found)


def detection(packet: bytes) -> dict:
    """Fields 1 to 4 of the frame, and its balls (5), yellow robots (6) and blue robots (7)."""
    frame = fields(*fields(packet)[1])
    things = {
        number: [
            {key: value for key, (value,) in fields(each).items()} for each in frame.get(number, [])
        ]
        for number in (5, 6, 7)
    }
    return {number: frame[number][0] for number in (1, 2, 3, 4)} | things
