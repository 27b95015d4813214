"""The one folder that components write to. Any peer can change a setting, so none is a path."""

import os
import re
from pathlib import Path

from vision_core import InputError
from vision_core.files import WINDOWS_DEVICE


def data_folder() -> Path:
    return Path(os.environ.get("RTVISION_DATA") or "rtvision-data")


def is_in_data_folder(path: str) -> bool:
    return Path(os.path.realpath(path)).parent == Path(os.path.realpath(data_folder()))


def parse_name(text: str) -> str:
    """A name for a file in the data folder, or ""."""
    if not re.fullmatch(r"(\w[\w .-]{0,79})?", text):
        raise InputError(
            f"give a plain name of letters, digits, blanks, dots and dashes; the file goes in "
            f"{data_folder()}, which the variable RTVISION_DATA can move"
        )
    if WINDOWS_DEVICE.fullmatch(text):
        raise InputError("on Windows that is the name of a device; choose another")
    return text
