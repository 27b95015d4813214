"""The declaration of an RT-Component, free of middleware. See docs/architecture.md."""

import inspect
import logging
from collections.abc import Mapping
from contextlib import ExitStack
from typing import Any, ClassVar

from rtc.ports import Port
from rtc.settings import Setting
from vision_core.errors import naming
from vision_core.version import VERSION


class Component:
    """Subclass it: the class name is the type name, and the docstring the description.

    Ports and settings are class attributes. The three hooks run in one thread. A hook that raises
    puts the component in its error state; a VisionError is logged without a traceback.
    """

    vendor: ClassVar[str] = "rtvision"
    category: ClassVar[str] = "Vision"
    version: ClassVar[str] = VERSION

    def __init__(self, name: str) -> None:
        self.name = name
        self.log = logging.getLogger(f"rtvision.{name}")
        self.opened = ExitStack()  # the host closes what is put here, after `on_deactivate`
        self.ports = []
        for attribute, declared in self._declared(Port).items():
            self.ports.append(declared.instantiate())
            setattr(self, attribute, self.ports[-1])

    def on_activate(self) -> None:
        """Open what is needed. The settings have just been read."""

    def on_execute(self) -> None:
        """One step, at the execution context's rate. It must not wait."""

    def on_deactivate(self) -> None:
        """Stop what is going on. This also follows a failure, even one halfway into activation."""

    def configure(self, values: Mapping[str, str]) -> None:
        """Parse the settings from text. One that is not in `values` takes its default."""
        settings = self.declared_settings()
        for name in values.keys() - settings.keys() - {"description"}:
            self.log.warning("ignoring %s, which is none of: %s", name, ", ".join(settings))
        for name, setting in settings.items():
            given = values.get(name, setting.default).strip()
            with naming(f"setting {name} = {given!r}"):
                setattr(self, name, setting.parse(given))

    @classmethod
    def declared_settings(cls) -> dict[str, Setting[Any]]:
        return cls._declared(Setting)

    @classmethod
    def declared_ports(cls) -> list[Port]:
        return list(cls._declared(Port).values())

    @classmethod
    def description(cls) -> str:
        return inspect.cleandoc(cls.__doc__ or cls.__name__)

    @classmethod
    def _declared(cls, kind: type) -> dict[str, Any]:
        members = (item for base in reversed(cls.__mro__) for item in vars(base).items())
        return {name: member for name, member in members if isinstance(member, kind)}
