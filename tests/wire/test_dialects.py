"""What a consumer makes of other projects' messages. The numbers are those of their sources."""

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from camera_capture.pixel_formats import ColorFormat
from rtc.wire import BgrImage, CameraImage, MultiCameraImage
from rtc.wire.cdr import Writer
from rtc.wire.dialects import DIALECTS
from rtc.wire.images import image_types
from vision_core import Camera, Frame, Image, InputError

RGB = np.full((48, 64, 3), (250, 120, 10), np.uint8)
GRAY, DEPTH = RGB[..., 1].copy(), np.full((48, 64), 1234, np.uint16)
FX, FY, CX, CY = 60.0, 61.0, 31.0, 25.0
ORDERS = {
    "official": [FX, 0, FY, CX, CY],
    "rsdlab": [FX, CX, FY, CY, 1],
    "hrpsys": [FX, 0, CX, FY, CY],
}


def compressed(suffix, pixels):
    return cv2.imencode(suffix, pixels[..., ::-1] if pixels.ndim == 3 else pixels)[1]


def receive(code, data, elements, setting="official", extrinsic=(0,) * 16, times=(7.0, 5.0)):
    cdr = Writer(little_endian=True)
    cdr.time(times[0]), cdr.time(times[1])
    cdr.numbers("i", 64, 48, code)
    cdr.octets(data)
    cdr.numbers("d", *elements), cdr.numbers("I", 0), cdr.numbers("d", *extrinsic)
    cdr.numbers("i", 0)
    return CameraImage(dialect=DIALECTS[setting]).unpack(cdr.finish()).picture


def read_as(image):
    return image.camera.camera_matrix[[0, 1, 0, 1], [0, 1, 2, 2]].tolist()


@pytest.mark.parametrize("setting", DIALECTS)
@pytest.mark.parametrize(
    ("code", "data", "pixels", "order"),
    [
        (1, RGB, RGB, "official"),
        (2, GRAY, GRAY, "official"),
        (1, RGB, RGB, "rsdlab"),  # MasutaniLab's WebCamera
        (2, RGB, RGB, "official"),  # OpenVGR
        (1, GRAY, GRAY, "official"),
        (2, RGB, RGB, "rsdlab"),
        (3, compressed(".jpg", RGB), RGB, "rsdlab"),
        (4, compressed(".png", RGB), RGB, "rsdlab"),
        (36, DEPTH, DEPTH, "rsdlab"),
        (2, RGB, RGB, "hrpsys"),
        (3, compressed(".jpg", GRAY), GRAY, "hrpsys"),
        (4, compressed(".jpg", RGB), RGB, "hrpsys"),
        (5, DEPTH, DEPTH, "hrpsys"),
    ],
    ids=lambda value: value if isinstance(value, int | str) else "",
)
def test_what_the_payload_proves_wins_over_any_setting(code, data, pixels, order, setting):
    image = receive(code, data, ORDERS[order], setting)
    np.testing.assert_allclose(image.pixels.astype(int), pixels, atol=2)
    assert read_as(image) == [FX, FY, CX, CY]


def test_the_setting_decides_what_the_payload_cannot():
    either = [32, 0, 32.5, 31.5, 24]
    assert read_as(receive(2, RGB, either)) == [32, 32.5, 31.5, 24]
    assert read_as(receive(2, RGB, either, "OpenVGR")) == [32, 32.5, 31.5, 24]
    assert read_as(receive(2, RGB, either, "hrpsys")) == [32, 31.5, 32.5, 24]
    assert read_as(receive(5, DEPTH, either)) == [32, 31.5, 32.5, 24]  # only hrpsys has this
    assert read_as(receive(1, RGB, either, "hrpsys")) == [32, 32.5, 31.5, 24]  # and it lacks this


@given(st.floats(10, 500), st.floats(0.8, 1.25), st.floats(0, 64), st.sampled_from([*DIALECTS]))
def test_an_unusual_camera_of_ours_is_not_taken_for_a_foreign_one(fx, aspect, cx, setting):
    camera = Camera([[fx, 0, cx], [0, fx * aspect, 24], [0, 0, 1]], size=(64, 48))
    message = MultiCameraImage().pack(Frame((Image(DEPTH, 1, camera), Image(RGB, 1, camera))))
    frame = MultiCameraImage(dialect=DIALECTS[setting]).unpack(message)
    assert [image.camera for image in frame.images] == [camera] * 2


def test_what_a_sender_never_sets_is_unknown():
    stray = [6.9e-310, np.nan, 3e200, 0] * 4
    assert receive(2, RGB, ORDERS["hrpsys"], extrinsic=stray).camera.world_from_camera is None
    assert receive(1, RGB, ORDERS["rsdlab"], extrinsic=stray).camera.world_from_camera is None
    assert receive(2, RGB, stray[:5]).camera is None
    assert receive(2, RGB, [0] * 5, times=(7, 0)).captured_time == 7
    with pytest.raises(InputError, match="its extrinsic"):  # from one that does, it is a mistake
        receive(1, RGB, ORDERS["official"], extrinsic=stray)


def test_a_format_that_a_dialect_lacks_is_refused():
    with pytest.raises(InputError, match=r"hrpsys dialect has no CF_PNG; it can carry .*CF_JPEG"):
        image_types(DIALECTS["hrpsys"], ColorFormat.CF_PNG)
    with pytest.raises(InputError, match="OpenVGR dialect has no Y16"):
        MultiCameraImage(dialect=DIALECTS["OpenVGR"]).pack(Frame((Image(DEPTH),)))
    with pytest.raises(InputError, match="format number 77 cannot be read"):
        receive(77, RGB, [0] * 5)


@pytest.mark.parametrize(("data", "pixels"), [(GRAY, GRAY), (compressed(".png", RGB), RGB)])
def test_rtc_camera_image_may_be_grey_or_compressed(data, pixels):
    cdr = Writer(little_endian=True)
    cdr.time(1), cdr.numbers("H", 64, 48, 0), cdr.string(""), cdr.numbers("d", 0), cdr.octets(data)
    np.testing.assert_array_equal(BgrImage().unpack(cdr.finish()).picture.pixels, pixels)
