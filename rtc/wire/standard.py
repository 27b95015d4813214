"""OpenRTM's own small types, which any component can send and receive."""

import time
import warnings
from typing import Generic, TypeVar

import numpy as np

from rtc.wire.cdr import Reader, WireType, Writer
from vision_core import InputError
from vision_core.arrays import Floats
from vision_core.poses import make_pose

T = TypeVar("T")


class Timed(Generic[T]):
    """A value and its `tm` in Unix seconds, which is now unless it is given."""

    def __init__(self, data: T, time_s: float | None = None) -> None:
        self.data = data
        self.time_s = time.time() if time_s is None else time_s


class TimedBoolean(WireType[Timed[bool]]):
    idl_name = "RTC::TimedBoolean"

    def write(self, cdr: Writer, value: Timed[bool]) -> None:
        cdr.time(value.time_s)
        cdr.numbers("?", value.data)

    def read(self, cdr: Reader) -> Timed[bool]:
        return Timed(time_s=cdr.time(), data=cdr.number("?"))


class TimedString(WireType[Timed[str]]):
    idl_name = "RTC::TimedString"

    def write(self, cdr: Writer, value: Timed[str]) -> None:
        cdr.time(value.time_s)
        cdr.string(value.data)

    def read(self, cdr: Reader) -> Timed[str]:
        return Timed(time_s=cdr.time(), data=cdr.string())


class TimedDoubleSeq(WireType[Timed[Floats]]):
    """Any array is sent flat."""

    idl_name = "RTC::TimedDoubleSeq"

    def write(self, cdr: Writer, value: Timed[Floats]) -> None:
        cdr.time(value.time_s)
        cdr.numbers("I", value.data.size)
        cdr.doubles(value.data)

    def read(self, cdr: Reader) -> Timed[Floats]:
        return Timed(time_s=cdr.time(), data=cdr.doubles(cdr.number("I")).astype(float))


class TimedPose3D(WireType[Timed[Floats]]):
    """A 4x4 pose, as its position and the angles of Rz(yaw) Ry(pitch) Rx(roll)."""

    idl_name = "RTC::TimedPose3D"

    def write(self, cdr: Writer, value: Timed[Floats]) -> None:
        from scipy.spatial.transform import Rotation

        with warnings.catch_warnings():  # in gimbal lock the angles are not unique, but right
            warnings.simplefilter("ignore")
            angles = Rotation.from_matrix(value.data[:3, :3].copy()).as_euler("xyz")
        cdr.time(value.time_s)
        cdr.numbers("d", *value.data[:3, 3], *angles)

    def read(self, cdr: Reader) -> Timed[Floats]:
        from scipy.spatial.transform import Rotation

        time_s, numbers = cdr.time(), cdr.doubles(6).astype(float)
        if not np.isfinite(numbers).all():
            raise InputError("it has a number that is not finite; mend the sender")
        rotation = Rotation.from_euler("xyz", numbers[3:]).as_matrix()
        return Timed(make_pose(rotation, numbers[:3]), time_s)
