"""A plane calibration as the camera saw it: the three planes coloured, and the field's axes."""

from typing import Any

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.patheffects import withStroke

from calibration.planes import PlaneCalibration
from vision_core.arrays import Floats
from vision_core.files import PathLike
from vision_core.poses import invert, transform
from vision_view.figures import save_figure

_PLANE_COLORS = {"yz": "#e8776c", "xz": "#6dbf73", "xy": "#7fa8e8"}  # as the axis that each faces
_AXIS_COLORS = {"x": "#b3160a", "y": "#0a7015", "z": "#1238b0"}
_AXIS_M = 0.5
_HALO = [withStroke(linewidth=3, foreground="white")]


def plot_corner(result: PlaneCalibration, path: PathLike) -> None:
    """On the right, each point's distance from its plane shows warp and clutter."""
    figure = Figure(figsize=(13, 6), layout="constrained")
    left, right = figure.subplots(1, 2)
    places = _on_image(result.points)
    nearness = np.argsort(np.argsort(-result.points[:, 2])) / len(places)
    colors = np.repeat(0.45 + 0.45 * nearness[:, None], 3, axis=1)
    for number, name in enumerate(result.plane_names):
        colors[result.labels == number] = to_rgb(_PLANE_COLORS[name])
    dots: dict[str, Any] = {"s": max(4e5 / len(places), 1.5), "marker": "s", "linewidths": 0}
    left.scatter(*places.T, c=colors, **dots)

    is_used = result.labels >= 0
    limit_mm = 3 * result.rms_mm
    right.scatter(*places[~is_used].T, color="0.75", **dots)
    shading = {"c": result.residuals_mm[is_used], "vmin": -limit_mm, "vmax": limit_mm}
    drawn = right.scatter(*places[is_used].T, cmap="RdBu_r", **shading, **dots)
    figure.colorbar(drawn, label="mm in front of its plane", shrink=0.7)

    (x0, y0), (x1, y1) = np.percentile(places, [0.01, 99.99], axis=0)
    for axes in (left, right):
        axes.set(xlim=(x0, x1), ylim=(y1, y0), aspect="equal", xticks=[], yticks=[])
    _draw_axes(left, invert(result.world_from_camera))
    for number, corner in enumerate(result.corners, 1):
        if len(result.corners) > 1 and corner.point[2] > 0:
            style = {"ha": "center", "va": "top", "clip_on": True, "path_effects": _HALO}
            left.text(
                *_on_image(corner.point),
                f"\ncorner {number}" + ", used" * (number == result.corner),
                **style,
            )
    legend = [
        Patch(color=_PLANE_COLORS[name], label=f"{name}: {rms_mm:.1f} mm RMS")
        for name, rms_mm in result.planes_rms_mm.items()
    ]
    left.legend(handles=legend, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, frameon=False)
    position = result.world_from_camera[:3, 3]
    left.set_title("The camera is at ({:.3f}, {:.3f}, {:.3f}) m".format(*position))
    right.set_title("The walls meet at {:.2f}°".format(result.angles_deg["walls"]))
    save_figure(figure, path)


def _on_image(points: Floats) -> Floats:
    return points[..., :2] / points[..., 2:]


def _draw_axes(axes: Any, camera_from_world: Floats) -> None:
    origin, *tips = transform(camera_from_world, _AXIS_M * np.eye(4, 3, -1))
    for (name, color), tip in zip(_AXIS_COLORS.items(), tips, strict=True):
        if min(origin[2], tip[2]) > 0:
            start, end = _on_image(origin), _on_image(tip)
            arrow = {"arrowstyle": "-|>", "color": color, "lw": 2, "shrinkA": 0, "shrinkB": 0}
            axes.annotate("", end, start, arrowprops=arrow)
            style = {"color": color, "weight": "bold", "size": 13, "path_effects": _HALO}
            axes.annotate(name, end + 0.15 * (end - start), ha="center", va="center", **style)
