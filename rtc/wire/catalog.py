"""Every type that this package can read."""

import inspect
import pkgutil
from importlib import import_module
from typing import Any

from rtc import wire


def find_wire_type(repository_id: str) -> wire.WireType[Any] | None:
    for found in pkgutil.iter_modules(wire.__path__, f"{wire.__name__}."):
        for kind in vars(import_module(found.name)).values():
            is_type = inspect.isclass(kind) and hasattr(kind, "idl_name")
            if is_type and kind().repository_id == repository_id:
                wire_type: wire.WireType[Any] = kind()
                return wire_type
    return None
