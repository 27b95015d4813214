"""One file for each command. A run imports only its own command's, which keeps the start quick."""

import inspect
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from vision_core.version import VERSION

# Each is a function in a module, and both have its name, with _ for the blank.
COMMANDS = (
    "demo",
    "init",
    "rtcd",
    "nameserver",
    "doctor",
    "grab",
    "record",
    "cloud",
    "objects",
    "listen",
    "replay",
    "calibrate planes",
    "calibrate refine",
    "calibrate points",
    "calibrate survey",
    "calibrate board",
    "floor",
    "triangulate",
    "plan",
    "locate",
    "stereo",
    "match",
)
_CALIBRATE_HELP = """Find cameras' lenses and poses, and write camera files.

Example: rtvision calibrate planes kinect1.depth.png --camera kinect1.yaml
"""


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"rtvision {VERSION}")
        raise typer.Exit


def _rtvision(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Cameras, point clouds, calibration and visual servo as RT-Components.

    Example: rtvision demo
    """


def make_app(arguments: Sequence[str] = ()) -> typer.Typer:
    """With the one command that `arguments` begin with, or else with all of them."""
    app = typer.Typer(
        callback=_rtvision,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,  # Rich's tables cut long options short in 80 columns
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    calibrate = typer.Typer(help=_CALIBRATE_HELP, no_args_is_help=True)
    app.add_typer(calibrate, name="calibrate")
    asked = [name for name in COMMANDS if name.split() == list(arguments[: name.count(" ") + 1])]
    for name in asked or COMMANDS:
        identifier = name.replace(" ", "_")
        function = getattr(import_module(f"{__name__}.{identifier}"), identifier)
        group, _, last = name.rpartition(" ")
        # \b keeps the example on one line, to be copied.
        text = inspect.cleandoc(function.__doc__).replace("Example:", "\b\nExample:")
        register = (calibrate if group else app).command
        register(last, help=text, short_help=text.partition("\n")[0])(function)
    return app
