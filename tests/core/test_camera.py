import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from vision_core import Bounds, Camera, Frame, Image, InputError
from vision_core.poses import check_pose, invert, look_at, make_pose, transform

MATRIX = np.array([[520.0, 0, 318], [0, 515, 243], [0, 0, 1]])
POSE = make_pose(Rotation.from_rotvec([0.3, -0.5, 0.2]).as_matrix(), [1, -2, 0.5])
LENSES = [
    [],
    [0.0905, -0.268, 0, 0, 0.0951],
    [-0.266, -0.0386, 0.0018, -0.0003, 0.238],
    [-0.3, 0.1, 0.01, -0.02],
    [0.4, -0.1, 0.001, 0.002, 0.02, 0.7, -0.05, 0.03],
]


def points_in_view(count=500):
    random = np.random.default_rng(0)
    rays = np.column_stack([random.uniform(-0.55, 0.55, (count, 2)), np.ones(count)])
    return rays * random.uniform(0.5, 6, (count, 1))


@pytest.mark.parametrize("lens", LENSES)
def test_projection_agrees_with_opencv(lens):
    camera = Camera(MATRIX, lens, (640, 480), POSE)
    points = points_in_view()
    expected, _ = cv2.projectPoints(
        points, np.zeros(3), np.zeros(3), MATRIX, camera.distortion_coefficients
    )
    np.testing.assert_allclose(camera.project(transform(POSE, points)), expected[:, 0], atol=1e-8)


def test_skew_moves_a_pixel_along_its_row():
    camera = Camera([[500, 10, 320], [0, 400, 240], [0, 0, 1]])
    np.testing.assert_allclose(camera.project([1, 2, 10]), [500 * 0.1 + 10 * 0.2 + 320, 320])


@given(st.sampled_from(LENSES), st.floats(-20, 20))
def test_unproject_undoes_project(lens, skew):
    camera = Camera(MATRIX + skew * np.eye(3, k=1) * [1, 1, 0], lens)
    points = points_in_view()
    np.testing.assert_allclose(
        camera.unproject(camera.project(points)), points / points[:, 2:], atol=1e-8
    )


def test_where_the_lens_model_folds_there_is_no_answer_rather_than_a_wrong_one():
    # r (1 - 0.5 r²) peaks at r = 0.816, where it is 0.544.
    camera = Camera(np.eye(3), [-0.5, 0, 0, 0])
    assert np.isnan(camera.project([[1.2, 0, 1], [0, 0, -1]])).all()
    assert np.isnan(camera.unproject([0.56, 0])[:2]).all()
    np.testing.assert_allclose(camera.unproject([0.75 * (1 - 0.5 * 0.75**2), 0]), [0.75, 0, 1])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((MATRIX.T,), "transposed"),
        ((MATRIX * [0, 1, 1],), "must be positive"),
        ((MATRIX * np.nan,), "finite"),
        ((MATRIX, [1, 2, 3]), "4, 5 or 8"),
        ((MATRIX, [0.1] * 12), "thin-prism"),
        ((MATRIX, [], (0, 480)), "empty"),
        ((MATRIX, [], (10**5, 10**5)), "limit"),
        ((MATRIX, [], None, POSE.T), "transposed"),
        ((MATRIX, [], None, np.diag([1, 1, -1, 1])), "left-handed"),
        ((MATRIX, [], None, np.diag([1000, 1000, 1000, 1])), "scales"),
    ],
)
def test_an_impossible_camera_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        Camera(*arguments)


def test_a_camera_fits_only_its_own_images():
    assert Camera(MATRIX).fit(640, 480) == Camera(MATRIX, size=(640, 480))
    with pytest.raises(InputError, match="for 640x480 images, but the image is 512x424"):
        Camera(MATRIX, size=(640, 480)).fit(512, 424)
    for size in ((320, 240), (1920, 1080)):
        with pytest.raises(InputError, match="far from"):
            Camera(MATRIX).fit(*size)


def test_a_camera_is_not_changed_through_the_caller_s_array():
    matrix = MATRIX.copy()
    camera = Camera(matrix)
    matrix[0, 0] = 1
    assert camera.camera_matrix[0, 0] == 520


def test_poses():
    np.testing.assert_allclose(invert(POSE) @ POSE, np.eye(4), atol=1e-12)
    check_pose(POSE.round(3))
    camera = Camera(MATRIX, world_from_camera=look_at((2, 1, 1), (0, 0, 0)))
    np.testing.assert_allclose(camera.project([0, 0, 0]), (318, 243))
    assert camera.project([0, 0, 0.1])[1] < 243  # up in the world is up in the image


def test_a_frame_pairs_each_depth_image_with_the_colour_after_it():
    depth = Image(np.ones((4, 6), np.uint16))
    color, other = Image(np.ones((4, 6, 3), np.uint8)), Image(np.ones((8, 8, 3), np.uint8))
    frame = Frame((other, depth, color, depth, other))
    assert (frame.rgbd(0), frame.rgbd(1), frame.picture) == ((depth, color), (depth, None), other)
    with pytest.raises(InputError, match="0 to 1, not 2"):
        frame.rgbd(2)
    with pytest.raises(InputError, match="no depth image"):
        Frame((color,)).rgbd()


@pytest.mark.parametrize("text", ["", "1,2,3", "0,1,0,1,0,x", "0,1,0,1,1,1", "0,1,0,1,0,nan"])
def test_bad_bounds_are_refused(text):
    with pytest.raises(InputError, match="x0,x1,y0,y1,z0,z1"):
        Bounds.parse(text)
