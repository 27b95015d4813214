"""An image, a folder of images or a pattern, played as a camera."""

import glob
import warnings
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import PIL.Image

from camera_capture.source import Device, Recording, SourceOptions
from vision_core import Image, InputError, load_depth_mm, load_image
from vision_core.files import missing, natural_key
from vision_core.image_files import IMAGE_SUFFIXES


class ImageFiles(Recording[Path]):
    """Plays files in natural order. A 16-bit grey file is depth."""

    def __init__(self, text: str, options: SourceOptions) -> None:
        files = _find_images(text)
        self.device = Device("images", guid=text, model=f"{len(files)} image files")
        super().__init__(files, options)

    def load(self, entry: Path) -> tuple[Image, ...]:
        is_depth = _holds_depth(entry)
        pixels = load_depth_mm(entry, self.options.depth_scale) if is_depth else load_image(entry)
        return (Image(pixels),)


def _holds_depth(file: Path) -> bool:
    """By its header. What is wrong with a file is left for the loader to say."""
    with suppress(OSError, ValueError, PIL.Image.DecompressionBombError), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if file.is_file():
            with PIL.Image.open(file, formats=("PNG", "PPM", "TIFF")) as header:
                return header.mode.startswith(("I", "F"))
    return False


def _find_images(text: str) -> list[Path]:
    path = Path(text).expanduser()
    if path.is_dir():
        files = list_files(path, IMAGE_SUFFIXES)
    elif path.exists():
        return [path]
    elif glob.has_magic(text):
        files = _in_order(map(Path, glob.glob(str(path))), IMAGE_SUFFIXES)  # noqa: PTH207
    else:
        raise missing(text, "file or folder")
    if not files:
        raise InputError(
            f"{text}: no images ({' '.join(IMAGE_SUFFIXES)}) are there; check the path"
        )
    return files


def list_files(folder: Path, suffixes: tuple[str, ...]) -> list[Path]:
    """The files of `folder` with one of `suffixes`, in natural order, hidden ones left out."""
    try:
        return _in_order(folder.iterdir(), suffixes)
    except OSError as error:
        raise InputError(f"{folder}: cannot be listed: {error.strerror}") from None


def _in_order(paths: Iterable[Path], suffixes: tuple[str, ...]) -> list[Path]:
    wanted = (p for p in paths if p.suffix.lower() in suffixes and not p.name.startswith("."))
    return sorted(filter(Path.is_file, wanted), key=natural_key)
