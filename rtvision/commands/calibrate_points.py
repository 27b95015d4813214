import math
import re
from pathlib import Path
from typing import Annotated, Any

import typer

from calibration import points
from calibration.points import PointCalibration
from calibration.points.table import PointTable, check_unit, flipped, load_points
from rtvision.commands.intrinsics import (
    LensOption,
    describe_lens,
    parse_lens,
    parse_size,
    with_doubts,
)
from rtvision.commands.output import JsonFlag, report, warn
from vision_core import InputError, load_camera, save_camera
from vision_core.files import naming

MAX_LISTED = 20


def calibrate_points(
    table: Annotated[Path, typer.Argument(metavar="TABLE", help="Rows of X Y Z u v.")],
    size: Annotated[
        str | None, typer.Option(metavar="WxH", help="The image's size, unless --camera states it.")
    ] = None,
    flip: Annotated[
        str | None,
        typer.Option(metavar="AXIS", help="Reverse x, y, z, u or v of a left-handed table."),
    ] = None,
    method: Annotated[
        str, typer.Option(metavar="refined|tsai", help="Refine Tsai's solution, or stop at it.")
    ] = "refined",
    camera: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Known intrinsics. Find the pose; a plane will do."),
    ] = None,
    lens: LensOption = None,
    unit: Annotated[
        str | None,
        typer.Option(metavar="m|mm|cm|in", help="The unit of X, Y and Z, to convert to metres."),
    ] = None,
    columns: Annotated[
        str | None, typer.Option(metavar="1,2,3,4,5", help="Which columns are X, Y, Z, u and v.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE", help="Write the camera file.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Find a camera's intrinsics, lens and pose from one view of known 3D points.

    Example: `rtvision calibrate points points.csv --size 640x480 -o camera.yaml`
    """
    known = None if camera is None else load_camera(camera)
    image_size = parse_size(size, "--size", "640x480") if size else (known.size if known else None)
    if image_size is None:
        raise InputError("the image's size is needed; add --size, such as --size 640x480")
    with naming(camera):
        known = known and known.fit(*image_size)
    terms = parse_lens(lens)
    given = load_points(table, unit=unit, positions=_parse_columns(columns))
    warn(given.notes)
    if flip is not None:
        with naming("--flip"):
            given = flipped(given, flip.lower(), image_size)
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
        lines.append(f"Written to {output}")
    warn(warnings)
    report(entries, "\n".join(lines), as_json=as_json)


def _parse_columns(text: str | None) -> list[int] | None:
    if text is None:
        return None
    words = text.replace(",", " ").split()
    if (
        len(set(words)) != 5
        or len(words) != 5
        or not all(re.fullmatch(r"[1-9]\d{0,3}", w) for w in words)
    ):
        raise InputError(f"--columns is {text!r}; give five different columns, such as 1,2,3,6,7")
    return [int(word) - 1 for word in words]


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
