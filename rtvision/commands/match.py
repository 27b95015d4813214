from pathlib import Path
from typing import Annotated, Any

import typer

from object_recognition.shapes import load_shape_model, match_shape
from rtvision.commands.options import JsonFlag, choice_option, output_option
from rtvision.commands.output import describe_pose, report, spinner, written
from vision_core import load_cloud, save_image
from vision_core.errors import naming
from vision_core.image_files import PICTURE_SUFFIXES
from vision_core.tables.columns import METRES
from vision_view.match_picture import draw_matches


def match(
    model: Annotated[
        Path,
        typer.Argument(metavar="MODEL", help="A cloud (PCD, PLY) or a mesh (PLY, STL, OBJ, OFF)."),
    ],
    scene: Annotated[Path, typer.Argument(metavar="SCENE", help="The cloud to search.")],
    unit: Annotated[
        str, choice_option("unit", METRES, "The model's unit. A scene is in metres.")
    ] = "m",
    output: Annotated[
        Path | None,
        output_option("PNG", "Draw the model in the scene.", PICTURE_SUFFIXES),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Find a 3D model in a cloud, with no starting pose.

    An object that is absent is no error.

    Example: rtvision match bracket.stl scene.pcd --unit mm -o found.png
    """
    with spinner("searching"):
        shape, cloud = load_shape_model(model, unit), load_cloud(scene)
        with naming(f"{model} in {scene}"):
            found = match_shape(shape, cloud.points)
    if output is not None:
        save_image(draw_matches(cloud, [found] if found else []), output)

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
    report(result, [text, *written(output)], as_json=as_json)
