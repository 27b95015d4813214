"""A still picture of a field cloud, beside one camera's frame. It needs no screen."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from vision_core import Cloud, Frame
from vision_core.field import FIELD_LENGTH_M, FIELD_WIDTH_M
from vision_core.files import PathLike
from vision_view.figures import save_figure

_FIELD_COLOR = "#cfe6d2"
_PLOT_HEIGHT_M = 0.5


def plot_field_cloud(cloud: Cloud, frame: Frame, path: PathLike) -> None:
    """Write a PNG: colour and depth on the left, the cloud over the field on the right."""
    figure = Figure(figsize=(12, 5.6))
    depth, color = frame.rgbd()

    if color is not None:
        axes = figure.add_axes((0.02, 0.52, 0.24, 0.42), title="One camera", xticks=[], yticks=[])
        axes.imshow(color.pixels, cmap="gray")
    axes = figure.add_axes((0.02, 0.03, 0.24, 0.42), title="Its depth", xticks=[], yticks=[])
    drawn = axes.imshow(np.ma.masked_equal(depth.pixels, 0) / 1000, cmap="turbo")
    figure.colorbar(drawn, cax=axes.inset_axes((1.03, 0, 0.04, 1)), label="m")

    title = f"Cloud in the field frame, floor cut: {len(cloud):,} points"
    figure.text(0.67, 0.955, title, ha="center", fontsize="large")
    area = (0.35, -0.2, 0.63, 1.35)  # 3D axes are square, and leave much of that empty
    _draw_cloud(figure.add_axes(area, projection="3d", computed_zorder=False), cloud)
    save_figure(figure, path)


def _draw_cloud(axes: Any, cloud: Cloud) -> None:
    x, y = FIELD_LENGTH_M / 2, FIELD_WIDTH_M / 2
    axes.plot_surface(
        *np.meshgrid([-x, x], [-y, y]), np.zeros((2, 2)), color=_FIELD_COLOR, shade=False
    )
    axes.plot([0, 0], [-y, y], 0, color="white", zorder=2)
    colors = "dimgray" if cloud.colors is None else cloud.colors / 255
    axes.scatter(*cloud.points.T, c=colors, s=3, linewidths=0, depthshade=False, zorder=3)
    axes.set(xlim=(-x, x), ylim=(-y, y), zlim=(0, _PLOT_HEIGHT_M), zticks=[0, _PLOT_HEIGHT_M])
    axes.set(xticks=[-2, -1, 0, 1, 2], yticks=[-1, 0, 1])
    axes.set_xlabel("x (m)", labelpad=14)
    axes.set_ylabel("y (m)", labelpad=14)
    axes.set_box_aspect((2 * x, 2 * y, _PLOT_HEIGHT_M))
    axes.view_init(elev=26, azim=28)
    axes.patch.set_visible(False)
