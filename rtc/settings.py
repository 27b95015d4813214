"""A component's settings. One declaration gives the parser, the editor's widget and the manual."""

import csv
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar, overload

from vision_core import InputError
from vision_core.parsing import parse_number, parse_numbers

T = TypeVar("T")
N = TypeVar("N", int, float)

_TRUTH = {"1": True, "yes": True, "true": True, "on": True}
_TRUTH |= {"0": False, "no": False, "false": False, "off": False}


@dataclass(frozen=True)
class Setting(Generic[T]):
    """Declared in a component's class body. Once activated, `self.NAME` is its parsed value."""

    default: str
    doc: str
    parse: Callable[[str], T]
    type_name: str = "string"
    widget: str = "text"
    choices: tuple[str, ...] = ()
    limits: tuple[float, float] | None = None

    @property
    def constraint(self) -> str:
        """In RTSystemEditor's notation; empty if there is none."""
        if self.choices:
            return f"({','.join(self.choices)})"
        return f"{self.limits[0]}<=x<={self.limits[1]}" if self.limits else ""

    @overload
    def __get__(self, instance: None, owner: type) -> "Setting[T]": ...
    @overload
    def __get__(self, instance: object, owner: type) -> T: ...
    def __get__(self, instance: object, owner: type) -> Any:
        """The default, until `Component.configure` has put a value on the instance."""
        return self if instance is None else self.parse(self.default)


def text(default: str, doc: str) -> Setting[str]:
    return Setting(default, doc, str)


def text_list(default: str, doc: str) -> Setting[list[str]]:
    """Comma-separated. An entry that has a comma of its own goes in double quotes."""
    return Setting(default, doc, _split)


def number_list(default: str, doc: str) -> Setting[list[float]]:
    return Setting(default, doc, partial(parse_numbers, allow_infinite=True))


def flag(default: bool, doc: str) -> Setting[bool]:
    return Setting(str(int(default)), doc, parse_flag, "int", "radio", ("0", "1"))


def choice(default: str, options: Mapping[str, T], doc: str) -> Setting[T]:
    """One of the names in `options`, in any case. The value is what that name maps to."""

    def parse(given: str) -> T:
        for name, value in options.items():
            if given.lower() in (name.lower(), getattr(value, "name", name).lower()):
                return value
        raise InputError(f"choose from {', '.join(options)}")

    return Setting(default, doc, parse, widget="radio", choices=tuple(options))


def word(default: str, options: Sequence[str], doc: str) -> Setting[str]:
    """A `choice` whose value is the name itself."""
    return choice(default, {name: name for name in options}, doc)


def number(default: N, low: N, high: N, doc: str, *, widget: str = "spin") -> Setting[N]:
    """From `low` to `high`, ends included. It is whole if `default` is an int."""
    kind = type(default)
    parse = partial(parse_number, low=kind(low), high=high)
    type_name = "int" if kind is int else "double"
    return Setting(f"{default:g}", doc, parse, type_name, widget, limits=(low, high))


def parse_flag(given: str) -> bool:
    if given.lower() not in _TRUTH:
        raise InputError("give 1 or 0 (or YES or NO)")
    return _TRUTH[given.lower()]


def _split(given: str) -> list[str]:
    try:
        return [entry.strip() for entry in next(csv.reader([given], skipinitialspace=True), [])]
    except csv.Error as error:
        raise InputError(f"this is no comma-separated list ({error})") from None
