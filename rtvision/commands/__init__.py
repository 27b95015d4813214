"""One file for each command. A run imports only its own command's, which keeps the start quick."""

from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from vision_core.version import VERSION

# Each command's module. The function in it has the command's name, with _ for the blank.
COMMANDS = {
    "demo": "demo",
    "init": "init",
    "rtcd": "serve",
    "nameserver": "serve",
    "doctor": "doctor",
    "grab": "grab",
    "record": "record",
    "cloud": "cloud",
    "objects": "objects",
    "listen": "udp",
    "replay": "udp",
    "calibrate planes": "calibrate_planes",
    "calibrate refine": "calibrate_refine",
    "calibrate points": "calibrate_points",
    "calibrate survey": "calibrate_survey",
    "calibrate board": "calibrate_board",
    "floor": "locating",
    "triangulate": "locating",
    "plan": "plan",
    "locate": "locate",
    "stereo": "stereo",
    "match": "match",
}
_CALIBRATE_HELP = """Find cameras' lenses and poses, and write camera files.

Example: `rtvision calibrate planes kinect1.depth.png --camera kinect1.yaml`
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

    Example: `rtvision demo`
    """


def make_app(arguments: Sequence[str] = ()) -> typer.Typer:
    """With the one command that `arguments` begin with, or else with all of them."""
    app = typer.Typer(
        callback=_rtvision,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode="markdown",
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    calibrate = typer.Typer(help=_CALIBRATE_HELP, no_args_is_help=True)
    app.add_typer(calibrate, name="calibrate")
    asked = [name for name in COMMANDS if name.split() == list(arguments[: name.count(" ") + 1])]
    for name in asked or COMMANDS:
        function = getattr(import_module(f"{__name__}.{COMMANDS[name]}"), name.replace(" ", "_"))
        group, _, last = name.rpartition(" ")
        (calibrate if group else app).command(last)(function)
    return app
