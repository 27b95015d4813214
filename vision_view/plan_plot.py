"""A still picture of a planned path: both images, with the faces. It needs no screen."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font

from vision_core.files import PathLike
from vision_view.figures import save_figure
from visual_servo.planning import Path, Scene

_FACE, _EDGE, _PATH, _START, _GOAL = "#c9d3dd", "#4a5866", "#0b63ce", "#15883e", "#d22730"
_PANEL_INCHES = 5.5
_TICKS = 12  # about this many dots mark equal times
_LONGEST_LABEL = 16


def plot_plan(scene: Scene, path: Path, file: PathLike) -> None:
    """Write the picture in the format that the file's name ends with."""
    width, height = scene.image_size
    panel_height = _PANEL_INCHES * np.clip(height / width, 0.4, 1.5)
    figure = Figure(figsize=(2 * _PANEL_INCHES + 1, panel_height + 1.3), layout="constrained")
    for camera, axes in enumerate(figure.subplots(1, 2)):
        columns = slice(2 * camera, 2 * camera + 2)
        _draw_obstacles(axes, scene, path, columns)
        _draw_path(axes, path, columns, camera)
        axes.set(title=("Left image", "Right image")[camera], xlabel="x (px)", ylabel="y (px)")
        axes.set(xlim=(0, width), ylim=(height, 0), aspect="equal")
    figure.suptitle(f"A move of {path.duration_s:.1f} s, with a margin of {scene.margin_px:g} px")
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries, loc="outside lower center", ncols=7, frameon=False)
    save_figure(figure, file)


def _draw_obstacles(axes: Any, scene: Scene, path: Path, columns: slice) -> None:
    pixels = scene.marks[:, columns]
    for rows in scene.face_rows:
        axes.fill(*pixels[rows].T, facecolor=_FACE, edgecolor=_EDGE, alpha=0.8, label="face")
    for corners in path.inferred_corners:
        axes.plot(*corners[columns], "x", color=_EDGE, markersize=5, label="inferred corner")
    for number, (name, match) in enumerate(scene.vertices.items(), start=1):
        label = name[:_LONGEST_LABEL] if _can_draw(name) else f"#{number}"
        style = {"color": _EDGE, "fontsize": 8, "parse_math": False, "in_layout": False}
        axes.annotate(label, match[columns], (3, 3), textcoords="offset points", **style)


def _draw_path(axes: Any, path: Path, columns: slice, camera: int) -> None:
    pixels, hidden = path.points[:, columns], path.hidden[:, camera]
    axes.plot(*pixels[[0, -1]].T, color="gray", linewidth=0.7, label="straight way")
    axes.plot(*np.where(hidden[:, None], np.nan, pixels).T, color=_PATH, linewidth=2, label="path")
    if hidden.any():
        axes.plot(*pixels.T, color=_PATH, linewidth=1.2, linestyle=(0, (2, 2)), label="hidden")
    ticks = path.sample(np.linspace(0, path.duration_s, _TICKS + 1))[:, columns]
    axes.plot(*ticks.T, "o", color=_PATH, markerfacecolor="white", markersize=3.5)
    axes.plot(*pixels[0], "o", color=_START, markersize=8, label="start")
    axes.plot(*pixels[-1], "*", color=_GOAL, markersize=13, label="goal")


def _can_draw(name: str) -> bool:
    """Matplotlib's own font has no Japanese, so such a vertex goes by its place in the file."""
    font = get_font(findfont(FontProperties()))
    return all(font.get_char_index(ord(character)) for character in name)
