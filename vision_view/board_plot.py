"""The picture of a board calibration: where the boards were, and how well each view fits."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from calibration.board import BoardCalibration, CameraResult
from vision_core.files import PathLike
from vision_view.figures import save_figure

MAX_LABELS = 30
_BAR, _REMARKED = "#3a76b0", "#d9822b"


def plot_board_calibration(result: BoardCalibration, path: PathLike) -> None:
    """Write a picture with a row for each camera."""
    figure = Figure(figsize=(12, 4.6 * len(result.cameras)), layout="constrained")
    rows = figure.subplots(len(result.cameras), 2, squeeze=False, width_ratios=(3, 2))
    titles = ("Left camera", "Right camera") if len(result.cameras) == 2 else ("Coverage",)
    for (coverage, errors), camera, title in zip(rows, result.cameras, titles, strict=True):
        _draw_coverage(coverage, camera, title)
        _draw_errors(errors, camera)
    save_figure(figure, path)


def _draw_coverage(axes: Any, result: CameraResult, title: str) -> None:
    width, height = result.camera.size or (1, 1)
    counts = np.ma.masked_equal(result.view_counts(), 0)
    axes.set_facecolor("#fbe3e0")
    axes.imshow(counts, cmap="Greys", vmin=0, vmax=3 * counts.max(), extent=(0, width, height, 0))
    pixels = np.concatenate([view.pixels for view in result.views])
    errors = np.linalg.norm(np.concatenate([view.residuals for view in result.views]), axis=1)
    order = np.argsort(errors)  # the worst on top
    dots = axes.scatter(*pixels[order].T, c=errors[order], s=9, linewidths=0, vmin=0)
    axes.figure.colorbar(dots, ax=axes, label="corner's error (px)")
    axes.set(xlabel="u (px)", ylabel="v (px)")
    axes.set_title(f"{title}: {result.coverage:.0%} of the image; pink was never covered")


def _draw_errors(axes: Any, result: CameraResult) -> None:
    views = [view for view in result.views if view.name]
    places = range(1, len(views) + 1)
    colors = [_REMARKED if view.remark else _BAR for view in views]
    axes.barh(places, [view.rms_px or 0 for view in views], color=colors)
    axes.axvline(result.rms_px, color="black", linestyle="--", linewidth=1)
    axes.set(title=f"RMS of each view; of all, {result.rms_px:.3f} px", xlabel="px")
    axes.set_ylim(len(views) + 0.6, 0.4)
    if len(views) > MAX_LABELS:
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
        axes.set_ylabel("picture")
        return
    axes.set_yticks(
        places,
        [_label(view.name, at) for at, view in zip(places, views, strict=True)],
        fontsize=8,
        parse_math=False,
    )
    for place, view in zip(places, views, strict=True):
        axes.text(0, place, f" {view.remark}", va="center", fontsize=8)


def _label(name: str, place: int) -> str:
    """Matplotlib's own font has no Japanese, so such a file goes by its place in the list."""
    name = Path(name).name
    return name[-24:] if name.isascii() and name.isprintable() else f"picture {place}"
