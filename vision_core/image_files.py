"""Colour, grey and depth images in files."""

import io
import math
import warnings
from pathlib import Path

import cv2
import numpy as np
import PIL.Image

from vision_core.arrays import Array, Bytes, DepthMm, Floats
from vision_core.errors import InputError
from vision_core.files import PathLike, naming, read_bytes
from vision_core.limits import MAX_PIXELS, check_image_size

IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".bmp", ".pgm", ".ppm", ".tif", ".tiff", ".webp")
DEPTH_SUFFIXES = (".png", ".pgm", ".tif", ".tiff", ".npy")
_FORMATS = ("PNG", "JPEG", "BMP", "PPM", "TIFF", "WEBP")

MAX_DEPTH_MM = 65534  # 65535 is how several data sets say "no reading"
PLAUSIBLE_MEDIAN_M = (0.02, 200.0)  # outside these, the depth scale is taken to be wrong


def decode_image(data: bytes) -> Array:
    """The pixels of an image file's bytes: (h, w), or (h, w, 3) RGB, in the file's own type."""
    _check_whole(data)
    try:
        pixels = cv2.imdecode(np.frombuffer(data, np.uint8), cv2.IMREAD_UNCHANGED)
    except cv2.error:
        pixels = None
    if pixels is None:
        raise InputError("the image is damaged; copy or export it again")
    return pixels if pixels.ndim == 2 else cv2.cvtColor(pixels, cv2.COLOR_BGR2RGB)


def _check_whole(data: bytes) -> None:
    """OpenCV takes memory before it checks a size, and fills a cut-off JPEG with grey."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Pillow's own, higher limit on size
            with PIL.Image.open(io.BytesIO(data), formats=_FORMATS) as header:
                check_image_size(*header.size)
                header.verify()
    except InputError:
        raise
    except PIL.Image.DecompressionBombError:
        raise InputError(f"the image is past the limit of {MAX_PIXELS:,} pixels") from None
    except PIL.UnidentifiedImageError:
        raise InputError("this is not a PNG, JPEG, BMP, PGM, PPM, TIFF or WebP image") from None
    except (OSError, SyntaxError, ValueError, IndexError):
        raise InputError("the image is damaged or cut short; copy it again") from None
    start_of_scan, end_of_image = b"\xff\xda", b"\xff\xd9"
    if header.format == "JPEG" and data.rfind(end_of_image) < data.find(start_of_scan):
        raise InputError("the image is cut short; copy it again")


def load_image(path: PathLike) -> Array:
    """uint8 RGB or grey, or uint16 for a 16-bit grey file, which is how depth is stored."""
    data = read_bytes(path)
    with naming(path):
        pixels = decode_image(data)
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
    depth_mm = np.rint(stored.astype(float) * (1000 / scale))
    return np.where(depth_mm <= MAX_DEPTH_MM, depth_mm, 0).astype(np.uint16)


def _load_depth_units(path: PathLike, scale: float) -> Array:
    """The file's own numbers, with every mark for "no reading" made 0."""
    if not (math.isfinite(scale) and scale > 0):
        raise InputError(f"the depth scale is {scale:g}; give the units per metre, such as 1000")
    data = read_bytes(path)
    with naming(path):
        stored = _decode_npy(data) if Path(path).suffix.lower() == ".npy" else decode_image(data)
        if stored.ndim != 2 or stored.dtype.itemsize == 1:
            kind = "a colour image" if stored.ndim == 3 else "an 8-bit image"
            raise InputError(f"this is {kind}; depth has one channel of 16 bits or more")
        is_unmarked = (
            np.isfinite(stored) if stored.dtype.kind == "f" else stored != MAX_DEPTH_MM + 1
        )
        valid = is_unmarked & (stored > 0)
        if len(readings := stored[valid]):
            median_m = float(np.median(readings[:: 1 + len(readings) // 1000])) / scale
            if not PLAUSIBLE_MEDIAN_M[0] <= median_m <= PLAUSIBLE_MEDIAN_M[1]:
                raise InputError(
                    f"at a depth scale of {scale:g}, the scene is {median_m:.3g} m away; "
                    "set the scale to the file's units per metre (1 for metres, 1000 for mm)"
                )
    return np.where(valid, stored, 0)


def _decode_npy(data: bytes) -> Array:
    stream = io.BytesIO(data)
    try:
        is_old = np.lib.format.read_magic(stream) == (1, 0)
        read = (
            np.lib.format.read_array_header_1_0 if is_old else np.lib.format.read_array_header_2_0
        )
        shape, is_fortran, dtype = read(stream)
        if dtype.kind not in "uif" or len(shape) < 2 or shape[2:] not in ((), (1,)):
            raise InputError(f"it holds {dtype} of shape {shape}; depth is numbers in (h, w)")
        check_image_size(shape[1], shape[0])
        values = np.frombuffer(data, dtype, shape[0] * shape[1], stream.tell())
    except InputError:
        raise
    except (ValueError, EOFError):
        raise InputError("this is not a whole .npy file; save it again with numpy.save") from None
    return values.reshape(shape[:2], order="F" if is_fortran else "C")
