from pathlib import Path
from typing import Annotated

import typer

from rtvision.commands.inputs import depth_camera
from rtvision.commands.options import (
    DepthScaleOption,
    JsonFlag,
    bounds_option,
    camera_option,
    choice_option,
    output_option,
    parsed,
)
from rtvision.commands.output import report, written
from vision_core import (
    Bounds,
    InputError,
    backproject,
    load_camera,
    load_cloud,
    load_color,
    load_depth_m,
    save_cloud,
)
from vision_core.cloud_files import CLOUD_SUFFIXES, ENCODINGS
from vision_core.errors import naming


def cloud(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="INPUT", help="A depth image (PNG, PGM, TIFF, .npy), or PCD or PLY."
        ),
    ],
    color: Annotated[
        Path | None, typer.Option(metavar="IMG", help="The colour image registered to the depth.")
    ] = None,
    camera: Annotated[
        Path | None, camera_option("The camera file. A depth image needs it.")
    ] = None,
    depth_scale: DepthScaleOption = 1000,
    bounds: Annotated[str | None, bounds_option("Crop to this box")] = None,
    output: Annotated[
        Path | None,
        output_option("OUT", "Write a .pcd or .ply file.", CLOUD_SUFFIXES),
    ] = None,
    encoding: Annotated[
        str, choice_option("encoding", ENCODINGS, "Only PCD can be compressed.")
    ] = "binary",
    as_json: JsonFlag = False,
) -> None:
    """Turn a depth image, or a cloud in the camera's frame, into a cloud in the world frame.

    The world is the camera's own frame if its file has no pose.

    Example: rtvision cloud k.depth.png --color k.color.png --camera k.yaml -o k.pcd
    """
    box = None if bounds is None else parsed("--bounds", bounds, Bounds.parse)
    if file.suffix.lower() not in CLOUD_SUFFIXES:
        depth_m = load_depth_m(file, depth_scale)
        fitted = depth_camera(file, depth_m.shape, camera)
        rgb = None if color is None else load_color(color)
        with naming(color):
            whole = backproject(fitted, depth_m, rgb)
    elif color is not None:
        raise InputError(f"{file}: a cloud file has its own colours; leave out --color")
    else:
        whole = load_cloud(file)
        whole = whole if camera is None else whole.moved(load_camera(camera).pose)
    result = whole if box is None else whole.crop(box)
    if output is not None:
        save_cloud(result, output, encoding)
    centroid = None if result.centroid is None else result.centroid.tolist()
    text = f"{len(result):,} points" + ("" if box is None else f" of {len(whole):,}")
    text += "" if centroid is None else ", centroid ({:.4f}, {:.4f}, {:.4f}) m".format(*centroid)
    report({"points": len(result), "centroid": centroid}, [text, *written(output)], as_json=as_json)
