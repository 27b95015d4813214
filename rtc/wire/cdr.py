"""Bare CDR, as data ports carry it: no byte-order flag, each number aligned to its own size."""

import struct
from abc import ABC, abstractmethod
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np

from vision_core import InputError
from vision_core.arrays import Array
from vision_core.errors import naming

T = TypeVar("T")


class Writer:
    """Collects the parts of a message without copying them. `finish` makes the one copy."""

    def __init__(self, little_endian: bool) -> None:
        self._order = "<" if little_endian else ">"
        self._parts: list[bytes | memoryview] = []
        self._size = 0

    def numbers(self, code: str, *values: float) -> None:
        """Values of one `struct` type: H, i, I, Q, d or ?."""
        if values:
            self._append(struct.pack(f"{self._order}{len(values)}{code}", *values), code)

    def doubles(self, array: Array) -> None:
        if array.size:
            self._append(_memory(array.astype(f"{self._order}f8", copy=False)), "d")

    def octets(self, array: Array) -> None:
        """An array's memory as a sequence<octet>."""
        self.numbers("I", array.nbytes)
        self._append(_memory(array), "B")

    def string(self, text: str) -> None:
        self.octets(np.frombuffer(text.encode() + b"\0", np.uint8))

    def time(self, seconds: float) -> None:
        whole, fraction = divmod(seconds, 1)
        self.numbers("I", int(whole) % 2**32, int(fraction * 1e9))

    def finish(self) -> bytes:
        return b"".join(self._parts)

    def _append(self, part: bytes | memoryview, code: str) -> None:
        padding = bytes(-self._size % struct.calcsize(code))
        self._parts += (padding, part)
        self._size += len(padding) + len(part)


def _memory(array: Array) -> memoryview:
    return np.ascontiguousarray(array).reshape(-1).view(np.uint8).data


class Reader:
    """The mirror of Writer. Arrays share the message's memory, so no length makes it allocate."""

    def __init__(self, data: bytes, little_endian: bool) -> None:
        self._order = "<" if little_endian else ">"
        self._data = memoryview(data)
        self._place = 0

    def numbers(self, code: str, count: int) -> tuple[Any, ...]:
        return struct.unpack(f"{self._order}{count}{code}", self._take(code, count))

    def number(self, code: str) -> Any:
        return self.numbers(code, 1)[0]

    def doubles(self, count: int) -> Array:
        return np.frombuffer(self._take("d", count), f"{self._order}f8")

    def octets(self) -> memoryview:
        return self._take("B", self.number("I"))

    def string(self) -> str:
        return bytes(self.octets()).rstrip(b"\0").decode(errors="replace")

    def entries(self, limit: int) -> range:
        """Reads the length of a sequence, for a loop over it."""
        if (count := self.number("I")) > limit:
            raise InputError(f"it claims {count:,} entries, past the limit of {limit}")
        return range(count)

    def time(self) -> float:
        seconds, nanoseconds = self.numbers("I", 2)
        return float(seconds + nanoseconds / 1e9)

    def _take(self, code: str, count: int) -> memoryview:
        size = struct.calcsize(code)
        start = self._place + (-self._place % size if count else 0)
        self._place = start + size * count
        if self._place > len(self._data):
            raise InputError(
                f"it ends after {len(self._data):,} bytes, before its contents do; "
                "check the sender's data type and byte order"
            )
        return self._data[start : self._place]


class WireType(ABC, Generic[T]):
    """An IDL type, and how a value of the library's type T is written as it and read from it."""

    idl_name: ClassVar[str]

    @property
    def repository_id(self) -> str:
        return f"IDL:{self.idl_name.replace('::', '/')}:1.0"

    @abstractmethod
    def write(self, cdr: Writer, value: T) -> None: ...

    @abstractmethod
    def read(self, cdr: Reader) -> T: ...

    def pack(self, value: T, little_endian: bool = True) -> bytes:
        cdr = Writer(little_endian)
        self.write(cdr, value)
        return cdr.finish()

    def unpack(self, data: bytes, little_endian: bool = True) -> T:
        """Raises InputError for a message that is cut short or contradicts itself."""
        with naming(f"a received {self.idl_name}"):
            return self.read(Reader(data, little_endian))
