from pathlib import Path
from typing import Annotated, Any

import typer
from rich.console import Console

from object_recognition.shapes import load_shape_model, match_shape
from rtvision.commands.output import JsonFlag, report
from vision_core import load_cloud
from vision_core.files import naming
from vision_view.recognition import (
    PICTURE_SUFFIXES,
    check_suffix,
    describe_pose,
    draw_matches,
    save_picture,
)


def match(
    model: Annotated[
        Path,
        typer.Argument(metavar="MODEL", help="A cloud (PCD, PLY) or a mesh (PLY, STL, OBJ, OFF)."),
    ],
    scene: Annotated[Path, typer.Argument(metavar="SCENE", help="The cloud to search.")],
    model_scale: Annotated[
        float, typer.Option(help="Metres per unit of the model: 0.001 for millimetres.")
    ] = 1.0,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="PNG", help="Draw the model in the scene."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Find a 3D model in a cloud, with no starting pose.

    An object that is absent is no error.

    Example: `rtvision match bracket.stl scene.pcd --model-scale 0.001 -o found.png`
    """
    if output is not None:
        check_suffix(output, PICTURE_SUFFIXES)
    with Console(stderr=True).status("searching"):
        shape, cloud = load_shape_model(model, model_scale), load_cloud(scene)
        with naming(f"{model} in {scene}"):
            found = match_shape(shape, cloud.points)
    if output is not None:
        save_picture(draw_matches(cloud, [found] if found else []), output)

    result: dict[str, Any] = {
        "found": False,
        "scene_from_model": None,
        "seen": None,
        "rms_mm": None,
    }
    text = f"{shape.name}: not found"
    if found:
        pose, rms_mm = found.scene_from_model, 1000 * found.rms_m
        result.update(found=True, scene_from_model=pose.tolist(), seen=found.seen, rms_mm=rms_mm)
        text = (
            f"{shape.name}: found, {found.seen:.0%} of its surface seen, residual {rms_mm:.2f} mm"
        )
        text += f"\n  in the scene {describe_pose(pose)}"
    report(result, text, as_json=as_json)
