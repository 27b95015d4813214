"""Writing a Matplotlib figure, with no screen."""

import io
import warnings

from matplotlib import rc_context
from matplotlib.figure import Figure

from vision_core.files import PathLike, check_suffix, write_file
from vision_view import PLOT_SUFFIXES


def encode_figure(figure: Figure, kind: str) -> bytes:
    """In SVG text stays text, so the browser's fonts serve for any script."""
    picture = io.BytesIO()
    with warnings.catch_warnings(), rc_context({"svg.fonttype": "none"}):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(picture, format=kind, dpi=100)
    return picture.getvalue()


def save_figure(figure: Figure, path: PathLike) -> None:
    write_file(path, encode_figure(figure, check_suffix(path, PLOT_SUFFIXES)[1:]))
