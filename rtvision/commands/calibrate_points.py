import math
from pathlib import Path
from typing import Annotated, Any

import typer

from calibration import points
from calibration.points import PointCalibration
from calibration.points.table import AXES, PointTable, check_unit, flipped, load_points
from rtvision.commands.intrinsics import LensOption, describe_lens, parse_lens, with_doubts
from rtvision.commands.options import JsonFlag, camera_option, choice_option, output_option, parsed
from rtvision.commands.output import report, warn, written
from vision_core import InputError, load_camera, save_camera
from vision_core.errors import naming
from vision_core.parsing import parse_numbers, parse_size
from vision_core.tables.columns import METRES

MAX_LISTED = 20


def calibrate_points(
    table: Annotated[Path, typer.Argument(metavar="TABLE", help="Rows of X Y Z u v.")],
    size: Annotated[
        str | None, typer.Option(metavar="WxH", help="The image's size, unless --camera states it.")
    ] = None,
    flip: Annotated[
        str | None,
        choice_option("axis", AXES, "Reverse this axis of a left-handed table."),
    ] = None,
    method: Annotated[
        str, choice_option("method", points.METHODS, "tsai is Tsai's two stages alone.")
    ] = "refined",
    camera: Annotated[
        Path | None,
        camera_option("Known intrinsics. Find the pose; a plane will do."),
    ] = None,
    lens: LensOption = None,
    unit: Annotated[
        str | None,
        choice_option("unit", METRES, "The unit of X, Y and Z, to convert to metres."),
    ] = None,
    columns: Annotated[
        str | None, typer.Option(metavar="1,2,3,4,5", help="Which columns are X, Y, Z, u and v.")
    ] = None,
    output: Annotated[Path | None, output_option("FILE", "Write the camera file.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Find a camera's intrinsics, lens and pose from one view of known 3D points.

    Example: rtvision calibrate points points.csv --size 640x480 -o camera.yaml
    """
    known = None if camera is None else load_camera(camera)
    image_size = parsed("--size", size, parse_size) if size else (known.size if known else None)
    if image_size is None:
        raise InputError("the image's size is needed; add --size, such as --size 640x480")
    with naming(camera):
        known = known and known.fit(*image_size)
    terms = parse_lens(lens)
    positions = None if columns is None else parsed("--columns", columns, _parse_columns)
    given = load_points(table, unit=unit, positions=positions)
    warn(given.notes)
    if flip is not None:
        given = flipped(given, flip, image_size)
    with naming(table):
        result = points.calibrate_points(
            given.world,
            given.pixels,
            image_size,
            method=method,
            intrinsics=known,
            lens=terms,
            rows=given.rows,
        )
        warnings = result.warnings + (() if unit else check_unit(given, result.camera))
    entries = _entries(result, given)
    entries["warnings"] = given.notes + warnings
    lines = _describe(result, entries["outliers"], " m" if given.unit else "")
    if output is not None:
        save_camera(result.camera, output)
        lines += written(output)
    warn(warnings)
    report(entries, lines, as_json=as_json)


def _parse_columns(text: str) -> list[int]:
    columns = parse_numbers(text, "1,2,3,6,7")
    if len(set(columns)) < 5 or not all(each.is_integer() and each >= 1 for each in columns):
        raise InputError("give five different columns, counted from 1")
    return [int(column) - 1 for column in columns]


def _entries(result: PointCalibration, table: PointTable) -> dict[str, Any]:
    false = zip(table.rows[~result.inliers], result.errors_px[~result.inliers], strict=True)
    return {
        **result.camera.to_dict(),
        "rms_px": result.rms_px,
        "lens": result.lens,
        "points": len(table.rows),
        "outliers": [
            {"row": int(row), "error_px": error if math.isfinite(error) else None}
            for row, error in false
        ],
        "uncertainty": result.uncertainty and result.uncertainty.to_dict(),
    }


def _describe(result: PointCalibration, outliers: list[dict[str, Any]], unit: str) -> list[str]:
    doubt = result.uncertainty
    position = with_doubts(result.camera.pose[:3, 3], doubt.position if doubt else None, 4)
    lines = [
        f"RMS {result.rms_px:.3f} px over {result.inliers.sum()} of {len(result.inliers)} points",
        *describe_lens(result.camera, doubt),
        f"Position         {position}{unit}",
    ]
    for outlier in outliers[:MAX_LISTED]:
        error = outlier["error_px"]
        cause = "out of the camera's view" if error is None else f"{error:.1f} px off"
        lines.append(f"Outlier          row {outlier['row']}, {cause}")
    if len(outliers) > MAX_LISTED:
        lines.append(f"{len(outliers) - MAX_LISTED} more outliers; --json lists all")
    return lines
