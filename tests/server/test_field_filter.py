from dataclasses import replace

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from pointcloud_server import CloudStream, FieldFilter
from tests.harness.recordings import SMALL_CAMERA, color_of, depth_of
from vision_core import (
    FIELD_BOUNDS,
    Bounds,
    Camera,
    Frame,
    Image,
    InputError,
    backproject,
    load_camera,
    load_color,
    load_depth_mm,
    save_camera,
)
from vision_core.poses import make_pose


@given(st.integers(0, 10**6))
def test_the_gate_keeps_exactly_what_a_plain_crop_keeps(seed):
    random = np.random.default_rng(seed)
    pose = make_pose(
        Rotation.from_rotvec(random.normal(size=3)).as_matrix(), random.uniform(-2, 2, 3)
    )
    camera = Camera(
        [[60, 0.5, 31], [0, 62, 25], [0, 0, 1]],
        random.uniform(-0.3, 0.3, 5) * (1, 1, 0.02, 0.02, 1),
        (64, 48),
        pose,
    )
    bounds = Bounds.of(random.uniform(0.1, 4, 6) * (-1, 1, -1, 1, -1, 1))
    depth = random.integers(0, 6000, (48, 64)).astype(np.uint16)
    depth[::5] = 0

    expected = backproject(camera, depth / 1000, color_of(0)).crop(bounds)
    cloud = FieldFilter(camera, bounds)(depth, color_of(0))
    np.testing.assert_allclose(cloud.points, expected.points, atol=1e-5)
    np.testing.assert_array_equal(cloud.colors, expected.colors)


def test_ends_are_included_and_rays_along_a_face_are_handled():
    depth = np.zeros((48, 64), np.uint16)
    depth[20:24, 32] = 999, 1000, 2000, 2001  # column 32 has x = 0 exactly
    assert FieldFilter(SMALL_CAMERA, (0, 1, -1, 1, 1, 2))(depth).points[:, 2] == pytest.approx(
        [1, 2]
    )
    assert len(FieldFilter(SMALL_CAMERA, (0.001, 1, -1, 1, 1, 2))(depth)) == 0


@pytest.mark.parametrize("no_reading", [0, 65535])
def test_a_frame_without_readings_is_an_empty_cloud(no_reading):
    cloud = FieldFilter(SMALL_CAMERA)(np.full((48, 64), no_reading, np.uint16), color_of(0))
    assert cloud.points.shape == cloud.colors.shape == (0, 3)


@pytest.mark.parametrize(
    ("depth", "color", "message"),
    [
        (depth_of(0) / 1000, None, "uint16 millimetres"),
        (depth_of(0).T, None, "for 64x48 images, but the image is 48x64"),
        (depth_of(0), color_of(0)[::2], "register the colour"),
    ],
)
def test_wrong_images_are_refused(depth, color, message):
    with pytest.raises(InputError, match=message):
        FieldFilter(SMALL_CAMERA)(depth, color)


def test_a_sample_frame_agrees_with_opencv_s_undistortion(shared):
    stem = shared / "samples" / "field" / "kinect1"
    camera, depth = load_camera(f"{stem}.yaml"), load_depth_mm(f"{stem}.depth.png")
    cloud = FieldFilter(camera, FIELD_BOUNDS)(depth, load_color(f"{stem}.color.png"))
    assert 1000 < len(cloud) < 10_000  # of 217,088: the floor and the walls are gone
    world_to_camera = np.linalg.inv(camera.world_from_camera)
    local = cloud.points @ world_to_camera[:3, :3].T + world_to_camera[:3, 3]
    pixels, _ = cv2.projectPoints(
        local, np.zeros(3), np.zeros(3), camera.camera_matrix, camera.distortion_coefficients
    )
    np.testing.assert_allclose(pixels, pixels.round(), atol=1e-2)
    columns, rows = pixels[:, 0].round().astype(int).T
    np.testing.assert_allclose(local[:, 2], depth[rows, columns] / 1000, atol=1e-5)


def frame_with(camera):
    return Frame((Image(depth_of(500), 12.5, camera), Image(color_of(0), 12.5, camera)))


def test_auto_crops_only_a_camera_that_has_a_pose():
    stream = CloudStream()
    cloud = stream.convert(frame_with(SMALL_CAMERA))
    assert (len(cloud), cloud.captured_time, cloud.number) == (64 * 48, 12.5, 1)
    for height, count in ((-1.495, 0), (-1.485, 64 * 48)):  # the wall is then at z = 5 and 15 mm
        posed = replace(SMALL_CAMERA, world_from_camera=make_pose(np.eye(3), (0, 0, height)))
        assert len(stream.convert(frame_with(posed))) == count


def test_the_camera_file_overrides_the_frame(tmp_path):
    posed = replace(SMALL_CAMERA, world_from_camera=make_pose(np.eye(3), (0, 0, -1)))
    save_camera(posed, file := tmp_path / "camera.yaml")
    for carried in (None, SMALL_CAMERA):
        assert CloudStream(str(file)).convert(frame_with(carried)).centroid[2] == pytest.approx(0.5)
    with pytest.raises(InputError, match="carries no intrinsics"):
        CloudStream().check(frame_with(None))
