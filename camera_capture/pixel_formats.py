"""Pixels to and from the `raw_data` of the common camera interface."""

from enum import IntEnum

import cv2
import numpy as np

from vision_core import InputError
from vision_core.arrays import Array, Bytes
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


class ColorFormat(IntEnum):
    """The members of Img::ColorFormat that are sent and read."""

    CF_RGB = 1
    CF_GRAY = 2
    CF_JPEG = 3
    CF_PNG = 4
    Y16 = 36


_RAW_LAYOUTS: dict[int, tuple[str, tuple[int, ...]]] = {
    ColorFormat.CF_RGB: ("u1", (3,)),
    ColorFormat.CF_GRAY: ("u1", ()),
    ColorFormat.Y16: ("<u2", ()),
}


def encode(pixels: Array, wanted: ColorFormat) -> tuple[ColorFormat, Array]:
    """The format used, and the bytes. Depth always goes as Y16, and grey is not made RGB."""
    if pixels.dtype == np.uint16:
        return ColorFormat.Y16, pixels.astype("<u2", copy=False)
    is_grey = pixels.ndim == 2
    if wanted in (ColorFormat.CF_JPEG, ColorFormat.CF_PNG):
        bgr = pixels if is_grey else to_bgr(pixels)
        if wanted == ColorFormat.CF_PNG:
            return wanted, cv2.imencode(".png", bgr)[1]
        return wanted, cv2.imencode(".jpg", bgr, [cv2.IMWRITE_JPEG_QUALITY, JPEG_QUALITY])[1]
    if is_grey:
        return ColorFormat.CF_GRAY, pixels
    if wanted == ColorFormat.CF_GRAY:
        return wanted, cv2.cvtColor(pixels, cv2.COLOR_RGB2GRAY)
    return ColorFormat.CF_RGB, pixels


def decode(code: int, width: int, height: int, data: memoryview) -> Array:
    """The pixels of a received image. Raw formats share the memory of `data`."""
    check_image_size(width, height)
    name = FORMAT_NAMES[code] if 0 <= code < len(FORMAT_NAMES) else f"number {code}"
    if code in (ColorFormat.CF_JPEG, ColorFormat.CF_PNG):
        pixels = decode_image(bytes(data))
        if pixels.shape[:2] != (height, width):
            raise InputError(
                f"a {name} image that claims {width}x{height} holds "
                f"{pixels.shape[1]}x{pixels.shape[0]}; mend the sender"
            )
        return pixels
    if code not in _RAW_LAYOUTS:
        known = ", ".join(member.name for member in ColorFormat)
        raise InputError(f"the pixel format {name} cannot be read; have the sender use {known}")
    dtype, channels = _RAW_LAYOUTS[code]
    needed = width * height * np.dtype((dtype, channels)).itemsize
    if len(data) != needed:
        raise InputError(
            f"a {name} image of {width}x{height} has {needed:,} bytes, but {len(data):,} came; "
            "check which Img.idl the sender was built with"
        )
    return np.frombuffer(data, dtype).reshape(height, width, *channels)


def to_bgr(pixels: Array) -> Bytes:
    """Three channels in OpenCV's order. Depth becomes a grey picture."""
    if pixels.dtype == np.uint16:
        pixels = cv2.convertScaleAbs(pixels, alpha=255 / DEPTH_PREVIEW_MM)
    conversion = cv2.COLOR_GRAY2BGR if pixels.ndim == 2 else cv2.COLOR_RGB2BGR
    return cv2.cvtColor(pixels, conversion).astype(np.uint8, copy=False)
