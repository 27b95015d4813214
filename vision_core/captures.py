"""A Capture folder: `NAME.yaml`, `NAME.depth.png` and perhaps `NAME.color.png` for each camera."""

from dataclasses import dataclass
from pathlib import Path

from vision_core.arrays import Bytes, DepthMm
from vision_core.camera import Camera
from vision_core.camera_files import load_camera
from vision_core.clouds import pixel_colors
from vision_core.errors import InputError, naming
from vision_core.files import PathLike, find_file, list_files, missing
from vision_core.image_files import PICTURE_SUFFIXES, load_color, load_depth_mm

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
    if not folder.exists():
        raise missing(path, "folder")
    if not folder.is_dir():
        raise InputError(f"{path}: this is a file; name a folder with {_LAYOUT}")
    stems = (Path(file.stem) for file in list_files(folder, PICTURE_SUFFIXES))
    names = dict.fromkeys(
        each.stem for each in stems if each.suffix.lower() in (".depth", ".color")
    )
    if not names:
        raise InputError(f"{path}: it holds no depth image; a capture has {_LAYOUT}")
    return {name: _load_view(folder, name, need_poses) for name in names}


def _load_view(folder: Path, name: str, need_pose: bool) -> View:
    camera_file, depth_file = (_needed(folder, name + end) for end in (CAMERA_SUFFIX, DEPTH_SUFFIX))
    color_file = find_file(folder, *(f"{name}.color{suffix}" for suffix in PICTURE_SUFFIXES))
    camera, depth_mm = load_camera(camera_file), load_depth_mm(depth_file)
    if need_pose and camera.world_from_camera is None:
        raise InputError(
            f"{camera_file}: it has no world_from_camera; add the camera's pose on the field"
        )
    with naming(f"{camera_file} with {depth_file}"):
        camera = camera.fit(depth_mm.shape[1], depth_mm.shape[0])
    if color_file is None:
        return View(camera, depth_mm, None)
    color = load_color(color_file)
    with naming(color_file):
        rgb = pixel_colors(color, depth_mm.shape).reshape(*depth_mm.shape, 3)
    return View(camera, depth_mm, rgb)


def _needed(folder: Path, name: str) -> Path:
    if (file := find_file(folder, name)) is None:
        raise InputError(f"{folder / name}: no such file; a capture has {_LAYOUT}")
    return file
