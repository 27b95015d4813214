"""Img::TimedMultiCameraImage, Img::TimedCameraImage and RTC::CameraImage."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from camera_capture.pixel_formats import JPEG_QUALITY, ColorFormat, could_be, decode, encode, to_bgr
from rtc.wire.cdr import Reader, WireType, Writer
from rtc.wire.dialects import DIALECTS, OFFICIAL, OFFICIAL_ORDER, Dialect, Order, matrix_order
from vision_core import Camera, Frame, Image, InputError
from vision_core.arrays import Floats
from vision_core.poses import check_pose, invert

MAX_IMAGES = 256
MAX_COEFFICIENTS = 64
MIN_FOCAL_PX = 1e-3  # anything less is zero, or memory that the sender never set

Numbers = tuple[float, ...]

# TimedCameraImage cannot be empty, and viewers that ignore `error_code` divide by the width.
_NO_PICTURE = Image(np.zeros((1, 1, 3), np.uint8))


@dataclass(frozen=True)
class _ImgType(WireType[Frame]):
    """`color_format` is for sending; a received image says what it is. `dialect` is the one to
    send, and the one to assume where a received message does not prove its own.
    """

    color_format: ColorFormat = ColorFormat.CF_RGB
    dialect: Dialect = OFFICIAL
    jpeg_quality: int = JPEG_QUALITY

    def _write_image(self, cdr: Writer, image: Image) -> None:
        color_format, raw_data = encode(image.pixels, self.color_format, self.jpeg_quality)
        code = self.dialect.code(color_format, is_gray=image.pixels.ndim == 2)
        cdr.time(image.captured_time)
        cdr.numbers("i", *image.size, code)
        cdr.octets(raw_data)
        matrix_element, distortion = intrinsics(image.camera, self.dialect)
        cdr.numbers("d", *matrix_element)
        cdr.numbers("I", len(distortion))
        cdr.numbers("d", *distortion)
        cdr.doubles(np.eye(4) if image.camera is None else image.camera.camera_from_world)

    def _frame(
        self, sent: float, images: Sequence["_RawImage"], camera_set_id: int, error_code: int
    ) -> Frame:
        if error_code:
            return Frame((), camera_set_id, error_code)
        dialects = sorted(DIALECTS.values(), key=lambda each: each is not self.dialect)
        senders = [each for each in dialects if all(image.fits(each) for image in images)]
        senders = senders or [self.dialect]  # in whose terms `decoded` then says what is wrong
        return Frame(tuple(image.decoded(senders, sent) for image in images), camera_set_id)


class MultiCameraImage(_ImgType):
    """A whole frame."""

    idl_name = "Img::TimedMultiCameraImage"

    def write(self, cdr: Writer, value: Frame) -> None:
        cdr.time(time.time())
        cdr.numbers("I", len(value.images))
        for image in value.images:
            self._write_image(cdr, image)
        cdr.numbers("i", value.camera_set_id, value.error_code)

    def read(self, cdr: Reader) -> Frame:
        sent = cdr.time()
        images = [_read_image(cdr) for _ in cdr.entries(MAX_IMAGES)]
        return self._frame(sent, images, *cdr.numbers("i", 2))


class CameraImage(_ImgType):
    """The frame's `picture`, with its calibration."""

    idl_name = "Img::TimedCameraImage"

    def write(self, cdr: Writer, value: Frame) -> None:
        cdr.time(time.time())
        self._write_image(cdr, value.picture if value.images else _NO_PICTURE)
        cdr.numbers("i", value.error_code)

    def read(self, cdr: Reader) -> Frame:
        return self._frame(cdr.time(), [_read_image(cdr)], 0, cdr.number("i"))


class BgrImage(WireType[Frame]):
    """The frame's `picture` as OpenRTM's own image components take it: always three bytes a pixel,
    blue first. `tm` is the time of capture, as the type has no other. Grey is read too.
    """

    idl_name = "RTC::CameraImage"

    def write(self, cdr: Writer, value: Frame) -> None:
        image = value.picture
        if max(image.size) > 0xFFFF:
            raise InputError(f"{self.idl_name} cannot hold an image of {image.size} pixels")
        cdr.time(image.captured_time)
        cdr.numbers("H", *image.size, 24)
        cdr.string("bitmap")
        cdr.numbers("d", 1.0)
        cdr.octets(to_bgr(image.pixels))

    def read(self, cdr: Reader) -> Frame:
        captured_time = cdr.time() or time.time()
        width, height, _ = cdr.numbers("H", 3)
        cdr.string(), cdr.number("d")  # format and fDiv, which no known component sets
        data = cdr.octets()
        names = ("CF_RGB", "CF_GRAY", "CF_JPEG", "CF_PNG")
        name = next((name for name in names if could_be(name, width, height, data)), "CF_RGB")
        pixels = decode(name, width, height, data)
        return Frame((Image(to_bgr(pixels) if name == "CF_RGB" else pixels, captured_time),))


