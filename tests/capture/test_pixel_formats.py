"""Every member of Img::ColorFormat is read, or refused by name."""

import struct
import tracemalloc

import cv2
import numpy as np
import pytest

from camera_capture.pixel_formats import FORMAT_NAMES, TWINS, decode
from vision_core import InputError

WIDTH, HEIGHT = 48, 5
# Eight pixels side by side share their colour, so that every subsampling can hold the picture.
_random = np.random.default_rng(0)
Y = np.repeat(_random.integers(30, 100, (HEIGHT, WIDTH // 2)), 2, axis=1) * 2
U, V = (np.repeat(_random.integers(26, 38, (HEIGHT, WIDTH // 8)), 8, axis=1) * 4 for _ in "UV")
INTERLACED = [0, 2, 4, 1, 3]
REFUSED = [
    "CF_UNKNOWN",
    "RGB",
    "RLE8",
    "RLE",
    "RAW",
    "RGBA",
    "RGBT",
    "IRAW",
    "UYVP",
    "V655",
    "YUVP",
]


def packed(layout, rows=slice(None), y=Y):
    """`layout` is such as "U0 Y0 V0 Y1 / 2": the samples of each two pixels."""
    samples, step = layout.split("/")
    planes = {"Y": y, "U": U, "V": V, "A": 0 * Y + 255}
    columns = [planes[name[0]][:, int(name[1]) :: int(step)] for name in samples.split()]
    return np.stack(columns, -1)[rows].astype(np.uint8).tobytes()


def v210():
    samples = np.frombuffer(packed(UYVY), np.uint8).astype("<u4").reshape(-1, 3) << 2
    return (samples[:, 0] | samples[:, 1] << 10 | samples[:, 2] << 20).tobytes()


UYVY, YUY2 = "U0 Y0 V0 Y1 / 2", "Y0 U0 Y1 V0 / 2"
Y41P = "U0 Y0 V0 Y1 U4 Y2 V4 Y3 Y4 Y5 Y6 Y7 / 8"
COLOR = {
    "AYUV": packed("A0 Y0 U0 V0 / 1"),
    "CYUV": packed(UYVY, slice(None, None, -1)),
    "IUYV": packed(UYVY, INTERLACED),
    "IY41": packed(Y41P, INTERLACED),
    "IYU1": packed("U0 Y0 Y1 V0 Y2 Y3 / 4"),
    "IYU2": packed("U0 Y0 V0 / 1"),
    "UYNV": packed(UYVY),
    "V210": v210(),
    "V422": packed(UYVY, slice(None, None, -1)),
    "VYUV": packed(YUY2),
    "YUNV": packed(YUY2),
    "YVYU": packed("Y0 V0 Y1 U0 / 2"),
    "Y41P": packed(Y41P),
    "Y211": packed("Y0 U0 Y2 V0 / 4"),
    "Y41T": packed(Y41P, y=Y | 1),
    "Y42T": packed(UYVY, y=Y | 1),
}
GRAY = ["CF_GRAY", "GREY", "Y800", "Y8"]


def read(name, data, width=WIDTH):
    return decode(name, width, HEIGHT, memoryview(data)).astype(int)


def test_no_member_is_forgotten():
    others = ["CF_RGB", "CF_JPEG", "CF_PNG", "Y16", "HDYC", "CLJR"]
    assert sorted([*COLOR, *GRAY, *REFUSED, *others]) == sorted(FORMAT_NAMES)


@pytest.mark.parametrize("name", [*COLOR, *TWINS])
def test_yuv_agrees_with_opencv(name):
    uyvy = np.frombuffer(packed(UYVY), np.uint8).reshape(HEIGHT, WIDTH, 2)
    data = COLOR[TWINS.get(name, name)]
    np.testing.assert_allclose(read(name, data), cv2.cvtColor(uyvy, cv2.COLOR_YUV2RGB_UYVY), atol=1)
    with pytest.raises(InputError, match=f"but {len(data) - 1} came"):
        read(name, data[:-1])


def avi(fourcc, data, bits):
    def chunk(tag, body):
        return tag + struct.pack("<I", len(body)) + body

    main = struct.pack("<14I", 40000, 0, 0, 0, 1, 0, 1, 0, WIDTH, HEIGHT, 0, 0, 0, 0)
    stream = b"vids" + fourcc + struct.pack("<12I", 0, 0, 0, 1, 25, 0, 1, 0, 0, 0, 0, 0)
    bitmap = struct.pack("<IiiHH4s5I", 40, WIDTH, HEIGHT, 1, bits, fourcc, len(data), 0, 0, 0, 0)
    streams = chunk(b"LIST", b"strl" + chunk(b"strh", stream) + chunk(b"strf", bitmap))
    head = chunk(b"LIST", b"hdrl" + chunk(b"avih", main) + streams)
    return chunk(b"RIFF", b"AVI " + head + chunk(b"LIST", b"movi" + chunk(b"00dc", data)))


@pytest.mark.parametrize(("name", "fourcc"), [("V210", b"v210"), ("CLJR", b"CLJR")])
def test_bit_packed_formats_agree_with_ffmpeg(tmp_path, name, fourcc):
    lumas = np.random.default_rng(1).integers(4, 28, (4, HEIGHT, WIDTH // 4))
    words = sum(lumas[n] << 12 + 5 * n for n in range(4)) | 28 << 6 | 37
    data = COLOR.get(name) or words.astype(">u4").tobytes()
    (tmp_path / "one.avi").write_bytes(avi(fourcc, data, 8 * len(data) // Y.size))
    _, bgr = cv2.VideoCapture(str(tmp_path / "one.avi"), cv2.CAP_FFMPEG).read()
    inside = np.s_[:, 3::8] if name == "V210" else np.s_[:]  # FFmpeg blends colour at the edges
    np.testing.assert_allclose(read(name, data)[inside], bgr[..., ::-1][inside], atol=4)


def test_hdyc_has_the_colours_of_hdtv():
    red_in_bt709 = bytes([102, 63, 240, 63]) * HEIGHT
    np.testing.assert_allclose(read("HDYC", red_in_bt709, 2)[0, 0], (255, 0, 0), atol=1)


@pytest.mark.parametrize(("name", "row_bytes"), [("UYNV", 8), ("Y41P", 12), ("V210", 128)])
def test_a_row_is_padded_to_whole_groups(name, row_bytes):
    rows = np.frombuffer(COLOR[name], np.uint8).reshape(HEIGHT, -1)[:, :row_bytes]
    np.testing.assert_array_equal(read(name, rows.tobytes(), 3), read(name, COLOR[name])[:, :3])


@pytest.mark.parametrize(("name", "dtype"), [*((name, "u1") for name in GRAY), ("Y16", "<u2")])
def test_grey_is_taken_as_it_is(name, dtype):
    np.testing.assert_array_equal(read(name, Y.astype(dtype).tobytes()), Y)


@pytest.mark.parametrize("name", REFUSED)
def test_the_rest_is_refused_by_name(name):
    with pytest.raises(InputError, match=f"format {name} cannot be read.*use CF_RGB"):
        read(name, bytes(3 * Y.size))


def test_nothing_is_allocated_for_an_image_that_lies():
    huge = cv2.imencode(".png", np.zeros((3000, 3000), np.uint8))[1].data
    lies = [("CF_PNG", 2, 2, huge), ("CF_RGB", 8000, 8000, huge), ("UYNV", 8000, 8000, huge)]
    for attempt in range(2):  # the first loads Pillow's decoders
        tracemalloc.start() if attempt else None
        for lie in lies:
            with pytest.raises(InputError, match="mend the sender"):
                decode(*lie)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 500_000
