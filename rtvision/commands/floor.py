import math
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from calibration import locating
from calibration.points.table import PIXEL_COLUMNS
from rtvision.commands.options import JsonFlag
from rtvision.commands.output import report, warn
from rtvision.commands.places import PIXELS, check_inside, describe_place, load_placed, parse_pixel
from vision_core import InputError
from vision_core.tables import read_table


def floor(
    camera: Annotated[Path, typer.Argument(metavar="CAMERA", help="A camera file with a pose.")],
    pixels: Annotated[
        list[str] | None, typer.Argument(metavar="U,V", help="Pixels, from the top left.")
    ] = None,
    table: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Take the pixels from rows of u v.")
    ] = None,
    height: Annotated[
        float,
        typer.Option(metavar="M", help="The z of the floor, or of the thing seen, in metres."),
    ] = 0.0,
    as_json: JsonFlag = False,
) -> None:
    """Give the place on the floor, in the world frame, that each pixel shows.

    Example: rtvision floor cam1.yaml 160,200 80,150
    """
    if bool(pixels) == (table is not None):
        raise InputError("give pixels, such as 160,200, or else --table FILE")
    if not math.isfinite(height):
        raise InputError(f"--height is {height}; give the floor's z in metres")
    placed = load_placed(camera)
    if table is None:
        seen = np.array([parse_pixel(pixel) for pixel in pixels or ()])
        places = [str(camera)] * len(seen)
    else:
        rows = read_table(table, PIXEL_COLUMNS)
        warn(rows.notes)
        seen, places = rows.numbers(*PIXELS), [rows.place(at) for at in range(len(rows))]
    for pixel, place in zip(seen.tolist(), places, strict=True):
        check_inside(pixel, placed, place)
    positions = locating.floor_positions(placed, seen, height)
    resolutions = locating.floor_resolution(placed, seen, height)
    if len(misses := np.flatnonzero(np.isnan(resolutions))):
        (u, v), z = seen[misses[0]], placed.pose[2, 3]
        raise InputError(
            f"{places[misses[0]]}: the ray of ({u:g}, {v:g}) never meets z = {height:g}, from a "
            f"camera at z = {z:.3f}; choose a pixel on the floor, and check --height"
        )
    lines = [
        f"({u:g}, {v:g})  {describe_place(position, resolution)}"
        for (u, v), position, resolution in zip(seen, positions, resolutions, strict=True)
    ]
    result = {"positions": positions.tolist(), "m_per_px": resolutions.tolist()}
    report(result, lines, as_json=as_json)
