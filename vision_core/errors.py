"""The errors that users see. Each message names what arrived, what was needed, and the cure."""


class VisionError(Exception):
    """A failure whose message is complete, so that it is shown without a traceback."""


class InputError(VisionError, ValueError):
    """A file, setting, argument or message that cannot be used."""


class NetworkError(VisionError):
    """A socket cannot be opened, or cannot send."""


class MiddlewareError(VisionError):
    """CORBA, a name server or a host is missing, unreachable or refuses."""
