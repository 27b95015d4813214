"""PointCloudTypes::PointCloud and RTC::PointCloud. In both, `tm` is the time of capture."""

from dataclasses import replace

import numpy as np

from rtc.wire.cdr import Reader, WireType, Writer
from vision_core import Cloud, InputError
from vision_core.clouds import from_records, to_color_bytes

MAX_FIELDS = 256

# PointCloudTypes::DataType, in order.
_DATA_TYPES = ("i1", "u1", "i2", "u2", "i4", "u4", "f4", "f8")
# Viewers step 16 bytes whatever the message says, so a cloud without colour keeps the room for it.
_POINT_STEP = 16
_XYZ_FIELDS = (("x", 0, "f4"), ("y", 4, "f4"), ("z", 8, "f4"))
_RGB_FIELDS = (("r", 12, "u1"), ("g", 13, "u1"), ("b", 14, "u1"))


class PackedCloud(WireType[Cloud]):
    """16 bytes a point: little-endian float x, y, z, then r, g, b and a spare byte.

    A merged cloud has each point's server in the spare byte, as the field `server`.
    """

    idl_name = "PointCloudTypes::PointCloud"

    def write(self, cdr: Writer, value: Cloud) -> None:
        data = np.zeros((len(value), _POINT_STEP), np.uint8)
        for axis in range(3):  # column by column is several times faster than all at once
            data.view("<f4")[:, axis] = value.points[:, axis]
            if value.colors is not None:
                data[:, 12 + axis] = value.colors[:, axis]
        fields = [*_XYZ_FIELDS, *(() if value.colors is None else _RGB_FIELDS)]
        if value.servers is not None:
            data[:, 15] = value.servers
            fields.append(("server", 15, "u1"))

        cdr.time(value.captured_time)
        cdr.numbers("I", value.number % 2**32, 1, len(value))
        cdr.string("xyz" if value.colors is None else "xyzrgb")
        cdr.numbers("I", len(fields))
        for name, offset, dtype in fields:
            cdr.string(name)
            cdr.numbers("I", offset, _DATA_TYPES.index(dtype), np.dtype(dtype).itemsize)
        cdr.numbers("?", False)  # is_bigendian
        cdr.numbers("I", _POINT_STEP, data.nbytes)
        cdr.octets(data)
        cdr.numbers("?", bool(np.isfinite(value.points).all()))  # is_dense

    def read(self, cdr: Reader) -> Cloud:
        """Follows the message's own `fields`, and leaves out points that are not finite."""
        captured_time = cdr.time()
        number, height, width = cdr.numbers("I", 3)
        cdr.string()
        fields = {cdr.string(): cdr.numbers("I", 3) for _ in cdr.entries(MAX_FIELDS)}
        order = ">" if cdr.number("?") else "<"
        point_step, row_step = cdr.numbers("I", 2)
        data = cdr.octets()
        try:
            layout = np.dtype(
                {
                    "names": list(fields),
                    "offsets": [offset for offset, _, _ in fields.values()],
                    "formats": [order + _DATA_TYPES[kind] for _, kind, _ in fields.values()],
                    "itemsize": point_step,
                }
            )
            strides = (max(row_step, width * point_step), point_step)
            if height * width * max(point_step, 1) > len(data):
                raise ValueError
            records = np.ndarray((height, width), layout, data, strides=strides)
        except (IndexError, OverflowError, TypeError, ValueError):
            raise InputError(
                f"its fields and {width}x{height} points of {point_step} bytes do not fit "
                f"its {len(data):,} bytes of data; mend the sender"
            ) from None
        return replace(from_records(records.ravel()), captured_time=captured_time, number=number)


class RtcCloud(WireType[Cloud]):
    """48 bytes a point: double x, y, z, then r, g, b from 0 to 1. Without colour, it is white."""

    idl_name = "RTC::PointCloud"

    def write(self, cdr: Writer, value: Cloud) -> None:
        rows = np.empty((len(value), 6))
        rows[:, :3] = value.points
        rows[:, 3:] = 1.0 if value.colors is None else value.colors / 255
        cdr.time(value.captured_time)
        cdr.numbers("I", len(value))
        cdr.doubles(rows)

    def read(self, cdr: Reader) -> Cloud:
        captured_time = cdr.time()
        rows = cdr.doubles(6 * cdr.number("I")).reshape(-1, 6)
        return Cloud(rows[:, :3].astype(float), to_color_bytes(rows[:, 3:]), captured_time).finite()
