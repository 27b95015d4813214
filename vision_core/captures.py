"""A Capture folder: `NAME.yaml`, `NAME.depth.png` and perhaps `NAME.color.png` for each camera."""

from dataclasses import dataclass
from pathlib import Path

from vision_core.arrays import Bytes, DepthMm
from vision_core.camera import Camera
from vision_core.camera_files import load_camera
from vision_core.clouds import pixel_colors
from vision_core.errors import InputError
from vision_core.files import PathLike, missing, naming, natural_key
from vision_core.image_files import load_color, load_depth_mm

CAMERA_SUFFIX, DEPTH_SUFFIX, COLOR_SUFFIX = ".yaml", ".depth.png", ".color.png"
_LAYOUT = (
    f"NAME{CAMERA_SUFFIX}, NAME{DEPTH_SUFFIX} and optionally NAME{COLOR_SUFFIX} for each camera"
)


@dataclass(frozen=True, eq=False)
class View:
    """What one camera saw: (h, w) depth, and the colour registered to it or None."""

    camera: Camera
    depth_mm: DepthMm
    rgb: Bytes | None


def load_capture(path: PathLike, *, need_poses: bool = True) -> dict[str, View]:
    """Each camera's view by its name, in natural order. Files of other kinds are ignored."""
    folder = Path(path)
    try:
        files = sorted(folder.iterdir(), key=natural_key)
    except FileNotFoundError:
        raise missing(path, "folder") from None
    except NotADirectoryError:
        raise InputError(f"{path}: this is a file; name a folder with {_LAYOUT}") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    names = dict.fromkeys(
        file.name.removesuffix(suffix)
        for file in files
        for suffix in (DEPTH_SUFFIX, COLOR_SUFFIX)
        if file.name.endswith(suffix) and not file.name.startswith(".")  # macOS leaves ._ files
    )
    if not names:
        raise InputError(f"{path}: it holds no depth image; a capture has {_LAYOUT}")
    return {name: _load_view(folder, name, need_poses) for name in names}


def _load_view(folder: Path, name: str, need_pose: bool) -> View:
    camera_file, depth_file, color_file = (
        folder / (name + suffix) for suffix in (CAMERA_SUFFIX, DEPTH_SUFFIX, COLOR_SUFFIX)
    )
    for file in (camera_file, depth_file):
        if not file.exists():
            raise InputError(f"{file}: no such file; a capture has {_LAYOUT}")
    camera, depth_mm = load_camera(camera_file), load_depth_mm(depth_file)
    if need_pose and camera.world_from_camera is None:
        raise InputError(
            f"{camera_file}: it has no world_from_camera; add the camera's pose on the field"
        )
    with naming(f"{camera_file} with {depth_file}"):
        camera = camera.fit(depth_mm.shape[1], depth_mm.shape[0])
    if not color_file.exists():
        return View(camera, depth_mm, None)
    color = load_color(color_file)
    with naming(color_file):
        rgb = pixel_colors(color, depth_mm.shape).reshape(*depth_mm.shape, 3)
    return View(camera, depth_mm, rgb)
