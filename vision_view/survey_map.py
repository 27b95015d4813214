"""A survey seen from above. It needs no screen."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from calibration.survey.readings import grouped
from calibration.survey.result import SurveyedCamera, SurveyResult
from vision_core.arrays import Floats
from vision_core.poses import transform

CAMERA_COLOR, MOVED_COLOR, STATION_COLOR, STOP_COLOR = "#0a6fd6", "#d62222", "#222222", "#e08a00"
MAX_LABELLED_STATIONS, MANY_CAMERAS = 20, 20
WIDTH_IN = 11.0
LABEL_IN = (0.5, 0.11)  # a station's


def draw_map(result: SurveyResult, moved: Collection[str] = ()) -> Figure:
    stations, stops = (
        np.array([pose[:2, 3] for pose in poses.values()])
        for poses in (result.stations, result.stops)
    )
    mounts = [each.camera.pose[:2, 3] for each in result.cameras.values()]
    width, depth = np.ptp(np.vstack([stations, stops, mounts]), axis=0) + 6
    figure = Figure(
        (WIDTH_IN, np.clip(WIDTH_IN * depth / width, 2.5, 11) + 1), layout="constrained"
    )
    axes = figure.add_subplot(xlabel="x (m)", ylabel="y (m)")
    axes.set_aspect("equal", adjustable="datalim")
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.margins(0.09, 0.1)
    axes.grid(color="#eeeeee")
    axes.set_axisbelow(True)
    axes.plot(*stations.T, "^--", color=STATION_COLOR, linewidth=0.7, label="the parent's stations")
    axes.plot(
        *stops.T, ".", color=STOP_COLOR, markersize=4, label="the children's stops", zorder=1.5
    )
    labelled = None if len(stations) <= MAX_LABELLED_STATIONS else 1
    _label_stations(axes, dict(zip(result.stations, stations[:labelled], strict=False)), width)

    size = 9 if len(mounts) <= MANY_CAMERAS else 6
    for has_moved, names in grouped(result.cameras, lambda name: name in moved).items():
        color = MOVED_COLOR if has_moved else CAMERA_COLOR
        for name in names:
            _draw_camera(axes, name, result.cameras[name], color, size)
        legend = "cameras that have moved" if has_moved else "cameras, with 95 % bounds"
        axes.plot([], [], "s", color=color, label=legend if result.residuals else "cameras")
    figure.legend(loc="outside upper center", ncols=4, frameon=False)
    return figure


def _label_stations(axes: Any, places: Mapping[str, Floats], width_m: float) -> None:
    """Stations whose labels would cover each other share one, as on a way out and back."""
    label_m = width_m * np.array(LABEL_IN) / WIDTH_IN

    def first_near(name: str) -> str:
        return next(each for each in places if (abs(places[each] - places[name]) < label_m).all())

    for first, names in grouped(places, first_near).items():
        _label(axes, ", ".join(names), places[first], STATION_COLOR, 7)


def _draw_camera(axes: Any, name: str, surveyed: SurveyedCamera, color: str, size: int) -> None:
    """With its view, out to the farthest LED."""
    camera = surveyed.camera
    assert camera.size is not None
    (fx, _, cx), place = camera.camera_matrix[0], camera.pose[:2, 3]
    depth = transform(camera.camera_from_world, surveyed.leds)[:, 2].max()
    edges = [(0, 0, 0), (-cx / fx, 0, 1), ((camera.size[0] - cx) / fx, 0, 1)]
    wedge = transform(camera.pose, depth * np.array(edges))[:, :2]
    axes.fill(*wedge.T, color=color, alpha=0.15, linewidth=0)
    axes.plot(*place, "s", color=color, markersize=size * 0.7)
    if surveyed.uncertainty:
        name += f"  {surveyed.uncertainty.bound_mm:.{int(surveyed.uncertainty.bound_mm < 10)}f} mm"
    _label(axes, name, place, color, size)


def _label(axes: Any, text: str, place: Any, color: str, size: int) -> None:
    printable = "".join(filter(str.isprintable, text))
    style = {"color": color, "fontsize": size, "va": "center", "parse_math": False}
    axes.annotate(printable, place, (size * 0.7, size * 0.5), textcoords="offset points", **style)
