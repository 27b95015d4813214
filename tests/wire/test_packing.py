"""Our packing against omniORB's own marshalling, both ways and in both byte orders."""

from dataclasses import replace

import cv2
import numpy as np
import omniORB
import pytest
from hypothesis import given
from hypothesis import strategies as st

from camera_capture.pixel_formats import ColorFormat
from pointcloud_server import ServerStatus
from pointcloud_server.objects import FieldObject
from rtc.idl import RTC, Img, PointCloudTypes, RtVision
from rtc.orb import start_orb
from rtc.wire import (
    BgrImage,
    CameraImage,
    FieldObjects,
    MultiCameraImage,
    PackedCloud,
    RtcCloud,
    ServerStatuses,
    Sighting,
)
from vision_core import Camera, Cloud, Frame, Image, InputError
from vision_core.poses import look_at

POSE = look_at((2, 1, 1), (0, 0, 0))
TIME = 1_800_000_000.25
both_orders = pytest.mark.parametrize("little", [True, False])


@pytest.fixture(autouse=True, scope="module")
def orb():
    start_orb()


def through_omniorb(wire_type, value, little):
    """omniORB's reading of our bytes, and our reading of omniORB's."""
    type_code, ours = omniORB.findTypeCode(wire_type.repository_id), wire_type.pack(value, little)
    struct = omniORB.cdrUnmarshal(type_code, ours, little)
    theirs = omniORB.cdrMarshal(type_code, struct, little)
    assert len(theirs) == len(ours)  # omniORB leaves padding uninitialised, so bytes may differ
    return struct, wire_type.unpack(theirs, little)


def received(wire_type, struct):
    return wire_type.unpack(
        omniORB.cdrMarshal(omniORB.findTypeCode(wire_type.repository_id), struct, True)
    )


@st.composite
def images(draw):
    width, height = draw(st.integers(1, 9)), draw(st.integers(1, 5))  # odd sizes test the padding
    shape, dtype = draw(st.sampled_from([((), np.uint16), ((), np.uint8), ((3,), np.uint8)]))
    pixels = np.random.default_rng(width).integers(
        0, np.iinfo(dtype).max, (height, width, *shape), dtype
    )
    lens = draw(st.sampled_from([[0.1, -0.2, 0.01, 0.02, 0.3], [0.1] * 8]))
    camera = Camera(
        [[500, 2, 4], [0, 510, 3], [0, 0, 1]],
        lens,
        (width, height),
        draw(st.sampled_from([POSE, None])),
    )
    return Image(pixels[:, ::-1], TIME, draw(st.sampled_from([camera, None])))


def assert_same_image(image, struct, back):
    assert (struct.image.width, struct.image.height) == image.size
    assert struct.image.raw_data == image.pixels.tobytes()
    assert struct.image.format == (
        Img.Y16 if image.is_depth else Img.CF_RGB if image.pixels.ndim == 3 else Img.CF_GRAY
    )
    assert (struct.captured_time.sec, struct.captured_time.nsec) == (1_800_000_000, 250_000_000)
    np.testing.assert_array_equal(back.pixels, image.pixels)
    assert back.captured_time == TIME
    if image.camera is None:
        assert (struct.intrinsic.matrix_element, back.camera) == ([0] * 5, None)
        return
    assert struct.intrinsic.matrix_element == [500, 2, 510, 4, 3]
    assert struct.intrinsic.distortion_coefficient == list(image.camera.distortion_coefficients)
    np.testing.assert_allclose(struct.extrinsic @ image.camera.pose, np.eye(4), atol=1e-12)
    assert back.camera.to_dict().keys() == image.camera.to_dict().keys()
    for key, value in image.camera.to_dict().items():
        np.testing.assert_allclose(back.camera.to_dict()[key], value, atol=1e-12)


@given(st.lists(images(), max_size=3), st.booleans())
def test_multi_camera_image(pictures, little):
    struct, back = through_omniorb(MultiCameraImage(), Frame(tuple(pictures), -7), little)
    assert (struct.data.camera_set_id, struct.error_code, back.camera_set_id) == (-7, 0, -7)
    for triple in zip(pictures, struct.data.image_seq, back.images, strict=True):
        assert_same_image(*triple)


