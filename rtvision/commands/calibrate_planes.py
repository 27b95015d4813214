from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from calibration import planes
from calibration.planes import Placement
from calibration.planes.stacking import check_count
from rtvision.commands.inputs import depth_camera
from rtvision.commands.options import (
    DepthScaleOption,
    JsonFlag,
    camera_option,
    choice_option,
    output_option,
    parsed,
    plot_option,
)
from rtvision.commands.output import report, warn, written
from vision_core import InputError, load_camera, load_cloud, load_depth_m, save_camera
from vision_core.cloud_files import CLOUD_SUFFIXES
from vision_core.errors import naming


def calibrate_planes(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="DEPTH",
            help="Depth frames from one standpoint, or a PCD or PLY cloud in the camera's frame.",
        ),
    ],
    camera_file: Annotated[
        Path | None,
        camera_option("The intrinsics. A pose in it is ignored."),
    ] = None,
    quadrant: Annotated[
        int,
        typer.Option(
            metavar="N", help="Where the camera stands: 1 is +x +y, 2 is -x +y, and so on."
        ),
    ] = 1,
    offset: Annotated[
        str, typer.Option(metavar="X,Y", help="Where the corner is on the field, in metres.")
    ] = "0,0",
    thickness: Annotated[
        float, typer.Option(metavar="M", help="Of boards that stand centred on their lines.")
    ] = 0.0,
    corner: Annotated[
        int | None, typer.Option(metavar="N", help="Use this one of the corners that are listed.")
    ] = None,
    method: Annotated[
        str, choice_option("method", planes.METHODS, "hirai is the paper's.")
    ] = "joint",
    depth_scale: DepthScaleOption = 1000,
    output: Annotated[Path | None, output_option("FILE", "Write the camera file.")] = None,
    plot: Annotated[
        Path | None,
        plot_option("Draw the planes and axes. With -o, FILE.planes.png."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Find a depth camera's pose from the floor and two boards that make a corner.

    Example: rtvision calibrate planes k4/*.depth.png --camera k4.yaml --quadrant 4 -o k4.yaml
    """
    placement = Placement(quadrant, parsed("--offset", offset, planes.parse_offset), thickness)
    if camera_file is None and output is not None:
        raise InputError(f"{output}: a camera file needs the intrinsics too; add --camera FILE")
    if all(file.suffix.lower() in CLOUD_SUFFIXES for file in files):
        camera = None if camera_file is None else load_camera(camera_file)
        points = np.concatenate([load_cloud(file).points for file in files])
    else:
        check_count(len(files))
        depths_m = [load_depth_m(file, depth_scale).astype(np.float32) for file in files]
        camera = depth_camera(files[0], depths_m[0].shape, camera_file)
        points = planes.camera_points(camera, planes.stack_depths(depths_m, list(map(str, files))))
    with naming(files[0] if len(files) == 1 else f"{files[0]} and {len(files) - 1} more"):
        result = planes.calibrate_planes(points, placement, method=method, corner=corner)

    lines = [result.summary()]
    if len(result.corners) > 1:
        lines.append(f"Used corner {result.corner}; --corner N takes another:")
        lines += [f"  {number}: {each}" for number, each in enumerate(result.corners, 1)]
    if plot := plot or (output and output.with_name(f"{output.stem}.planes.png")):
        from vision_view.corner_plot import plot_corner

        plot_corner(result, plot)
    calibrated = {} if camera is None else result.applied_to(camera).to_dict()
    if output is not None and camera is not None:
        save_camera(result.applied_to(camera), output)
    lines += written(output, plot)
    warn(result.warnings)
    report(calibrated | result.to_dict(), lines, as_json=as_json)
