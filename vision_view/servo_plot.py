"""A plot of a servo's steps. It needs no screen."""

from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import SymmetricalLogLocator

from vision_core import InputError
from vision_core.files import PathLike
from vision_view.figures import save_figure
from visual_servo import State, StepLog

_SHADES = {State.EXPLORING: "#fff1c2", State.REACHED: "#dff3df", State.STOPPED: "#fadcdc"}


def plot_steps(log: StepLog, path: PathLike) -> None:
    """Write a PNG of the features, the error, the joint speeds and the Jacobian's strengths."""
    if not log:
        raise InputError("the log has no steps; give it to a Servo as `log`, and run that")
    figure = Figure(figsize=(12, 7), layout="constrained")
    panels = figure.subplot_mosaic([["images", name] for name in ("error", "speeds", "jacobian")])
    _draw_features(panels["images"], log)

    times_s, strengths = log.column("time_s"), np.linalg.svd(log.column("jacobian"))[1]
    panels["error"].plot(times_s, log.column("error_px"), color="black")
    panels["error"].set(ylabel="error (px)")
    panels["error"].set_yscale("symlog", linthresh=1)
    panels["error"].yaxis.set_major_locator(
        SymmetricalLogLocator(base=10, linthresh=1, subs=(1, 3))
    )
    panels["error"].yaxis.set_major_formatter("{x:g}")
    panels["error"].set_ylim(bottom=0)
    for joint, speeds in enumerate(log.column("speeds").T, start=1):
        panels["speeds"].plot(times_s, speeds, linewidth=1, label=str(joint))
    panels["speeds"].set(ylabel="joint speeds (rad/s)")
    panels["speeds"].legend(ncols=8, fontsize="small", loc="lower right", handlelength=1)
    panels["jacobian"].plot(times_s, strengths)
    panels["jacobian"].set(ylabel="singular values of J (px/rad)", xlabel="time (s)")
    _shade_states(panels["error"], log)

    save_figure(figure, path)


def _draw_features(axes: Any, log: StepLog) -> None:
    features, targets = log.column("features"), log.column("target")
    for point in range(features.shape[1] // 2):
        columns = slice(2 * point, 2 * point + 2)
        (line,) = axes.plot(*features[:, columns].T, ".-", markersize=3, label=f"point {point + 1}")
        axes.plot(*targets[:, columns].T, color="black", linewidth=0.6)
        axes.plot(*targets[-1, columns], "x", color=line.get_color(), markersize=12)
    axes.set(title="Features, and their targets in black", xlabel="x (px)", ylabel="y (px)")
    axes.set_aspect("equal", adjustable="datalim")
    axes.invert_yaxis()
    if features.shape[1] > 2:
        axes.legend()


def _shade_states(axes: Any, log: StepLog) -> None:
    labelled = set()
    for (state, stop), group in groupby(log, lambda step: (step.state, step.stop)):
        if state in _SHADES:
            steps, name = list(group), stop.code.replace("_", " ") if stop else state.value
            label = "" if name in labelled else name
            axes.axvspan(steps[0].time_s, steps[-1].time_s, color=_SHADES[state], label=label)
            labelled.add(name)
    if labelled:
        axes.legend(fontsize="small", loc="best")
