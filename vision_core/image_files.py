"""Colour, grey and depth images in files."""

import glob
import io
import math
import struct
import tokenize
import warnings
from pathlib import Path
from typing import Any, BinaryIO

import cv2
import numpy as np
import PIL.Image
from PIL import TiffImagePlugin

from vision_core.arrays import Array, Bytes, DepthMm, Floats
from vision_core.errors import InputError, naming
from vision_core.files import (
    PathLike,
    check_suffix,
    choose_files,
    list_files,
    missing,
    read_bytes,
    write_file,
)
from vision_core.frames import MAX_DEPTH_MM, to_depth_mm
from vision_core.limits import MAX_PIXELS, check_image_size

IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".bmp", ".pgm", ".ppm", ".tif", ".tiff", ".webp")
PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg")  # what is written
DEPTH_SUFFIXES = (".png", ".pgm", ".tif", ".tiff", ".npy")
_FORMATS = ("PNG", "JPEG", "BMP", "PPM", "TIFF", "WEBP")
_NOT_NPY = "this is not a whole .npy file; save it again with numpy.save"

PLAUSIBLE_MEDIAN_M = (0.02, 200.0)  # outside these, the depth scale is taken to be wrong


def find_images(name: PathLike) -> list[Path]:
    """The file of that name, or the images of a folder or a pattern in natural order."""
    path = Path(name).expanduser()
    if path.is_dir():
        files = list_files(path, IMAGE_SUFFIXES)
    elif path.exists():
        return [path]
    elif glob.has_magic(str(name)):
        files = choose_files(map(Path, glob.glob(str(path))), IMAGE_SUFFIXES)  # noqa: PTH207
    else:
        raise missing(name, "file or folder")
    if not files:
        raise InputError(
            f"{name}: no images ({' '.join(IMAGE_SUFFIXES)}) are there; check the path"
        )
    return files


def save_image(pixels: Array, path: PathLike) -> None:
    """Write RGB or grey as PNG or JPEG, as the suffix says. Depth needs PNG."""
    suffix = check_suffix(path, PICTURE_SUFFIXES if pixels.dtype == np.uint8 else (".png",))
    stored = pixels if pixels.ndim == 2 else cv2.cvtColor(pixels, cv2.COLOR_RGB2BGR)
    write_file(path, cv2.imencode(suffix, stored)[1].tobytes())


def decode_image(data: bytes) -> Array:
    """The pixels of an image file's bytes: (h, w), or (h, w, 3) RGB, in the file's own type."""
    _check_whole(io.BytesIO(data))
    return _decode(data)


def _decode(data: bytes) -> Array:
    start_of_image, start_of_scan, end_of_image = b"\xff\xd8", b"\xff\xda", b"\xff\xd9"
    if data.startswith(start_of_image) and data.rfind(end_of_image) < data.find(start_of_scan):
        raise InputError("the image is cut short; copy it again")  # OpenCV would fill it with grey
    try:
        pixels = cv2.imdecode(np.frombuffer(data, np.uint8), cv2.IMREAD_UNCHANGED)
    except cv2.error:
        pixels = None
    if pixels is None:
        raise InputError("the image is damaged; copy or export it again")
    return pixels if pixels.ndim == 2 else cv2.cvtColor(pixels, cv2.COLOR_BGR2RGB)


def _check_whole(stream: BinaryIO) -> None:
    """OpenCV takes memory before it checks a size, and prints its own complaints."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Pillow's own, higher limit on size
            try:
                with PIL.Image.open(stream, formats=_FORMATS) as header:
                    check_image_size(*header.size)
                    header.verify()
            except PIL.UnidentifiedImageError:
                check_image_size(*_tiff_size(stream))
    except InputError:
        raise
    except PIL.Image.DecompressionBombError:
        raise InputError(f"the image is past the limit of {MAX_PIXELS:,} pixels") from None
    except (OSError, SyntaxError, ValueError, LookupError, TypeError, struct.error):
        raise InputError("the image is damaged or cut short; copy it again") from None


def _tiff_size(stream: BinaryIO) -> tuple[int, int]:
    """Pillow opens no TIFF of doubles, which is what numpy's depth becomes; OpenCV does."""
    stream.seek(0)
    if not (start := stream.read(8)).startswith((b"II*\0", b"MM\0*")):
        raise InputError("this is not a PNG, JPEG, BMP, PGM, PPM, TIFF or WebP image")
    tags = TiffImagePlugin.ImageFileDirectory_v2(start)
    stream.seek(tags.next)
    tags.load(stream)
    return int(tags[TiffImagePlugin.IMAGEWIDTH]), int(tags[TiffImagePlugin.IMAGELENGTH])


