"""The errors that users see. Each message names what arrived, what was needed, and the cure."""

from collections.abc import Iterator
from contextlib import contextmanager


class VisionError(Exception):
    """A failure whose message is complete, so that it is shown without a traceback."""


class InputError(VisionError, ValueError):
    """A file, setting, argument or message that cannot be used."""


class NetworkError(VisionError):
    """A socket cannot be opened, or cannot send."""


class MiddlewareError(VisionError):
    """CORBA, a name server or a host is missing, unreachable or refuses."""


@contextmanager
def naming(subject: object) -> Iterator[None]:
    """Put `subject`, a file or a setting, in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{subject}: {error}") from None
