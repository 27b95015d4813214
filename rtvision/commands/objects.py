import math
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from pointcloud_server import FieldFilter
from pointcloud_server.objects import FieldObject, ObjectSettings, find_objects, parse_team_colors
from rtvision.commands.options import JsonFlag, bounds_option, parsed
from rtvision.commands.output import report
from vision_core import Bounds, Cloud
from vision_core.captures import load_capture
from vision_core.colors import parse_color
from vision_core.parsing import parse_numbers


def objects(
    capture: Annotated[
        Path,
        typer.Argument(
            metavar="CAPTURE",
            help="A folder with NAME.yaml, NAME.depth.png and NAME.color.png for each camera.",
        ),
    ],
    teams: Annotated[
        str | None,
        typer.Option(metavar="NAME:COLOUR,", help="The chest labels; blue,yellow if not given."),
    ] = None,
    ball_color: Annotated[
        str | None, typer.Option(metavar="COLOUR", help="A name or hex RGB; orange if not given.")
    ] = None,
    ball_diameter: Annotated[float | None, typer.Option(metavar="M", help="In metres.")] = None,
    robot_height: Annotated[
        str | None, typer.Option(metavar="LEAST,MOST", help="Of a standing robot, in metres.")
    ] = None,
    robot_width: Annotated[
        str | None, typer.Option(metavar="LEAST,MOST", help="Of its footprint's sides, in metres.")
    ] = None,
    bounds: Annotated[str | None, bounds_option("Where to look")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Find the robots and the ball in a capture of the field.

    Example: rtvision objects field/ --teams blue,away:e61e1e --json
    """
    given: dict[str, Any] = {} if ball_diameter is None else {"ball_diameter_m": ball_diameter}
    for option, name, text, parse in (
        ("--teams", "team_colors", teams, parse_team_colors),
        ("--ball-color", "ball_color", ball_color, parse_color),
        ("--robot-height", "robot_height_m", robot_height, _parse_range),
        ("--robot-width", "robot_width_m", robot_width, _parse_range),
        ("--bounds", "bounds", bounds, Bounds.parse),
    ):
        if text is not None:
            given[name] = parsed(option, text, parse)
    settings = ObjectSettings(**given)
    found = find_objects(_merged_cloud(capture, settings.bounds), settings)
    lines = list(map(_describe, found)) or ["No robot and no ball"]
    report({"objects": [thing.to_dict() for thing in found]}, lines, as_json=as_json)


def _parse_range(text: str) -> list[float]:
    return parse_numbers(text, "0.2,0.4")


def _merged_cloud(capture: Path, bounds: Bounds) -> Cloud:
    views = load_capture(capture).values()
    clouds = [FieldFilter(view.camera, bounds)(view.depth_mm, view.rgb) for view in views]
    points = np.concatenate([cloud.points for cloud in clouds])
    if all(cloud.colors is None for cloud in clouds):
        return Cloud(points)
    # Black matches no colour, so a camera without colour adds shape alone.
    colors = [
        np.zeros(cloud.points.shape, np.uint8) if cloud.colors is None else cloud.colors
        for cloud in clouds
    ]
    return Cloud(points, np.concatenate(colors))


def _describe(thing: FieldObject) -> str:
    name = "ball" if thing.kind == "ball" else f"{thing.team or 'unknown'} robot {thing.id}"
    text = "{:<16} at ({:6.3f}, {:6.3f}, {:5.3f}) m".format(name, *thing.position)
    if thing.heading is not None:
        return f"{text}, heading {math.degrees(thing.heading):.0f} degrees"
    return text + (", fallen" if thing.fallen else "")
