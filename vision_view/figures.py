"""Writing a Matplotlib figure, with no screen."""

import io
import warnings
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from vision_core import InputError
from vision_core.files import PathLike, write_file

FORMATS = ("png", "svg", "pdf", "jpg", "jpeg")


def figure_format(path: PathLike) -> str:
    """That which its name ends with. A command asks before its work, so as to refuse early."""
    if (kind := Path(path).suffix.lower().removeprefix(".")) not in FORMATS:
        raise InputError(f"{path}: a plot's name must end in .png, .svg, .pdf or .jpg; rename it")
    return kind


def encode_figure(figure: Figure, kind: str) -> bytes:
    """In SVG text stays text, so the browser's fonts serve for any script."""
    picture = io.BytesIO()
    with warnings.catch_warnings(), rc_context({"svg.fonttype": "none"}):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(picture, format=kind, dpi=100)
    return picture.getvalue()


def save_figure(figure: Figure, path: PathLike) -> None:
    write_file(path, encode_figure(figure, figure_format(path)))
