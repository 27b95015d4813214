import math
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from calibration import locating
from calibration.points.table import PIXEL_COLUMNS
from rtvision.commands.output import JsonFlag, report
from vision_core import Camera, InputError, load_camera
from vision_core.arrays import Floats
from vision_core.files import PathLike, naming
from vision_core.tables import Column, read_table

_PIXELS = tuple(column.name for column in PIXEL_COLUMNS)
_SIGHTINGS = (
    Column("point", str, ("name", "id", "marker", "target", "点", "点名")),
    Column("camera", str, ("cam", "カメラ", "カメラ名")),
    *PIXEL_COLUMNS,
)


def floor(
    camera: Annotated[Path, typer.Argument(metavar="CAMERA", help="A camera file with a pose.")],
    pixels: Annotated[
        list[str] | None, typer.Argument(metavar="[U,V]...", help="Pixels, from the top left.")
    ] = None,
    table: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Take the pixels from rows of u v.")
    ] = None,
    height: Annotated[
        float, typer.Option(help="The z of the floor, or of the thing seen, in metres.")
    ] = 0.0,
    as_json: JsonFlag = False,
) -> None:
    """Give the place on the floor, in the world frame, that each pixel shows.

    Example: `rtvision floor cam1.yaml 160,200 80,150`
    """
    if bool(pixels) == (table is not None):
        raise InputError("give pixels, such as 160,200, or else --table FILE")
    if not math.isfinite(height):
        raise InputError(f"--height is {height}; give the floor's z in metres")
    placed = _load_placed(camera)
    if table is None:
        seen = np.array([_parse_pixel(pixel) for pixel in pixels or ()])
        places = [str(camera)] * len(seen)
    else:
        rows = read_table(table, PIXEL_COLUMNS)
        seen, places = rows.numbers(*_PIXELS), [rows.place(at) for at in range(len(rows))]
    for pixel, place in zip(seen.tolist(), places, strict=True):
        _check_inside(pixel, placed, place)
    positions = locating.floor_positions(placed, seen, height)
    resolutions = locating.floor_resolution(placed, seen, height)
    if len(misses := np.flatnonzero(np.isnan(resolutions))):
        (u, v), z = seen[misses[0]], placed.pose[2, 3]
        raise InputError(
            f"{places[misses[0]]}: the ray of ({u:g}, {v:g}) never meets z = {height:g}, from a "
            f"camera at z = {z:.3f}; choose a pixel on the floor, and check --height"
        )
    lines = [
        f"({u:g}, {v:g})  {_describe(position, resolution)}"
        for (u, v), position, resolution in zip(seen, positions, resolutions, strict=True)
    ]
    result = {"positions": positions.tolist(), "m_per_px": resolutions.tolist()}
    report(result, "\n".join(lines), as_json=as_json)


def triangulate(
    arguments: Annotated[
        list[str],
        typer.Argument(
            metavar="CAMERA U,V CAMERA U,V...",
            help="Each camera file and its pixel; with --table, the camera files or their folder.",
        ),
    ],
    table: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Rows of point, camera, u, v; NAME is in NAME.yaml."),
    ] = None,
    tolerance_px: Annotated[
        float, typer.Option(help="A camera that is further off than this is left out.")
    ] = locating.TOLERANCE_PX,
    as_json: JsonFlag = False,
) -> None:
    """Give the world position of a point that two or more cameras see.

    Example: `rtvision triangulate cam1.yaml 160,200 cam2.yaml 41.5,97`
    """
    if not tolerance_px > 0:
        raise InputError(f"--tolerance-px is {tolerance_px:g}; give a positive number")
    cameras, sightings = _from_words(arguments) if table is None else _from_table(arguments, table)
    by_cameras = defaultdict(list)  # points that the same cameras see are solved together
    for point, pixels in sightings.items():
        by_cameras[tuple(sorted(pixels))].append(point)
    entries: dict[str, dict[str, Any]] = {point: {"name": point} for point in sightings}
    for names, points in by_cameras.items():
        seen = np.array([[sightings[point][name] for name in names] for point in points])
        solved = _solve({name: cameras[name] for name in names}, seen, tolerance_px)
        for point, entry in zip(points, solved, strict=True):
            entries[point] |= entry

    first = next(iter(entries.values()))
    if not any(entry["position"] for entry in entries.values()):
        where = "" if table is None else f"{table}: {first['name']}: "
        raise InputError(
            f"{where}{first['problem']}; give pixels of one point from cameras that stand apart, "
            "calibrated in one world frame"
        )
    lines = [_describe_point(entry) for entry in entries.values()]
    report({"points": list(entries.values())}, "\n".join(lines), as_json=as_json)


