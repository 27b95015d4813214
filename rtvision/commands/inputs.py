"""An image or depth together with the camera file that a command was given for it."""

from pathlib import Path

from vision_core import Camera, Image, InputError, load_camera, load_color
from vision_core.camera_files import find_camera_file
from vision_core.errors import naming


def load_picture(file: Path, camera_file: Path | None) -> Image:
    pixels = load_color(file)
    camera = None if camera_file is None else _camera_for(file, pixels.shape, camera_file)
    return Image(pixels, camera=camera)


def depth_camera(file: Path, shape: tuple[int, ...], camera_file: Path | None) -> Camera:
    """The camera of the depth image in `file`, which has that `shape`."""
    if camera_file is None:
        suggestion = find_camera_file(file.parent) or "FILE"
        raise InputError(f"{file}: a depth image needs its camera; add --camera {suggestion}")
    return _camera_for(file, shape, camera_file)


def _camera_for(file: Path, shape: tuple[int, ...], camera_file: Path) -> Camera:
    camera = load_camera(camera_file)
    with naming(f"{camera_file} with {file}"):
        return camera.fit(shape[1], shape[0])
