"""Loading a driver, which is optional and often broken."""

from importlib import import_module
from typing import Any

from vision_core import InputError


class DriverError(InputError):
    """A driver is not installed, or `is_broken`: installed, and failing on import."""

    def __init__(self, message: str, *, is_broken: bool) -> None:
        super().__init__(message)
        self.is_broken = is_broken


def load_driver(module: str) -> Any:
    """The error says what happened. The caller knows the cure."""
    package = module.partition(".")[0]
    try:
        return import_module(module)
    except Exception as error:  # an import can fail in any way
        if isinstance(error, ModuleNotFoundError) and error.name == package:
            raise DriverError(f"{package} is not installed", is_broken=False) from None
        cause = f"{type(error).__name__}: {error}"
        raise DriverError(f"{package} does not load ({cause})", is_broken=True) from None