_Sightings = dict[str, dict[str, Sequence[float]]]  # point, camera, pixel


def _from_words(words: list[str]) -> tuple[dict[str, Camera], _Sightings]:
    files = words[::2]
    if len(words) % 2 or len(set(files)) < max(len(files), 2):
        raise InputError("give two or more different camera files, each followed by its pixel U,V")
    pixels = dict(zip(files, map(_parse_pixel, words[1::2]), strict=True))
    cameras = {file: _load_placed(file) for file in files}
    for file in files:
        _check_inside(pixels[file], cameras[file], file)
    return cameras, {"point": pixels}


def _from_table(paths: list[str], path: Path) -> tuple[dict[str, Camera], _Sightings]:
    listed = (sorted(Path(p).glob("*.y*ml")) if Path(p).is_dir() else [Path(p)] for p in paths)
    files: dict[str, Path] = {}
    for file in (file for group in listed for file in group):
        if files.setdefault(unicodedata.normalize("NFC", file.stem), file) != file:
            raise InputError(f"{file}: another camera file is named {file.stem} too; rename one")
    table = read_table(path, _SIGHTINGS)
    cameras: dict[str, Camera] = {}
    sightings: _Sightings = defaultdict(dict)
    rows = zip(
        table["point"].tolist(),
        table["camera"].tolist(),
        table.numbers(*_PIXELS).tolist(),
        strict=True,
    )
    for at, (point, name, pixel) in enumerate(rows):
        if name not in files:
            known = ", ".join(files) or "none"
            raise InputError(f"{table.place(at)}: {name} has no camera file; those given: {known}")
        if name in sightings[point]:
            raise InputError(f"{table.place(at)}: {name} sees {point} twice; remove one row")
        if name not in cameras:
            cameras[name] = _load_placed(files[name])
        _check_inside(pixel, cameras[name], table.place(at))
        sightings[point][name] = pixel
    return cameras, sightings


def _solve(cameras: dict[str, Camera], pixels: Floats, tolerance_px: float) -> list[dict[str, Any]]:
    if len(cameras) < 2:
        return [{"position": None, "problem": "only one camera sees it"}] * len(pixels)
    found = locating.triangulate(list(cameras.values()), pixels, tolerance_px=tolerance_px)
    problem = f"the rays do not meet in one place, in front and within {tolerance_px:g} px"
    names = np.array(list(cameras))
    return [
        {
            "position": point.tolist(),
            "rms_px": float(np.sqrt(np.mean(errors[used] ** 2))),
            "m_per_px": float(spread),
            "cameras": names[used].tolist(),
            "left_out": names[~used].tolist(),
        }
        if np.isfinite(point).all()
        else {"position": None, "problem": problem}
        for point, errors, used, spread in zip(
            found.points, found.errors_px, found.used, found.m_per_px, strict=True
        )
    ]


def _load_placed(file: PathLike) -> Camera:
    camera = load_camera(file)
    with naming(file):
        return locating.check_placed(camera)


def _parse_pixel(text: str) -> Sequence[float]:
    try:
        u, v = map(float, text.split(","))
    except ValueError:
        u = v = math.nan
    if not math.isfinite(u + v):
        raise InputError(f"{text!r} is no pixel; write it as U,V, such as 160,200.5")
    return u, v


def _check_inside(pixel: Sequence[float], camera: Camera, place: str) -> None:
    (u, v), size = pixel, camera.size
    if size is not None and not (-1 <= u <= size[0] and -1 <= v <= size[1]):
        raise InputError(
            f"{place}: the pixel ({u:g}, {v:g}) lies outside the {size[0]}x{size[1]} image; "
            "give u first, from the top left, at the calibrated resolution"
        )


def _describe(position: Floats, m_per_px: float) -> str:
    return (
        "x {:.4f}  y {:.4f}  z {:.4f} m".format(*position) + f"  ({m_per_px * 1e3:.1f} mm a pixel)"
    )


def _describe_point(entry: dict[str, Any]) -> str:
    if entry["position"] is None:
        return f"{entry['name']}  not located: {entry['problem']}"
    left_out = f"; left out {', '.join(entry['left_out'])}" if entry["left_out"] else ""
    where = _describe(entry["position"], entry["m_per_px"])
    return f"{entry['name']}  {where}  RMS {entry['rms_px']:.2f} px{left_out}"
