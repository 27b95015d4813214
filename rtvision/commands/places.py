"""What `floor` and `triangulate` share: placed cameras, pixels, and how a place is printed."""

from collections.abc import Sequence

from calibration import locating
from calibration.points.table import PIXEL_COLUMNS
from rtvision.commands.options import parsed
from vision_core import Camera, InputError, load_camera
from vision_core.arrays import Floats
from vision_core.errors import naming
from vision_core.files import PathLike
from vision_core.parsing import parse_numbers

PIXELS = tuple(column.name for column in PIXEL_COLUMNS)


def load_placed(file: PathLike) -> Camera:
    camera = load_camera(file)
    with naming(file):
        return locating.check_placed(camera)


def check_inside(pixel: Sequence[float], camera: Camera, place: str) -> None:
    (u, v), size = pixel, camera.size
    if size is not None and not (-1 <= u <= size[0] and -1 <= v <= size[1]):
        raise InputError(
            f"{place}: the pixel ({u:g}, {v:g}) lies outside the {size[0]}x{size[1]} image; "
            "give u first, from the top left, at the calibrated resolution"
        )


def describe_place(position: Floats, m_per_px: float) -> str:
    return (
        "x {:.4f}  y {:.4f}  z {:.4f} m".format(*position) + f"  ({m_per_px * 1e3:.1f} mm a pixel)"
    )


def parse_pixel(text: str) -> Sequence[float]:
    return parsed("a pixel", text, lambda given: parse_numbers(given, "160,200.5"))
