import math
import re
import sys
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from calibration import points
from calibration.points import PointCalibration, Uncertainty
from calibration.points.fitting import TERMS, check_lens
from calibration.points.table import PointTable, check_unit, flipped, load_points
from rtvision.commands.output import JsonFlag, report
from vision_core import Camera, InputError, load_camera, save_camera
from vision_core.files import naming

MAX_LISTED = 20

LensOption = Annotated[
    str | None,
    typer.Option(
        metavar="TERMS",
        help="The lens terms to fit, such as none or k1,k2. By default, those the data supports.",
    ),
]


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
    image_size = parse_size(size, "--size", "640x480") if size else known and known.size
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
    entries = _entries(result, given) | {"warnings": given.notes + warnings}
    lines = _describe(result, entries["outliers"], " m" if given.unit else "")
    if output is not None:
        save_camera(result.camera, output)
        lines.append(f"Written to {output}")
    warn(warnings)
    report(entries, "\n".join(lines), as_json=as_json)


def parse_size(text: str, option: str, example: str) -> tuple[int, int]:
    plain = unicodedata.normalize("NFKC", text).strip()
    if not (match := re.fullmatch(r"([1-9]\d{0,8}) ?[xX\u00d7*,] ?([1-9]\d{0,8})", plain)):
        raise InputError(f"{option} is {text!r}; give two whole numbers, such as {example}")
    return int(match[1]), int(match[2])


def parse_lens(text: str | None) -> str | None:
    lens = text and " ".join(re.findall(r"[kp]\d|[^\s,]+", text.lower()))
    with naming("--lens"):
        check_lens(lens)
    return lens


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"rtvision: warning: {warning}", file=sys.stderr)


def describe_lens(camera: Camera, uncertainty: Uncertainty | None) -> list[str]:
    (fx, _, cx), (_, fy, cy), _ = camera.camera_matrix
    terms = zip(TERMS, camera.distortion_coefficients, strict=False)
    focal, centre = (
        (uncertainty.focal_px, uncertainty.principal_point_px) if uncertainty else (None, None)
    )
    return [
        f"Focal length     {_with_doubts((fx, fy), focal, 1)} px",
        f"Principal point  {_with_doubts((cx, cy), centre, 1)} px",
        "Lens             " + (", ".join(f"{n} {v:.4g}" for n, v in terms if v) or "no distortion"),
    ]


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
    position = _with_doubts(result.camera.pose[:3, 3], doubt and doubt.position, 4)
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


def _with_doubts(values: Iterable[float], doubts: Iterable[float] | None, decimals: int) -> str:
    """In ASCII, which every console can print."""
    spreads = [] if doubts is None else list(doubts)
    texts = [f"{value:.{decimals}f}" for value in values]
    if np.any(spreads):
        texts = [f"{t} +/- {s:.{decimals}f}" for t, s in zip(texts, spreads, strict=True)]
    return ", ".join(texts)
