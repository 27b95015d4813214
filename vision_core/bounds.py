"""An axis-aligned box in the world frame."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from vision_core.arrays import Floats
from vision_core.errors import InputError
from vision_core.parsing import parse_numbers


class Bounds(NamedTuple):
    """Metres, ends included. An infinite end leaves that side open."""

    x0: float
    x1: float
    y0: float
    y1: float
    z0: float
    z1: float

    @classmethod
    def of(cls, values: Iterable[float]) -> "Bounds":
        """Six numbers, checked."""
        numbers = [float(value) for value in values]
        if len(numbers) != 6:
            raise InputError(f"bounds are six numbers x0,x1,y0,y1,z0,z1, not {len(numbers)}")
        for axis, low, high in zip("xyz", numbers[::2], numbers[1::2], strict=True):
            if not low < high:
                raise InputError(
                    f"bounds run x0,x1,y0,y1,z0,z1, and {axis}0 = {low:g} "
                    f"is not below {axis}1 = {high:g}"
                )
        return cls(*numbers)

    @classmethod
    def parse(cls, text: str) -> "Bounds":
        return cls.of(parse_numbers(text, "x0,x1,y0,y1,z0,z1", allow_infinite=True))

    def __str__(self) -> str:
        return ",".join(f"{end:g}" for end in self)

    @property
    def low(self) -> Floats:
        return np.array(self[::2])

    @property
    def high(self) -> Floats:
        return np.array(self[1::2])


EVERYWHERE = Bounds(*(-math.inf, math.inf) * 3)