def load_image(path: PathLike) -> Array:
    """uint8 RGB or grey, or uint16 for a 16-bit grey file, which is how depth is stored."""
    data = read_bytes(path, check=_check_whole)
    with naming(path):
        pixels = _decode(data)
        if pixels.dtype not in (np.uint8, np.uint16):
            raise InputError(f"its pixels are {pixels.dtype}; save it with 8 or 16 bits")
    if pixels.ndim == 3 and pixels.dtype == np.uint16:
        return (pixels >> 8).astype(np.uint8)
    return pixels


def load_color(path: PathLike) -> Bytes:
    """uint8 RGB or grey."""
    pixels = load_image(path)
    if pixels.dtype != np.uint8:
        raise InputError(f"{path}: this is 16-bit grey, like depth; give the colour image")
    return pixels


def load_depth_m(path: PathLike, scale: float = 1000.0) -> Floats:
    """(h, w) metres, 0 for no reading, from a file that counts `scale` units to the metre."""
    depth_m: Floats = _load_depth_units(path, scale).astype(float) / scale
    return depth_m


def load_depth_mm(path: PathLike, scale: float = 1000.0) -> DepthMm:
    """As `load_depth_m`, in the millimetres that travel on ports. Beyond 65 m is no reading."""
    stored = _load_depth_units(path, scale)
    if scale == 1000 and stored.dtype == np.uint16:
        return stored
    return to_depth_mm(stored.astype(float) * (1000 / scale))


def _load_depth_units(path: PathLike, scale: float) -> Array:
    """The file's own numbers, with every mark for "no reading" made 0."""
    if not (math.isfinite(scale) and scale > 0):
        raise InputError(f"the depth scale is {scale:g}; give the units per metre, such as 1000")
    is_npy = Path(path).suffix.lower() == ".npy"
    data = read_bytes(path, check=_read_npy_header if is_npy else _check_whole)
    with naming(path):
        stored = _decode_npy(data) if is_npy else _decode(data)
        if stored.ndim != 2 or stored.dtype.itemsize == 1:
            kind = "a colour image" if stored.ndim == 3 else "an 8-bit image"
            raise InputError(f"this is {kind}; depth has one channel of 16 bits or more")
        valid = np.isfinite(stored) & (stored > 0) & (stored != np.uint16(MAX_DEPTH_MM + 1))
        if len(readings := stored[valid]):
            median_m = float(np.median(readings[:: 1 + len(readings) // 1000])) / scale
            if not PLAUSIBLE_MEDIAN_M[0] <= median_m <= PLAUSIBLE_MEDIAN_M[1]:
                raise InputError(
                    f"at a depth scale of {scale:g}, the scene is {median_m:.3g} m away; "
                    "set the scale to the file's units per metre (1 for metres, 1000 for mm)"
                )
    return np.where(valid, stored, 0)


def _read_npy_header(stream: BinaryIO) -> tuple[tuple[int, int], bool, np.dtype[Any]]:
    """The (h, w), whether it is stored column by column, and the type."""
    npy = np.lib.format
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # the header is parsed as Python
            is_old = npy.read_magic(stream) == (1, 0)
            read = npy.read_array_header_1_0 if is_old else npy.read_array_header_2_0
            shape, is_fortran, dtype = read(stream)
    except (ValueError, EOFError, SyntaxError, TypeError, tokenize.TokenError):
        raise InputError(_NOT_NPY) from None
    sides = shape if len(shape) == 2 else tuple(side for side in shape if side != 1)
    if dtype.kind not in "uif" or len(sides) != 2:
        raise InputError(f"it holds {dtype} of shape {shape}; depth is numbers in (h, w)")
    check_image_size(sides[1], sides[0])
    return (sides[0], sides[1]), is_fortran, dtype


def _decode_npy(data: bytes) -> Array:
    stream = io.BytesIO(data)
    shape, is_fortran, dtype = _read_npy_header(stream)
    if len(data) - stream.tell() < math.prod(shape) * dtype.itemsize:
        raise InputError(_NOT_NPY)
    values = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
    return values.reshape(shape, order="F" if is_fortran else "C")
