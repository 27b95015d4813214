from pathlib import Path
from typing import Annotated

import typer

from rtc.modules import MODULES_FOLDER
from rtvision.systems import SYSTEMS, system_conf
from vision_core import InputError
from vision_core.files import read_bytes, write_file


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Made if it is not there.")],
    force: Annotated[
        bool, typer.Option("--force", help="Replace changed files, keeping each as NAME.1.bak.")
    ] = False,
) -> None:
    """Write an rtc.conf and example systems that work with this installation.

    Example: `rtvision init lab && rtvision rtcd -f lab/rtc.conf`
    """
    load_path = MODULES_FOLDER.as_posix()
    files = {folder / f"{name}.conf": system_conf(name, load_path).encode() for name in SYSTEMS}
    for file, content in files.items():
        if not force and file.exists() and read_bytes(file) != content:
            raise InputError(f"{file} exists and differs; choose another folder, or add --force")
    for (file, content), purpose in zip(files.items(), SYSTEMS.values(), strict=True):
        write_file(file, content, keep_previous=True)
        print(f"{file}: {purpose}")
