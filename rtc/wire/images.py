"""Img::TimedMultiCameraImage, Img::TimedCameraImage and RTC::CameraImage."""

import time
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from camera_capture.pixel_formats import ColorFormat, decode, encode, to_bgr
from rtc.wire.cdr import Reader, WireType, Writer
from vision_core import Camera, Frame, Image, InputError
from vision_core.poses import check_pose, invert

MAX_IMAGES = 256
MAX_COEFFICIENTS = 64

Numbers = tuple[float, ...]


@dataclass(frozen=True)
class MultiCameraImage(WireType[Frame]):
    """A whole frame. `color_format` is for sending; a received image says what it is."""

    idl_name = "Img::TimedMultiCameraImage"
    color_format: ColorFormat = ColorFormat.CF_RGB

    def write(self, cdr: Writer, value: Frame) -> None:
        cdr.time(time.time())
        cdr.numbers("I", len(value.images))
        for image in value.images:
            _write_image(cdr, image, self.color_format)
        cdr.numbers("i", value.camera_set_id, value.error_code)

    def read(self, cdr: Reader) -> Frame:
        cdr.time()
        images = [_read_image(cdr) for _ in cdr.entries(MAX_IMAGES)]
        return _frame(images, *cdr.numbers("i", 2))


@dataclass(frozen=True)
class CameraImage(WireType[Frame]):
    """The frame's `picture`, with its calibration."""

    idl_name = "Img::TimedCameraImage"
    color_format: ColorFormat = ColorFormat.CF_RGB

    def write(self, cdr: Writer, value: Frame) -> None:
        cdr.time(time.time())
        _write_image(cdr, value.picture, self.color_format)
        cdr.numbers("i", value.error_code)

    def read(self, cdr: Reader) -> Frame:
        cdr.time()
        return _frame([_read_image(cdr)], 0, cdr.number("i"))


class BgrImage(WireType[Frame]):
    """The frame's `picture` as OpenRTM's own image components take it: always three bytes a pixel,
    blue first. `tm` is the time of capture, as the type has no other.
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
        captured_time = cdr.time()
        width, height, _ = cdr.numbers("H", 3)
        cdr.string(), cdr.number("d")  # format and fDiv, which no known component sets
        bgr = decode(ColorFormat.CF_RGB, width, height, cdr.octets())
        return Frame((Image(bgr[..., ::-1], captured_time),))


def intrinsics(camera: Camera | None) -> tuple[list[float], list[float]]:
    """`matrix_element` and `distortion_coefficient`. An unknown camera is all zeros."""
    if camera is None:
        return [0.0] * 5, [0.0] * 5
    (fx, skew, cx), (_, fy, cy), _ = camera.camera_matrix.tolist()
    return [fx, skew, fy, cx, cy], camera.distortion_coefficients.tolist()


def _write_image(cdr: Writer, image: Image, wanted: ColorFormat) -> None:
    color_format, raw_data = encode(image.pixels, wanted)
    matrix_element, distortion = intrinsics(image.camera)
    cdr.time(image.captured_time)
    cdr.numbers("i", *image.size, color_format)
    cdr.octets(raw_data)
    cdr.numbers("d", *matrix_element)
    cdr.numbers("I", len(distortion))
    cdr.numbers("d", *distortion)
    cdr.doubles(np.eye(4) if image.camera is None else image.camera.camera_from_world)


@dataclass(frozen=True)
class _RawImage:
    """An Img::CameraImage as it came. It is only looked into if the sender reports no error."""

    captured_time: float
    header: tuple[int, ...]
    raw_data: memoryview
    matrix_element: Numbers
    distortion: Numbers
    extrinsic: Numbers

    def decoded(self) -> Image:
        width, height, color_format = self.header
        pixels = decode(color_format, width, height, self.raw_data)
        camera = _camera(self.matrix_element, self.distortion, self.extrinsic, (width, height))
        return Image(pixels, self.captured_time, camera)


@lru_cache(maxsize=64)  # a camera sends the same numbers with every image
def _camera(
    matrix_element: Numbers, distortion: Numbers, extrinsic: Numbers, size: tuple[int, int]
) -> Camera | None:
    fx, skew, fy, cx, cy = matrix_element
    if fx == 0 and fy == 0:
        return None
    # Senders that know no pose leave zeros, or send the identity as we do.
    inverse = np.reshape(extrinsic, (4, 4))
    has_pose = inverse.any() and (inverse != np.eye(4)).any()
    pose = invert(check_pose(inverse, "its extrinsic")) if has_pose else None
    return Camera(
        np.array([[fx, skew, cx], [0, fy, cy], [0, 0, 1]]), np.array(distortion), size, pose
    )


def _read_image(cdr: Reader) -> _RawImage:
    return _RawImage(
        captured_time=cdr.time(),
        header=cdr.numbers("i", 3),
        raw_data=cdr.octets(),
        matrix_element=cdr.numbers("d", 5),
        distortion=cdr.numbers("d", len(cdr.entries(MAX_COEFFICIENTS))),
        extrinsic=cdr.numbers("d", 16),
    )


def _frame(images: list[_RawImage], camera_set_id: int, error_code: int) -> Frame:
    decoded = () if error_code else tuple(image.decoded() for image in images)
    return Frame(decoded, camera_set_id, error_code)