def image_types(
    dialect: Dialect, color_format: ColorFormat = ColorFormat.CF_RGB, quality: int = JPEG_QUALITY
) -> tuple[MultiCameraImage, CameraImage]:
    """The two types that have dialects. Raises InputError if this one lacks `color_format`."""
    dialect.code(color_format)
    arguments = color_format, dialect, quality
    return MultiCameraImage(*arguments), CameraImage(*arguments)


def intrinsics(
    camera: Camera | None, dialect: Dialect = OFFICIAL
) -> tuple[list[float], list[float]]:
    """`matrix_element` and `distortion_coefficient`. An unknown camera is all zeros."""
    if camera is None:
        return [0.0] * 5, [0.0] * 5
    (fx, skew, cx), (_, fy, cy), _ = camera.camera_matrix.tolist()
    elements = {"fx": fx, "skew": skew, "fy": fy, "cx": cx, "cy": cy, "one": 1.0}
    return [elements[name] for name in dialect.order], camera.distortion_coefficients.tolist()


@dataclass(frozen=True)
class _RawImage:
    """An Img::CameraImage as it came. It is only looked into if the sender reports no error."""

    captured_time: float
    size: tuple[int, int]
    code: int
    raw_data: memoryview
    matrix_element: Numbers
    distortion: Numbers
    extrinsic: Numbers

    def fits(self, dialect: Dialect) -> bool:
        return could_be(dialect.format_name(self.code), *self.size, self.raw_data)

    def decoded(self, senders: Sequence[Dialect], sent: float) -> Image:
        """hrpsys leaves `captured_time` unset, and some of its cameras `tm` too."""
        pixels = decode(senders[0].format_name(self.code), *self.size, self.raw_data)
        order = matrix_order(self.matrix_element, self.size, senders)
        is_all_set = order == OFFICIAL_ORDER and all(each.sets_extrinsic for each in senders)
        numbers = self.matrix_element, self.distortion, self.extrinsic
        camera = _camera(*numbers, self.size, order, is_all_set)
        return Image(pixels, self.captured_time or sent or time.time(), camera)


def _read_image(cdr: Reader) -> _RawImage:
    return _RawImage(
        captured_time=cdr.time(),
        size=(cdr.number("i"), cdr.number("i")),
        code=cdr.number("i"),
        raw_data=cdr.octets(),
        matrix_element=cdr.numbers("d", 5),
        distortion=cdr.numbers("d", len(cdr.entries(MAX_COEFFICIENTS))),
        extrinsic=cdr.numbers("d", 16),
    )


@lru_cache(maxsize=64)  # a camera sends the same numbers with every image
def _camera(
    matrix_element: Numbers,
    distortion: Numbers,
    extrinsic: Numbers,
    size: tuple[int, int],
    order: Order,
    is_all_set: bool,
) -> Camera | None:
    """What a C++ sender never sets is stray memory. So unless `is_all_set`, nonsense is unknown."""
    read = {"skew": 0.0} | dict(zip(order, matrix_element, strict=True))
    fx, skew, fy, cx, cy = (read[name] for name in OFFICIAL_ORDER)
    if abs(fx) < MIN_FOCAL_PX and abs(fy) < MIN_FOCAL_PX:
        return None
    camera = None
    try:
        matrix = np.array([[fx, skew, cx], [0, fy, cy], [0, 0, 1]])
        camera = Camera(matrix, np.array(distortion), size)
        return replace(camera, world_from_camera=_pose(extrinsic))
    except InputError:
        if is_all_set:
            raise
    return camera


def _pose(extrinsic: Numbers) -> Floats | None:
    """Senders that know no pose leave zeros, or send the identity as we do."""
    inverse = np.reshape(extrinsic, (4, 4))
    has_pose = inverse.any() and (inverse != np.eye(4)).any()
    return invert(check_pose(inverse, "its extrinsic")) if has_pose else None
