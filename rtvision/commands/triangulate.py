import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from calibration import locating
from calibration.points.table import PIXEL_COLUMNS
from rtvision.commands.options import JsonFlag
from rtvision.commands.output import report, warn
from rtvision.commands.places import PIXELS, check_inside, describe_place, load_placed, parse_pixel
from vision_core import Camera, InputError
from vision_core.arrays import Floats
from vision_core.residuals import rms
from vision_core.tables import Column, read_table

_SIGHTINGS = (
    Column("point", str, ("name", "id", "marker", "target", "点", "点名")),
    Column("camera", str, ("cam", "カメラ", "カメラ名")),
    *PIXEL_COLUMNS,
)


def triangulate(
    arguments: Annotated[
        list[str],
        typer.Argument(
            metavar="CAMERA U,V",
            help="Each camera file and its pixel; with --table, the camera files or their folder.",
        ),
    ],
    table: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Rows of point, camera, u, v; NAME is in NAME.yaml."),
    ] = None,
    tolerance_px: Annotated[
        float,
        typer.Option(metavar="PX", help="A camera that is further off than this is left out."),
    ] = locating.TOLERANCE_PX,
    as_json: JsonFlag = False,
) -> None:
    """Give the world position of a point that two or more cameras see.

    Example: rtvision triangulate cam1.yaml 160,200 cam2.yaml 41.5,97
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
    report({"points": list(entries.values())}, lines, as_json=as_json)


_Sightings = dict[str, dict[str, Sequence[float]]]  # point, camera, pixel


def _from_words(words: list[str]) -> tuple[dict[str, Camera], _Sightings]:
    files = words[::2]
    if len(words) % 2 or len(set(files)) < max(len(files), 2):
        raise InputError("give two or more different camera files, each followed by its pixel U,V")
    pixels = dict(zip(files, map(parse_pixel, words[1::2]), strict=True))
    cameras = {file: load_placed(file) for file in files}
    for file in files:
        check_inside(pixels[file], cameras[file], file)
    return cameras, {"point": pixels}


def _from_table(paths: list[str], path: Path) -> tuple[dict[str, Camera], _Sightings]:
    listed = (sorted(Path(p).glob("*.y*ml")) if Path(p).is_dir() else [Path(p)] for p in paths)
    files: dict[str, Path] = {}
    for file in (file for group in listed for file in group):
        if files.setdefault(unicodedata.normalize("NFC", file.stem), file) != file:
            raise InputError(f"{file}: another camera file is named {file.stem} too; rename one")
    table = read_table(path, _SIGHTINGS)
    warn(table.notes)
    cameras: dict[str, Camera] = {}
    sightings: _Sightings = defaultdict(dict)
    rows = zip(
        table["point"].tolist(),
        table["camera"].tolist(),
        table.numbers(*PIXELS).tolist(),
        strict=True,
    )
    for at, (point, name, pixel) in enumerate(rows):
        if name not in files:
            known = ", ".join(files) or "none"
            raise InputError(f"{table.place(at)}: {name} has no camera file; those given: {known}")
        if name in sightings[point]:
            raise InputError(f"{table.place(at)}: {name} sees {point} twice; remove one row")
        if name not in cameras:
            cameras[name] = load_placed(files[name])
        check_inside(pixel, cameras[name], table.place(at))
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
            "rms_px": rms(errors[used]),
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


def _describe_point(entry: dict[str, Any]) -> str:
    if entry["position"] is None:
        return f"{entry['name']}  not located: {entry['problem']}"
    left_out = f"; left out {', '.join(entry['left_out'])}" if entry["left_out"] else ""
    where = describe_place(entry["position"], entry["m_per_px"])
    return f"{entry['name']}  {where}  RMS {entry['rms_px']:.2f} px{left_out}"
