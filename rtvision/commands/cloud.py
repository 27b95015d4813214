from pathlib import Path
from typing import Annotated

import typer

from rtvision.commands.output import JsonFlag, report
from vision_core import (
    Bounds,
    Cloud,
    InputError,
    backproject,
    load_camera,
    load_cloud,
    load_color,
    load_depth_m,
    save_cloud,
)
from vision_core.camera_files import find_camera_file
from vision_core.cloud_files import CLOUD_SUFFIXES
from vision_core.files import naming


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
        Path | None, typer.Option(metavar="FILE", help="The camera file. A depth image needs it.")
    ] = None,
    depth_scale: Annotated[float, typer.Option(help="The depth image's units per metre.")] = 1000,
    bounds: Annotated[
        str | None, typer.Option(metavar="x0,x1,y0,y1,z0,z1", help="Crop to this box, in metres.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="OUT", help="Write a .pcd or .ply file."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Turn a depth image, or a cloud in the camera's frame, into a cloud in the world frame.

    The world is the camera's own frame if its file has no pose.

    Example: `rtvision cloud k.depth.png --color k.color.png --camera k.yaml -o k.pcd`
    """
    with naming("--bounds"):
        box = None if bounds is None else Bounds.parse(bounds)
    if file.suffix.lower() not in CLOUD_SUFFIXES:
        whole = _from_depth(file, color, camera, depth_scale)
    elif color is not None:
        raise InputError(f"{file}: a cloud file has its own colours; leave out --color")
    else:
        whole = load_cloud(file)
        whole = whole if camera is None else whole.moved(load_camera(camera).pose)
    result = whole if box is None else whole.crop(box)
    if output is not None:
        save_cloud(result, output)

    centroid = None if result.centroid is None else result.centroid.tolist()
    text = f"{len(result):,} points" + ("" if box is None else f" of {len(whole):,}")
    text += "" if centroid is None else ", centroid ({:.4f}, {:.4f}, {:.4f}) m".format(*centroid)
    text += "" if output is None else f", written to {output}"
    report({"points": len(result), "centroid": centroid}, text, as_json=as_json)


def _from_depth(file: Path, color: Path | None, camera_file: Path | None, scale: float) -> Cloud:
    depth_m = load_depth_m(file, scale)
    if camera_file is None:
        suggestion = find_camera_file(file.parent) or "FILE"
        raise InputError(f"{file}: a depth image needs its camera; add --camera {suggestion}")
    camera = load_camera(camera_file)
    with naming(f"{camera_file} with {file}"):
        camera = camera.fit(depth_m.shape[1], depth_m.shape[0])
    rgb = None if color is None else load_color(color)
    with naming(color):
        return backproject(camera, depth_m, rgb)
