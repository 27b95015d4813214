"""A Survey folder: sightings.csv, markers.csv, pixels.csv and cameras.csv."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from calibration.survey.readings import Detection, Markers, Sighting, Survey
from vision_core import InputError
from vision_core.errors import naming
from vision_core.files import PathLike, find_file, missing
from vision_core.limits import check_image_size
from vision_core.parsing import choose
from vision_core.tables import Column, Table, read_table, write_table

SIGHTINGS, MARKERS, PIXELS, CAMERAS = "sightings.csv", "markers.csv", "pixels.csv", "cameras.csv"
MAX_CAMERAS, MAX_MARKERS, MAX_READINGS = 500, 64, 200_000
FLIPS = ("azimuth", "x", "y", "z", "u", "v")

_STOP = Column("stop", str, ("停止点", "停止位置"))
_ROBOT = Column("robot", str, ("ロボット", "ロボット名"))
_MARKER = Column("marker", str, ("マーカ", "マーカー", "マーカ名", "マーカー名"))
_CAMERA = Column("camera", str, ("カメラ", "カメラ名"))
_COLUMNS = {
    SIGHTINGS: [
        Column("station", str, ("測点", "器械点")),
        _STOP,
        _ROBOT,
        _MARKER,
        Column("distance_m", aliases=("slope distance", "距離", "斜距離")),
        Column("azimuth_deg", aliases=("水平角", "方位角")),
        Column("zenith_deg", aliases=("天頂角", "鉛直角")),
        *(Column(f"tilt_{a}_deg", aliases=(f"傾斜{a}", f"傾き{a}", f"チルト{a}")) for a in "xy"),
    ],
    MARKERS: [_ROBOT, _MARKER, *(Column(f"{a}_m", aliases=(f"{a}座標",)) for a in "xyz")],
    PIXELS: [_CAMERA, _STOP, _MARKER, *(Column(a, aliases=(f"{a}座標", f"{a} px")) for a in "uv")],
    CAMERAS: [_CAMERA, Column("width", int, ("幅",)), Column("height", int, ("高さ",))],
}
_LAYOUT = f"a survey is a folder with {', '.join(_COLUMNS)}"


def load_survey(path: PathLike) -> Survey:
    """A row that is given twice counts once."""
    folder = Path(path)
    if not folder.exists():
        raise missing(path, "folder")
    if not folder.is_dir():
        raise InputError(f"{path}: this is a file; {_LAYOUT}")
    files = {name: file for name in _COLUMNS if (file := find_file(folder, name))}
    if absent := [name for name in _COLUMNS if name not in files]:
        raise InputError(f"{path}: it has no {' and no '.join(absent)}; {_LAYOUT}")
    tables = {
        name: read_table(files[name], columns, allow_empty=name in (SIGHTINGS, PIXELS))
        for name, columns in _COLUMNS.items()
    }
    return Survey(
        _markers(tables[MARKERS]),
        _sizes(tables[CAMERAS]),
        [Sighting(*cells) for cells in _numbered(tables[SIGHTINGS], SIGHTINGS)],
        [Detection(*cells) for cells in _numbered(tables[PIXELS], PIXELS)],
        [note for table in tables.values() for note in table.notes],
    )


def flipped(survey: Survey, what: str) -> Survey:
    """With the azimuth, an axis of the markers or an axis of the images reversed."""
    what = choose(what, FLIPS, "axis")
    if what == "azimuth":
        sightings = [each._replace(azimuth_deg=-each.azimuth_deg) for each in survey.sightings]
        return replace(survey, sightings=sightings)
    if what in "uv":
        axis, detections = "uv".index(what), []
        for each in survey.detections:
            last = survey.sizes.get(each.camera, (0, 0))[axis] - 1
            u, v = (each.u, last - each.v) if axis else (last - each.u, each.v)
            detections.append(each._replace(u=u, v=v))
        return replace(survey, detections=detections)
    signs, robots = np.where([axis == what for axis in "xyz"], -1, 1), survey.markers.items()
    markers = {robot: {name: at * signs for name, at in own.items()} for robot, own in robots}
    return replace(survey, markers=markers)


def save_survey(survey: Survey, path: PathLike) -> None:
    folder, robots = Path(path), survey.markers.items()
    markers = ((robot, name, *at.tolist()) for robot, own in robots for name, at in own.items())
    _write(folder, MARKERS, markers)
    _write(folder, CAMERAS, ((name, *size) for name, size in survey.sizes.items()))
    save_sightings(survey, folder)
    save_detections(survey, folder)


def save_sightings(survey: Survey, folder: Path) -> None:
    _write(folder, SIGHTINGS, (each[:-1] for each in survey.sightings))


def save_detections(survey: Survey, folder: Path) -> None:
    _write(folder, PIXELS, (each[:-1] for each in survey.detections))


def _write(folder: Path, name: str, rows: Iterable[Sequence[object]]) -> None:
    write_table(folder / name, [[each.name for each in _COLUMNS[name]], *rows])


def _rows(table: Table, name: str, limit: int) -> list[tuple[Any, ...]]:
    if len(table) > limit:
        raise InputError(
            f"{table.place(limit)}: past the limit of {limit:,} rows; split the survey"
        )
    return list(zip(*(table[each.name].tolist() for each in _COLUMNS[name]), strict=True))


def _numbered(table: Table, name: str) -> list[tuple[Any, ...]]:
    """Each distinct row, with its line at its end."""
    lines: dict[tuple[Any, ...], int] = {}
    for number, cells in enumerate(_rows(table, name, MAX_READINGS)):
        lines.setdefault(cells, int(table.lines[number]))
    return [(*cells, line) for cells, line in lines.items()]


def _markers(table: Table) -> Markers:
    markers: Markers = {}
    for number, (robot, name, *place) in enumerate(_rows(table, MARKERS, MAX_READINGS)):
        own = markers.setdefault(robot, {})
        with naming(table.place(number)):
            if own.setdefault(name, np.array(place)).tolist() != place:
                raise InputError(f"{name} of {robot} is given twice, at two places; remove one")
            if len(own) > MAX_MARKERS:
                raise InputError(f"{robot} is past the limit of {MAX_MARKERS} markers")
    return markers


def _sizes(table: Table) -> dict[str, tuple[int, int]]:
    sizes: dict[str, tuple[int, int]] = {}
    for number, (name, width, height) in enumerate(_rows(table, CAMERAS, MAX_CAMERAS)):
        with naming(table.place(number)):
            check_image_size(width, height)
            if sizes.setdefault(name, (width, height)) != (width, height):
                raise InputError(f"{name} is given twice, with two sizes; remove one")
    return sizes
