from pathlib import Path
from typing import Annotated

import typer

from rtvision.commands.options import JsonFlag, choice_option, output_option
from rtvision.commands.output import report, written
from vision_core.errors import naming
from vision_view import PLOT_SUFFIXES
from visual_servo import planning
from visual_servo.planning.planner import DEFAULT_SPEED_PX_S


def plan(
    file: Annotated[
        Path,
        typer.Argument(metavar="SCENE", help="A YAML file with a start, a goal and faces."),
    ],
    output: Annotated[
        Path | None,
        output_option("PLOT", "Draw it: PNG, SVG, PDF or JPEG.", PLOT_SUFFIXES),
    ] = None,
    method: Annotated[
        str, choice_option("method", planning.METHODS, "kii is the paper's.")
    ] = "projective",
    speed_px_s: Annotated[
        float, typer.Option(metavar="PX/S", help="The highest speed in either image.")
    ] = DEFAULT_SPEED_PX_S,
    noise_px: Annotated[
        float | None,
        typer.Option(metavar="PX", help="The marks' standard error; about 1 if not given."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Plan a path round obstacles that are marked in two uncalibrated images.

    Example: rtvision plan scene.yaml -o path.png
    """
    scene = planning.load_scene(file)
    with naming(file):
        path = planning.plan(scene, method=method, speed_px_s=speed_px_s, noise_px=noise_px)
    lines = [f"A path of {len(path.points)} points and {path.duration_s:.1f} s"]
    if scene.faces:
        lines[0] += f", at least {path.clearance_px:.1f} px from the obstacles"
    if path.clearance_px < scene.margin_px:
        is_kii = method == "kii"
        cause = "this method applies it to xr alone" if is_kii else "an end lies within it"
        lines.append(f"That is less than the margin of {scene.margin_px:g} px: {cause}")
    lines += [
        f"An obstacle hides {share:.0%} of its points from the {camera} camera"
        for camera, share in zip(("left", "right"), path.hidden.mean(axis=0), strict=True)
        if share
    ]
    if output is not None:
        from vision_view.plan_plot import plot_plan

        plot_plan(scene, path, output)
        lines += written(output)
    result = {
        "path": path.points.tolist(),
        "times_s": path.times_s.tolist(),
        "duration_s": path.duration_s,
        "clearance_px": path.clearance_px if scene.faces else None,
        "hidden": path.hidden.tolist(),
        "method": method,
    }
    report(result, lines, as_json=as_json)
