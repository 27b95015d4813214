"""Every type that this package can read."""

import inspect
import pkgutil
from importlib import import_module
from typing import Any

from rtc import wire


def wire_types() -> list[type[wire.WireType[Any]]]:
    modules = pkgutil.iter_modules(wire.__path__, f"{wire.__name__}.")
    members = (each for module in modules for each in vars(import_module(module.name)).values())
    kinds: list[Any] = [each for each in members if inspect.isclass(each)]
    return [kind for kind in dict.fromkeys(kinds) if hasattr(kind, "idl_name")]


def find_wire_type(repository_id: str) -> wire.WireType[Any] | None:
    return next((kind() for kind in wire_types() if kind().repository_id == repository_id), None)
