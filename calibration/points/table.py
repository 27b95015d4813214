"""A table of X Y Z u v, as users keep it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from vision_core import Camera, InputError
from vision_core.arrays import Array, Floats
from vision_core.files import PathLike
from vision_core.parsing import choose
from vision_core.tables import Column, read_table
from vision_core.tables.columns import METRES

# A camera this many metres from its points is more likely that many millimetres away.
SUSPICIOUS_DISTANCE = 100.0
IMPLAUSIBLE_DISTANCE = 1000.0
AXES = ("x", "y", "z", "u", "v")


def _world_column(axis: str, *more: str) -> Column:
    forms = ("{}w", "w{}", "{} world", "world {}", "{}3d", "{}座標", "世界{}", "世界座標{}")
    return Column(f"{axis}_m", aliases=(*(form.format(axis) for form in forms), *more))


def _pixel_column(name: str, axis: str, *more: str) -> Column:
    forms = ("{}", "{}f", "{}i", "p{}", "{}2d", "{} px", "{} pix", "{} pixel", "pixel {}", "{} img")
    others = ("img {}", "{} image", "image {}", "{}座標", "画像{}", "画素{}", "画像座標{}")
    aliases = (form.format(letter) for form in forms + others for letter in (name, axis))
    return Column(f"{name}_px", aliases=(*aliases, *more))


WORLD_COLUMNS = (
    _world_column("X", "east", "easting"),
    _world_column("Y", "north", "northing"),
    _world_column("Z", "up", "height", "elevation", "高さ", "標高"),
)
PIXEL_COLUMNS = (
    _pixel_column("u", "x", "col", "column", "横"),
    _pixel_column("v", "y", "row", "縦"),
)


@dataclass(frozen=True)
class PointTable:
    """world: (n, 3), in metres if the table's unit is known.
    pixels: (n, 2).
    rows: (n,) each point's line in the file.
    unit: the unit that the header or the caller gave, or "".
    notes: what had to be assumed.
    """

    world: Floats
    pixels: Floats
    rows: Array
    unit: str
    notes: tuple[str, ...]


def load_points(
    path: PathLike, *, unit: str | None = None, positions: Sequence[int] | None = None
) -> PointTable:
    """`unit` is that of X, Y and Z, in place of the header's. For `positions`, see `read_table`."""
    unit = unit and choose(unit, METRES, "unit")
    columns = (*WORLD_COLUMNS, *PIXEL_COLUMNS)
    table = read_table(path, columns, positions=positions, allow_spare=True)
    values = table.numbers(*(column.name for column in columns))
    stated = [table.units[column.name] for column in WORLD_COLUMNS]
    world = values[:, :3] * [METRES.get(unit or own, 1) / METRES.get(own, 1) for own in stated]
    notes = tuple(f"{note}; --columns chooses others" for note in table.notes)
    return PointTable(world, values[:, 3:], table.lines, unit or stated[0], notes)


def flipped(table: PointTable, axis: str, size: tuple[int, int]) -> PointTable:
    """The table with one of AXES reversed."""
    values, at = np.hstack([table.world, table.pixels]), AXES.index(choose(axis, AXES, "axis"))
    values[:, at] = (0, 0, 0, size[0] - 1, size[1] - 1)[at] - values[:, at]
    return replace(table, world=values[:, :3], pixels=values[:, 3:])


def check_unit(table: PointTable, camera: Camera) -> tuple[str, ...]:
    """Pixels cannot tell millimetres from metres, but a camera's distance hints at it."""
    distance = np.median(np.linalg.norm(table.world - camera.pose[:3, 3], axis=1))
    if table.unit == "m" and distance > IMPLAUSIBLE_DISTANCE:
        raise InputError(
            f"the camera would stand {distance:,.0f} m from its points, which looks like "
            "millimetres given as metres; add --unit mm, or --unit m if it does"
        )
    if table.unit in ("", "m") and distance > SUSPICIOUS_DISTANCE:
        return (
            f"the camera stands {distance:,.0f} units from its points, and a camera file is in "
            "metres; if the table is in millimetres, add --unit mm",
        )
    return ()