@given(images(), st.booleans())
def test_camera_image(image, little):
    struct, back = through_omniorb(CameraImage(), Frame((image,)), little)
    assert_same_image(image, struct.data, back.picture)


@given(images(), st.booleans())
def test_bgr_image_always_has_three_channels(image, little):
    struct, back = through_omniorb(BgrImage(), Frame((image,)), little)
    assert len(struct.pixels) == 3 * struct.width * struct.height == back.picture.pixels.size
    if image.pixels.ndim == 3:
        assert struct.pixels == image.pixels[..., ::-1].tobytes()
        np.testing.assert_array_equal(back.picture.pixels, image.pixels)


@pytest.mark.parametrize(("name", "tolerance"), [("CF_PNG", 0), ("CF_JPEG", 3)])
def test_compressed_colour_is_what_opencv_decodes_and_depth_stays_raw(name, tolerance):
    orange, depth = np.full((16, 16, 3), (250, 120, 10), np.uint8), np.ones((16, 16), np.uint16)
    struct, back = through_omniorb(
        MultiCameraImage(ColorFormat[name]), Frame((Image(depth), Image(orange))), True
    )
    assert [str(each.image.format) for each in struct.data.image_seq] == ["Y16", name]
    decoded = cv2.imdecode(np.frombuffer(struct.data.image_seq[1].image.raw_data, np.uint8), 1)
    np.testing.assert_allclose(decoded[..., ::-1].astype(int), orange, atol=tolerance)
    np.testing.assert_allclose(back.picture.pixels.astype(int), orange, atol=tolerance)


def foreign_image(width, color_format, data, error_code=0):
    """As a sender leaves it that sets neither distortion nor extrinsic."""
    intrinsic = Img.CameraIntrinsicParameter([500, 0, 500, 1, 1], [])
    image = Img.CameraImage(
        RTC.Time(0, 0), Img.ImageData(width, 2, color_format, data), intrinsic, [[0] * 4] * 4
    )
    return Img.TimedCameraImage(RTC.Time(0, 0), image, error_code)


def test_fields_that_a_sender_left_unset_mean_unknown():
    camera = received(CameraImage(), foreign_image(2, Img.CF_GRAY, b"abcd")).picture.camera
    assert (camera.world_from_camera, camera.distortion_coefficients.any()) == (None, False)
    failed = received(CameraImage(), foreign_image(0, Img.CF_UNKNOWN, b"", error_code=2))
    assert (failed.images, failed.error_code) == ((), 2)


@pytest.mark.parametrize(
    ("width", "color_format", "message"),
    [
        (3, Img.CF_RGB, "has 18 bytes, but 4 came"),
        (2**30, Img.CF_GRAY, "past the limit"),
        (-2, Img.CF_GRAY, "empty"),
        (2, Img.V655, "V655 cannot be read"),
        (2, Img.CF_JPEG, "no sound JPEG or PNG header"),
    ],
)
def test_an_image_that_contradicts_itself_is_refused(width, color_format, message):
    with pytest.raises(InputError, match=f"a received Img::TimedCameraImage: .*{message}"):
        received(CameraImage(), foreign_image(width, color_format, b"abcd"))


def random_cloud(count, has_color=True):
    random = np.random.default_rng(count)
    colors = random.integers(0, 256, (count, 3), np.uint8) if has_color else None
    return Cloud(random.normal(size=(count, 3)).astype(np.float32), colors, TIME, 42)


