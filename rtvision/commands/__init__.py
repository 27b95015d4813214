"""One file for each command. CORBA and Matplotlib are imported only by those that run them."""

from typing import Annotated

import typer

from rtvision.commands.cloud import cloud
from rtvision.commands.demo import demo
from rtvision.commands.doctor import doctor
from rtvision.commands.init import init
from rtvision.commands.objects import objects
from rtvision.commands.serve import nameserver, rtcd
from rtvision.commands.udp import listen, replay
from vision_core.version import VERSION

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode="markdown",
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"rtvision {VERSION}")
        raise typer.Exit


@app.callback()
def _rtvision(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Cameras and point clouds as RT-Components.

    Example: `rtvision demo`
    """


for _command in (demo, init, rtcd, nameserver, doctor, cloud, objects, listen, replay):
    app.command()(_command)
