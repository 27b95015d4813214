"""An image, a folder of images or a pattern, played as a camera."""

import warnings
from contextlib import suppress
from pathlib import Path

import PIL.Image

from camera_capture.source import Device, Recording, SourceOptions
from vision_core import Image, load_depth_mm, load_image
from vision_core.image_files import find_images


class ImageFiles(Recording[Path]):
    """Plays files in natural order. A 16-bit grey file is depth."""

    def __init__(self, text: str, options: SourceOptions) -> None:
        files = find_images(text)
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
