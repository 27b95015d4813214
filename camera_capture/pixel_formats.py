"""Pixels to and from the `raw_data` of the common camera interface."""

import io
import warnings
from enum import IntEnum

import cv2
import numpy as np
import PIL.Image

from camera_capture.fourcc import PACKINGS
from vision_core import InputError
from vision_core.arrays import Array, Bytes
from vision_core.frames import to_gray
from vision_core.image_files import decode_image
from vision_core.limits import check_image_size

JPEG_QUALITY = 90
DEPTH_PREVIEW_MM = 8000  # drawn white where depth has to be shown as a picture

# In the order of Img::ColorFormat.
FORMAT_NAMES = (  # noqa: SIM905
    "CF_UNKNOWN CF_RGB CF_GRAY CF_JPEG CF_PNG RGB RLE8 RLE RAW RGBA RGBT AYUV CLJR CYUV GREY IRAW "
    "IUYV IY41 IYU1 IYU2 HDYC UYNV UYVP V210 V422 V655 VYUV YUNV YVYU Y41P Y211 Y41T Y42T YUVP "
    "Y800 Y8 Y16"
).split()
# Names in the specification's table that its IDL lacks, and the members of the same layout.
TWINS = {
    "UYVY": "UYNV",
    "Y422": "UYNV",
    "YUY2": "YUNV",
    "YUYV": "YUNV",
    "VYUY": "VYUV",
    "Y411": "IYU1",
}


class ColorFormat(IntEnum):
    """The members of Img::ColorFormat that are sent."""

    CF_RGB = 1
    CF_GRAY = 2
    CF_JPEG = 3
    CF_PNG = 4
    Y16 = 36


_SIGNATURES = {"CF_JPEG": b"\xff\xd8\xff", "CF_PNG": b"\x89PNG"}
_RAW_LAYOUTS = {
    "CF_RGB": np.dtype(("u1", 3)),
    "Y16": np.dtype("<u2"),
    **dict.fromkeys(("CF_GRAY", "GREY", "Y800", "Y8"), np.dtype("u1")),
}
_UNREADABLE = {
    **dict.fromkeys(("RGB", "RAW", "RGBA", "RGBT"), "the specification leaves its bits open"),
    **dict.fromkeys(("RLE8", "RLE"), "the message has no room for its palette"),
    **dict.fromkeys(("IRAW", "UYVP", "V655", "YUVP"), "its packing is not published"),
}


def encode(
    pixels: Array, wanted: ColorFormat, jpeg_quality: int = JPEG_QUALITY
) -> tuple[ColorFormat, Array]:
    """The format used, and the bytes. Depth always goes as Y16, and grey is not made RGB."""
    if pixels.dtype == np.uint16:
        return ColorFormat.Y16, pixels.astype("<u2", copy=False)
    is_gray = pixels.ndim == 2
    if wanted in (ColorFormat.CF_JPEG, ColorFormat.CF_PNG):
        bgr = pixels if is_gray else to_bgr(pixels)
        if wanted == ColorFormat.CF_PNG:
            return wanted, cv2.imencode(".png", bgr)[1]
        return wanted, cv2.imencode(".jpg", bgr, [cv2.IMWRITE_JPEG_QUALITY, jpeg_quality])[1]
    if is_gray:
        return ColorFormat.CF_GRAY, pixels
    if wanted == ColorFormat.CF_GRAY:
        return wanted, to_gray(pixels)
    return ColorFormat.CF_RGB, pixels


def could_be(name: str, width: int, height: int, data: memoryview) -> bool:
    """Whether `data` has the length, or the first bytes, of an image in a readable format."""
    if name in _SIGNATURES:
        return data[: len(_SIGNATURES[name])] == _SIGNATURES[name]
    return len(data) == _byte_count(name, width, height)


def decode(name: str, width: int, height: int, data: memoryview) -> Array:
    """The pixels of a received image. Unpacked formats share the memory of `data`."""
    check_image_size(width, height)
    name = TWINS.get(name, name)
    if name in _SIGNATURES:
        return _decompress(name, (width, height), bytes(data))
    if (needed := _byte_count(name, width, height)) is None:
        reason = f", as {_UNREADABLE[name]}" if name in _UNREADABLE else ""
        known = ", ".join(member.name for member in ColorFormat)
        raise InputError(
            f"the pixel format {name} cannot be read{reason}; have the sender use {known}"
        )
    if len(data) != needed:
        raise InputError(
            f"a {name} image of {width}x{height} has {needed:,} bytes, but {len(data):,} came; "
            "mend the sender"
        )
    if name in PACKINGS:
        return PACKINGS[name].to_rgb(data, width, height)
    layout = _RAW_LAYOUTS[name]
    return np.frombuffer(data, layout.base).reshape(height, width, *layout.shape)


def _byte_count(name: str, width: int, height: int) -> int | None:
    if name in PACKINGS:
        return PACKINGS[name].row_bytes(width) * height
    return width * height * _RAW_LAYOUTS[name].itemsize if name in _RAW_LAYOUTS else None


def _decompress(name: str, claimed: tuple[int, int], data: bytes) -> Array:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of a large size, which is only compared here
            size = PIL.Image.open(io.BytesIO(data), formats=("JPEG", "PNG")).size
    except (OSError, ValueError, PIL.Image.DecompressionBombError):
        raise InputError(
            f"a {name} image has no sound JPEG or PNG header; mend the sender"
        ) from None
    if size != claimed:
        raise InputError(
            f"a {name} image that claims {claimed[0]}x{claimed[1]} holds {size[0]}x{size[1]}; "
            "mend the sender"
        )
    return decode_image(data)


def to_bgr(pixels: Array) -> Bytes:
    """Three channels in OpenCV's order. Depth becomes a grey picture."""
    if pixels.dtype == np.uint16:
        pixels = cv2.convertScaleAbs(pixels, alpha=255 / DEPTH_PREVIEW_MM)
    conversion = cv2.COLOR_GRAY2BGR if pixels.ndim == 2 else cv2.COLOR_RGB2BGR
    return cv2.cvtColor(pixels, conversion).astype(np.uint8, copy=False)
