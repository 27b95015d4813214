"""The options that commands share, so that each is spelt, parsed and refused in one way."""

import math
import sys
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

from vision_core import InputError
from vision_core.errors import naming
from vision_core.files import check_suffix
from vision_core.parsing import choose
from vision_view import PLOT_SUFFIXES

T = TypeVar("T")

UNATTENDED_SECONDS = 5.0

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object, and nothing else.")]
SecondsOption = Annotated[
    float | None,
    typer.Option(
        metavar="S", help="How long to run. By default until Ctrl-C, or 5 s when not on a terminal."
    ),
]
DepthScaleOption = Annotated[
    float, typer.Option(metavar="N", help="The depth's units per metre: 1000 for mm, 5000 for TUM.")
]


def output_option(
    metavar: str, text: str, suffixes: Sequence[str] = (), names: Sequence[str] = ("-o", "--output")
) -> Any:
    """A file that has none of the `suffixes` is refused before the work is done."""

    def check(path: Path | None) -> Path | None:
        if path is not None and suffixes:
            check_suffix(path, suffixes)
        return path

    return typer.Option(*names, metavar=metavar, help=text, callback=check)


def plot_option(text: str) -> Any:
    return output_option("PLOT", text, PLOT_SUFFIXES, ["--plot"])


def camera_option(text: str) -> Any:
    return typer.Option("--camera", metavar="FILE", help=text)


def bounds_option(text: str) -> Any:
    return typer.Option(metavar="x0,x1,y0,y1,z0,z1", help=f"{text}, in metres.")


def choice_option(what: str, options: Collection[str], text: str) -> Any:
    def check(parameter: typer.CallbackParam, given: str | None) -> str | None:
        with naming(parameter.opts[0]):
            return given if given is None else choose(given, options, what)

    return typer.Option(metavar="|".join(options), help=text, callback=check)


def parsed(option: str, text: str, parse: Callable[[str], T]) -> T:
    with naming(f"{option} is {text!r}"):
        return parse(text)


def run_time_s(seconds: float | None, as_json: bool) -> float:
    if seconds is None:
        return math.inf if sys.stdout.isatty() and not as_json else UNATTENDED_SECONDS
    if not seconds >= 1:
        raise InputError(f"--seconds is {seconds:g}; measuring needs at least 1")
    return seconds