@both_orders
@pytest.mark.parametrize("count", [0, 1, 37])
@pytest.mark.parametrize("has_color", [True, False])
def test_packed_cloud(little, count, has_color):
    cloud = random_cloud(count, has_color)
    struct, back = through_omniorb(PackedCloud(), cloud, little)
    assert (struct.seq, struct.height, struct.width, struct.tm.sec) == (42, 1, count, 1_800_000_000)
    assert (struct.point_step, struct.row_step, struct.is_bigendian, struct.is_dense) == (
        16,
        16 * count,
        False,
        True,
    )
    assert struct.type == ("xyzrgb" if has_color else "xyz")
    layout = [(each.offset, str(each.data_type), each.count) for each in struct.fields]
    assert (
        layout
        == [(4 * n, "FLOAT32", 4) for n in range(3)]
        + [(12 + n, "UINT8", 1) for n in range(3)] * has_color
    )
    np.testing.assert_array_equal(
        np.frombuffer(struct.data, "<f4").reshape(-1, 4)[:, :3], cloud.points
    )
    np.testing.assert_array_equal(back.points, cloud.points)
    np.testing.assert_array_equal(back.colors, cloud.colors)
    assert (back.captured_time, back.number) == (TIME, 42)


def test_another_producer_s_layout_is_followed():
    rows = np.zeros(
        (2, 3), [("z", ">f8"), ("x", ">f8"), ("y", ">f8"), ("rgb", ">u4"), ("pad", "V4")]
    )
    rows["x"], rows["y"], rows["z"], rows["rgb"] = [[1, np.nan, 9], [2, 3, 9]], 5, 6, 0x102030
    fields = [
        PointCloudTypes.PointField(name, 8 * n, PointCloudTypes.FLOAT64, 1)
        for n, name in enumerate("zxy")
    ]
    fields.append(PointCloudTypes.PointField("rgb", 24, PointCloudTypes.FLOAT32, 1))
    struct = PointCloudTypes.PointCloud(
        PointCloudTypes.Time(0, 0), 0, 2, 2, "", fields, True, 32, 96, rows.tobytes(), False
    )
    cloud = received(PackedCloud(), struct)  # the third column is padding at the end of each row
    assert cloud.points.tolist() == [[1, 5, 6], [2, 5, 6], [3, 5, 6]]
    assert cloud.colors.tolist() == [[16, 32, 48]] * 3


@both_orders
@pytest.mark.parametrize("count", [0, 1, 37])
def test_rtc_cloud(little, count):
    cloud = random_cloud(count)
    struct, back = through_omniorb(RtcCloud(), cloud, little)
    assert [
        [each.point.x, each.point.y, each.point.z] for each in struct.points
    ] == cloud.points.tolist()
    assert [[each.colour.r, each.colour.g, each.colour.b] for each in struct.points] == (
        cloud.colors / 255
    ).tolist()
    np.testing.assert_array_equal(back.points, cloud.points)
    np.testing.assert_array_equal(back.colors, cloud.colors)


def test_a_merged_cloud_keeps_its_servers_in_the_spare_byte():
    cloud = replace(random_cloud(3), servers=np.array([1, 2, 255], np.uint8))
    struct, back = through_omniorb(PackedCloud(), cloud, True)
    assert (struct.type, struct.point_step, struct.data[15::16]) == ("xyzrgb", 16, b"\x01\x02\xff")
    assert back.servers.tolist() == [1, 2, 255]


@both_orders
def test_field_objects(little):
    robot = FieldObject("robot", np.array([1.0, 2, 3]), 0.0, False, "blue", 4, 0.5, 0.26)
    objects = [
        robot,
        FieldObject("ball", np.zeros(3)),
        replace(robot, heading=None, fallen=True, team="odd"),
    ]
    struct, back = through_omniorb(FieldObjects(), Sighting(TIME, objects), little)
    assert back == (TIME, objects)
    assert vars(struct.data[0]) == {
        "kind": RtVision.ROBOT, "team": "blue", "id": 4, "fallen": False, "has_heading": True,
        "position": [1, 2, 3], "heading": 0, "height": 0.26, "confidence": 0.5,
    }  # fmt: skip


@both_orders
def test_server_statuses(little):
    live = ServerStatus(
        "127.0.0.1:1", 3, True, 30.0, 0.05, 0.01, -2.0, 5500, False, {"late": 2**40, "x": 1}
    )
    struct, back = through_omniorb(ServerStatuses(), [live, ServerStatus("a")], little)
    assert back == [live, ServerStatus("a")]
    assert {**vars(struct.data[0]), "counts": live.counts} == vars(live)
    assert (struct.data[0].counts[0].value, struct.data[1].server) == (2**40, -1)
