import io
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from object_recognition.stereo import StereoRig, match_pair
from rtvision.commands.inputs import load_picture
from rtvision.commands.options import JsonFlag
from rtvision.commands.output import report, spinner, written
from vision_core import InputError, save_cloud, save_image
from vision_core.cloud_files import CLOUD_SUFFIXES
from vision_core.errors import naming
from vision_core.files import check_suffix, write_file
from vision_core.image_files import PICTURE_SUFFIXES
from vision_view.recognition import draw_disparity


def stereo(
    left: Annotated[Path, typer.Argument(metavar="LEFT", help="The left camera's picture.")],
    right: Annotated[Path, typer.Argument(metavar="RIGHT", help="The right camera's.")],
    cameras: Annotated[
        tuple[Path, Path] | None,
        typer.Option(
            metavar="LEFT RIGHT",
            help="Their camera files, with poses. Without them the pair is taken as rectified.",
        ),
    ] = None,
    fill: Annotated[bool, typer.Option(help="Answer where only the left camera sees.")] = True,
    outputs: Annotated[
        list[Path] | None,
        typer.Option(
            "-o",
            "--output",
            metavar="OUT",
            help="Write the disparity (.npy), the cloud (.pcd, .ply) or a picture (.png). "
            "May be repeated.",
        ),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Measure the disparity of a stereo pair, and with its cameras a coloured cloud.

    The disparity is the left picture's, in pixels, with NaN for no answer.

    Example: rtvision stereo l.png r.png --cameras l.yaml r.yaml -o scene.pcd -o depth.png
    """
    suffixes = {
        output: check_suffix(output, (".npy", *CLOUD_SUFFIXES, *PICTURE_SUFFIXES))
        for output in outputs or ()
    }
    for output, suffix in suffixes.items():
        if suffix in CLOUD_SUFFIXES and cameras is None:
            raise InputError(
                f"{output}: the pair is uncalibrated, and a cloud needs its cameras; "
                "add --cameras LEFT RIGHT, or write the disparity to a .npy file"
            )
    first, second = map(load_picture, (left, right), cameras or (None, None))
    result: dict[str, Any] = {}
    with naming(f"{left} and {right}"), spinner("matching"):
        if cameras is None:
            picture, disparity = first.pixels, match_pair(first.pixels, second.pixels, fill=fill)
        else:
            rig = StereoRig.of(first, second)
            depth = rig.measure(first, second, fill=fill)
            picture, disparity = depth.left.pixels, depth.disparity
            result = {"points": len(depth.cloud), "baseline_m": rig.baseline_m}
            result["rectified"] = [camera.to_dict() for camera in rig.rectified]

    for output, suffix in suffixes.items():
        if suffix in CLOUD_SUFFIXES:
            save_cloud(depth.cloud, output)
        elif suffix in PICTURE_SUFFIXES:
            save_image(draw_disparity(picture, disparity.pixels), output)
        else:
            np.save(stream := io.BytesIO(), disparity.pixels)
            write_file(output, stream.getvalue())

    low, high = disparity.searched_px
    text = f"{disparity.answered:.1%} of the pixels answered; searched {low:.0f} to {high:.0f} px; "
    text += f"the rows agree to {disparity.row_error_px:.2f} px"
    text += "" if cameras is None else f"; {result['points']:,} points"
    result |= {"answered": disparity.answered, "searched_px": [low, high]}
    result["row_error_px"] = disparity.row_error_px
    report(result, [text, *written(*suffixes)], as_json=as_json)
