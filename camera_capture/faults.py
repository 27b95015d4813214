"""The values of `error_code`, which the specification leaves to us."""

from enum import IntEnum

from vision_core import VisionError


class ErrorCode(IntEnum):
    OK = 0
    NO_DEVICE = 1  # it is unplugged, or its server cannot be reached
    READ_FAILED = 2  # the driver reports a failure
    TIMED_OUT = 3  # no frame has come for too long
    FROZEN = 4  # the same pixels come again and again


class DeviceError(VisionError):
    """A fault of a live source, which may pass. What cannot pass is an InputError."""

    def __init__(self, code: ErrorCode, message: str) -> None:
        super().__init__(message)
        self.code = code


def describe_error(code: int) -> str:
    """Such as `3 (TIMED_OUT)`. Other people's cameras have codes of their own."""
    names = {member.value: f" ({member.name})" for member in ErrorCode}
    return f"{code}{names.get(code, '')}"
