"""The geometry, on corners that are projected rather than found."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from calibration.board import Board, View, calibrate_board, calibrate_pair
from tests.points.support import SIZE, WIDE
from vision_core import Camera, InputError
from vision_core.poses import make_pose, transform
from vision_sim.boards import hold_board

BOARD = Board(9, 6, 0.025)
LEFT = Camera([[550, 0, 328], [0, 552, 234], [0, 0, 1]], (-0.25, 0.08, 0, 0, 0), SIZE)


def right_camera(roll_deg=1.0):
    turn = Rotation.from_euler("yz", (-4, roll_deg), degrees=True).as_matrix()
    matrix = [[540, 0, 315], [0, 540, 244], [0, 0, 1]]
    return Camera(matrix, (-0.2, 0.05, 0, 0, 0), SIZE, make_pose(turn, (0.08, 0.001, 0.002)))


def hold(count=8, seed=0, board=BOARD, camera=LEFT, **options):
    random = np.random.default_rng(seed)
    return [hold_board(camera, board, random, **options) for _ in range(count)]


def see(camera, poses, board=BOARD, noise_px=0.1, seed=0):
    random = np.random.default_rng(seed)
    seen = (camera.project(transform(pose, board.corners)) for pose in poses)
    return [
        View(f"view{at}", SIZE, board.corners, random.normal(pixels, noise_px))
        for at, pixels in enumerate(seen)
    ]


@pytest.mark.parametrize(("focal", "lens"), [(550, (-0.25, 0.08, 0, 0, 0)), (330, WIDE)])
def test_exact_corners_give_the_camera(focal, lens):
    camera = Camera([[focal, 0, 328], [0, focal, 234], [0, 0, 1]], lens, SIZE)
    result = calibrate_board(see(camera, hold(camera=camera), noise_px=0))
    np.testing.assert_allclose(result.camera.camera_matrix, camera.camera_matrix, atol=1e-4)
    np.testing.assert_allclose(result.camera.distortion_coefficients, lens, atol=1e-5)
    assert result.camera.world_from_camera is None


def test_the_stated_uncertainty_is_the_true_scatter():
    ratios = []
    for seed in range(16):
        result = calibrate_board(see(LEFT, hold(4, seed), seed=seed), lens="k1 k2").cameras[0]
        errors = (result.camera.camera_matrix - LEFT.camera_matrix)[[0, 0, 1], [0, 2, 2]]
        ratios += [
            errors / [result.uncertainty.focal_px[0], *result.uncertainty.principal_point_px]
        ]
    assert np.sqrt(np.mean(np.square(ratios))) == pytest.approx(1, abs=0.3)


def test_a_warped_view_and_a_stray_corner_are_left_out():
    views = see(LEFT, hold())
    views[2].pixels[:, 0] += 6 * np.sin(np.arange(54) // 9 * 2)
    views[5].pixels[10] += 4
    views.append(View("wall", (10, 10)))
    result = calibrate_board(views)
    remarks = {view.name: view.remark for view in result.cameras[0].views if view.remark}
    assert remarks == {
        "view2": "left out: it fits poorly",
        "view5": "corners left out: 1",
        "wall": "no board found",
    }
    assert result.rms_px < 0.15


def test_poor_coverage_is_reported():
    result = calibrate_board(see(LEFT, hold(wander=0)))
    assert result.cameras[0].coverage < 0.3
    assert "edges and corners" in result.warnings[-1]


def slid(pose):
    shifts = np.random.default_rng(0).uniform(-0.07, 0.07, (8, 3))
    return [make_pose(pose[:3, :3], np.add((0, 0, 0.5), shift)) for shift in shifts]


@pytest.mark.parametrize(
    ("views", "message"),
    [
        (see(LEFT, hold(2)), "too few views"),
        (see(LEFT, hold(tilt_deg=0)), "all seen from one angle"),
        (see(LEFT, slid(hold()[0])), "all seen from one angle"),
        (see(LEFT, hold(1) * 5), "all seen from one angle"),
        (see(LEFT, hold(), noise_px=5), "no one camera fits"),
        ([*see(LEFT, hold()), replace(see(LEFT, hold())[0], size=(800, 600))], "all of one size"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_gives_no_camera_is_named(views, message):
    with pytest.raises(InputError, match=message):
        calibrate_board(views)


@pytest.mark.parametrize(
    ("board", "roll_deg", "quarter_turns"),
    [(BOARD, 1, [0, 2, 0, 2, 2, 0, 0, 0]), (BOARD, 179, [2] * 8), (Board(6, 6, 0.03), 1, range(8))],
    ids=["some reversed", "upside down", "square board"],
)
def test_a_pair_whose_corners_are_numbered_differently(board, roll_deg, quarter_turns):
    poses, camera = hold(board=board), right_camera(roll_deg)
    right = [
        replace(view, pixels=np.rot90(view.pixels.reshape(board.rows, -1, 2), k).reshape(-1, 2))
        for view, k in zip(see(camera, poses, board, seed=1), quarter_turns, strict=True)
    ]
    result = calibrate_pair(see(LEFT, poses, board), right, turns=board.turns)
    assert result.rms_px < 0.15
    np.testing.assert_allclose(result.cameras[1].camera.pose, camera.pose, atol=5e-3)
    assert result.baseline_m == pytest.approx(0.08, abs=3e-4)
    corrected = [view.remark == "corner order corrected" for view in result.cameras[1].views]
    assert corrected == [k % 4 != 0 for k in quarter_turns]


def test_a_board_that_moved_between_the_two_pictures_is_not_paired():
    poses = hold(10)
    later = [*poses]
    later[1], later[4] = poses[0], make_pose(np.eye(3), (0, 0.003, 0)) @ poses[4]
    right = see(right_camera(), later, seed=1)
    right[7] = View("", (0, 0))
    result = calibrate_pair(see(LEFT, poses), right)
    assert [at for at, view in enumerate(result.cameras[0].views) if view.remark] == [1, 4]
    assert result.rms_px < 0.15
    assert result.baseline_m == pytest.approx(0.08, abs=3e-4)


def test_pairs_that_are_none_are_refused_and_swapped_sides_are_noticed():
    left, right = see(LEFT, hold()), see(right_camera(), hold())
    with pytest.raises(InputError, match="agree on no one pose"):
        calibrate_pair(left, right[1:] + right[:1])
    with pytest.raises(InputError, match="too few pairs"):
        calibrate_pair(left[:5] + [View("", SIZE)] * 3, [View("", SIZE)] * 3 + right[3:])
    assert "swapped" in calibrate_pair(right, left).warnings[-1]


def test_zhang_s_own_views(shared):
    folder = shared / "data" / "calib-planar-zhang"
    model = np.pad(np.loadtxt(folder / "Model.txt").reshape(-1, 2), ((0, 0), (0, 1)))
    files = sorted(folder.glob("data*.txt"))
    views = [View(file.name, SIZE, model, np.loadtxt(file).reshape(-1, 2)) for file in files]
    camera = calibrate_board(views, lens="k1 k2").camera
    published = [[832.5, 0, 303.959], [0, 832.53, 206.585], [0, 0, 1]]
    np.testing.assert_allclose(camera.camera_matrix, published, atol=0.5)
    np.testing.assert_allclose(camera.distortion_coefficients[:2], (-0.2286, 0.1904), atol=0.002)
