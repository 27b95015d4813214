from pathlib import Path
from typing import Annotated

import typer

from calibration.refine import Refinement, refine_cameras
from rtvision.commands.options import JsonFlag, bounds_option, output_option, parsed
from rtvision.commands.output import report, warn, written
from vision_core import FIELD_BOUNDS, Bounds, save_camera
from vision_core.captures import CAMERA_SUFFIX, load_capture
from vision_core.errors import naming


def calibrate_refine(
    capture: Annotated[
        Path,
        typer.Argument(
            metavar="CAPTURE", help="A folder with NAME.yaml and NAME.depth.png for each camera."
        ),
    ],
    bounds: Annotated[str, bounds_option("What to use")] = str(FIELD_BOUNDS),
    output: Annotated[
        Path | None,
        output_option("DIR", "Write each camera's NAME.yaml here."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Make overlapping depth cameras agree, on whatever stands still on the field.

    Example: rtvision calibrate refine capture/ -o cameras/
    """
    box = parsed("--bounds", bounds, Bounds.parse)
    views = load_capture(capture)
    with naming(capture):
        result = refine_cameras(views, box)
    lines = _describe(result)
    if output is not None:
        for name, camera in result.cameras.items():
            save_camera(camera, output / f"{name}{CAMERA_SUFFIX}")
        lines += written(output)
    warn(result.warnings)
    report(result.to_dict(), lines, as_json=as_json)


def _describe(result: Refinement) -> list[str]:
    lines = [
        f"{name}: moved {result.moved_mm[name]:.1f} mm, turned {result.turned_deg[name]:.2f} "
        f"degrees; its floor was up to {result.floor_before_mm[name]:.1f} mm off"
        for name in result.cameras
    ]
    if result.before_mm is not None and result.after_mm is not None:
        lines.append(
            f"The cameras disagreed by {result.before_mm:.1f} mm, and now by {result.after_mm:.1f} "
            f"mm. At the field's corners, expect {result.uncertainty_mm:.1f} mm."
        )
    return lines
