"""The options that commands share, and how a command prints its result."""

import json
import math
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.console import Console
from rich.progress import Progress

from vision_core import InputError

UNATTENDED_SECONDS = 5.0

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object, and nothing else.")]
SecondsOption = Annotated[
    float | None,
    typer.Option(help="How long to run. By default until Ctrl-C, or 5 s when not on a terminal."),
]


def run_time_s(seconds: float | None, as_json: bool) -> float:
    if seconds is None:
        return math.inf if sys.stdout.isatty() and not as_json else UNATTENDED_SECONDS
    if not seconds >= 1:
        raise InputError(f"--seconds is {seconds:g}; measuring needs at least 1")
    return seconds


def check_plot(path: Path | None) -> Path | None:
    """An option's callback, which refuses a plot's name before the work is done."""
    if path is not None:
        from vision_view.figures import figure_format

        figure_format(path)
    return path


def progress_bar() -> Progress:
    """It shows on a terminal only."""
    console = Console(stderr=True)
    return Progress(console=console, transient=True, disable=not console.is_terminal)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"rtvision: warning: {warning}", file=sys.stderr)


def report(result: dict[str, Any], text: str, *, as_json: bool) -> None:
    print(json.dumps(result, allow_nan=False) if as_json else text)
