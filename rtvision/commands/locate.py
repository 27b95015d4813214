from pathlib import Path
from typing import Annotated, Any

import typer

from object_recognition.appearance import Sighting, load_picture_model
from object_recognition.appearance import locate as locate_models
from object_recognition.options import one_each
from rtvision.commands.inputs import load_picture
from rtvision.commands.options import JsonFlag, camera_option, output_option
from rtvision.commands.output import describe_pose, report, warn, written
from vision_core import InputError, save_image
from vision_core.image_files import PICTURE_SUFFIXES
from vision_view.recognition import draw_sightings

_KEYS = ("model", "corners", "seen", "points", "rms_px", "camera_from_object", "world_from_object")


def locate(
    models: Annotated[
        list[Path],
        typer.Argument(metavar="MODEL", help="Pictures of objects, square on and cut to size."),
    ],
    image: Annotated[Path, typer.Argument(metavar="IMAGE", help="The picture to search.")],
    camera: Annotated[Path | None, camera_option("The camera that took IMAGE.")] = None,
    width: Annotated[
        list[float] | None,
        typer.Option(metavar="M", help="A model's real width in metres; repeat it for each."),
    ] = None,
    output: Annotated[
        Path | None, output_option("PNG", "Draw what was found.", PICTURE_SUFFIXES)
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Find pictured objects in an image: their outlines, and with a camera and widths their poses.

    An object that is absent is no error.

    Example: rtvision locate box.png scene.png --camera camera.yaml --width 0.2 -o found.png
    """
    if width and camera is None:
        raise InputError(
            f"{image}: the image is uncalibrated, and a pose needs its camera; "
            "add --camera FILE, or leave out --width to get the outline alone"
        )
    widths = one_each(width, len(models), "widths") if width else [None] * len(models)
    known = list(map(load_picture_model, models, widths))
    scene = load_picture(image, camera)
    sightings = locate_models(known, scene)
    if output is not None:
        save_image(draw_sightings(scene, sightings), output)

    warn(
        f"{image} shows only a part of {each.model.name}; if it is the object, name it first"
        for each in sightings
        if (each.corners.min(axis=0) < 0).all() and (each.corners.max(axis=0) > scene.size).all()
    )
    objects = [_entry(sighting) for sighting in sightings]
    best = objects[0] if objects else dict.fromkeys(_KEYS)
    absent = [model for model in known if all(model is not each.model for each in sightings)]
    lines = [*map(_describe, sightings), *(f"{model.name}: not found" for model in absent)]
    if sightings and camera is not None and not width:
        lines.append("Add --width for the pose")
    lines += written(output)
    report({"found": bool(objects), **best, "objects": objects}, lines, as_json=as_json)


def _entry(sighting: Sighting) -> dict[str, Any]:
    poses = sighting.camera_from_object, sighting.world_from_object
    values = (
        sighting.model.name, sighting.corners.tolist(), sighting.seen, sighting.points,
        sighting.rms_px, *(None if pose is None else pose.tolist() for pose in poses),
    )  # fmt: skip
    return dict(zip(_KEYS, values, strict=True))


def _describe(sighting: Sighting) -> str:
    corners = " ".join(f"({x:.1f}, {y:.1f})" for x, y in sighting.corners)
    text = (
        f"{sighting.model.name}: found, {sighting.seen:.0%} seen, {sighting.points} points, "
        f"residual {sighting.rms_px:.2f} px\n  corners {corners}"
    )
    if sighting.pose is None:
        return text
    frame = "camera" if sighting.world_from_object is None else "world"
    return f"{text}\n  in the {frame} frame {describe_pose(sighting.pose)}"
