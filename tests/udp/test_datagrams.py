import struct

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pointcloud_server import pack, unpack
from pointcloud_server.datagrams import MAX_FRAME_POINTS, Header, Rejected, parse, split
from tests.harness.frames import datagrams_of
from vision_core import Cloud, InputError


def test_a_point_is_three_int16_millimetres_and_rgb555():
    cloud = Cloud(np.array([[1.2344, -0.0016, 32.767]]), np.array([[255, 8, 23]], np.uint8))
    assert pack(cloud) == struct.pack("<hhhH", 1234, -2, 32767, 31 << 10 | 1 << 5 | 2)
    assert pack(Cloud(cloud.points))[6:] == b"\xff\x7f"


@pytest.mark.parametrize("order", ["C", "F"])
def test_packing_costs_half_a_millimetre_and_three_bits(order):
    random = np.random.default_rng(0)
    points = np.array(random.uniform(-32, 32, (5000, 3)), np.float32, order=order)
    cloud = Cloud(points, np.array(random.integers(0, 256, (5000, 3)), np.uint8, order=order))
    back = unpack(pack(cloud))
    assert np.abs(back.points - cloud.points).max() < 0.00051
    np.testing.assert_array_equal(back.colors >> 3, cloud.colors >> 3)
    assert (back.colors.min(), back.colors.max()) == (0, 255)


def test_a_point_out_of_range_is_left_out_not_wrapped():
    points = np.array(
        [[32.7676, 0, 0], [0, -32.768, 1], [0, 0, 66], [np.nan, 0, 0], [0, -np.inf, 0]]
    )
    colors = np.arange(15, dtype=np.uint8).reshape(5, 3) * 16
    back = unpack(pack(Cloud(points, colors)))
    np.testing.assert_allclose(back.points, points[1:2], atol=1e-5)
    np.testing.assert_array_equal(back.colors >> 3, colors[1:2] >> 3)
    assert pack(Cloud(points[:1])) == b""


def test_the_header_is_laid_out_as_the_manual_says():
    (datagram,) = split(
        bytes(range(16)), Header(3, 10, 42, 0xA1A2A3A4, 0xB1B2B3B4, 0, 0, 0, 2**60, -2, 9)
    )
    assert datagram == bytes.fromhex(
        "52545650 01 03 0a 2a a4a3a2a1 b4b3b2b1 0000 0100 02000000 "
        "0000000000000010 feffffff 09000000"
    ) + bytes(range(16))


@pytest.mark.parametrize("count", [0, 1, 179, 180, 358, 359, 5500])
def test_each_datagram_fits_ethernet_and_decodes_alone(count):
    datagrams = datagrams_of(5, count)
    assert len(datagrams) == max(-(-count // 179), 1)
    for part, datagram in enumerate(datagrams):
        header, payload = parse(datagram)
        assert len(datagram) <= 1472
        assert (header.frame, header.part, header.parts) == (5, part, len(datagrams))
        numbers = np.rint(unpack(payload).points[:, 0] * 1000)
        assert numbers.tolist() == list(range(part, count, len(datagrams)))


@given(st.integers(0, 1300))
def test_any_cut_is_noticed(length):
    with pytest.raises(Rejected, match="truncated"):
        parse(datagrams_of(1)[0][:length])


def test_other_traffic_and_other_versions_are_foreign():
    good = datagrams_of(1)[0]
    for datagram in (
        b"GET / HTTP/1.1",
        good[:4] + b"\x02" + good[5:],
        good + bytes(8),
        good[:18] + bytes(2) + good[20:],
    ):
        with pytest.raises(Rejected, match="foreign"):
            parse(datagram)


def test_a_frame_past_the_limit_is_refused():
    with pytest.raises(InputError, match="past the limit"):
        split(bytes(8 * (MAX_FRAME_POINTS + 1)), Header(*[0] * 11))
