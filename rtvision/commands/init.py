from pathlib import Path
from typing import Annotated

import typer

from rtc.modules import MODULES_FOLDER
from rtvision.systems import SYSTEMS, system_conf, system_file
from vision_core import InputError
from vision_core.files import read_bytes, write_file


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Made if it is not there.")],
    force: Annotated[
        bool, typer.Option("--force", help="Replace changed files, keeping each as NAME.1.bak.")
    ] = False,
) -> None:
    """Write an rtc.conf and example systems that work with this installation.

    Example: rtvision init lab && rtvision rtcd -f lab/rtc.conf
    """
    load_path = MODULES_FOLDER.as_posix()
    files = {}
    for name, purpose in SYSTEMS.items():
        files[f"{name}.conf"] = system_conf(name, load_path), purpose
        if xml := system_file(name):
            files[f"{name}.xml"] = xml, "their wiring, for RTSystemEditor and rtresurrect"
    for name, (text, _) in files.items():
        if not force and (file := folder / name).exists() and read_bytes(file) != text.encode():
            raise InputError(f"{file} exists and differs; choose another folder, or add --force")
    for name, (text, purpose) in files.items():
        write_file(folder / name, text.encode(), keep_previous=True)
        print(f"{folder / name}: {purpose}")
