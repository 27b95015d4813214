from dataclasses import replace

import numpy as np
import pytest

from calibration.points import calibrate_points
from tests.points.support import BARREL, SIZE, WIDE, miss_m, random_camera
from vision_core import InputError
from vision_core.poses import make_pose, transform
from vision_sim.boards import scatter_points


def scene(count=60, *, seed=0, noise_px=0.3, **camera_options):
    random = np.random.default_rng(seed)
    camera = random_camera(random, **camera_options)
    return camera, *scatter_points(camera, count, random, noise_px=noise_px)


def on_floor(camera, world, heights=1.0):
    """The points moved along their rays to a slanted plane, or to a share of the way there."""
    seen = transform(camera.camera_from_world, world)
    rays = seen / seen[:, 2:]
    return transform(camera.pose, rays * (heights * 4 / (1 + 0.6 * rays[:, 1]))[:, None])


@pytest.mark.parametrize(
    ("lens", "terms"),
    [
        ((0, 0, 0, 0, 0), "none"),
        ((0.1, 0, 0, 0, 0), "k1"),
        (BARREL, "k1 k2"),
        ((-0.2, 0.1, 0.003, -0.002, 0), "k1 k2 p1 p2"),
        (WIDE, "k1 k2 p1 p2 k3"),
    ],
)
def test_exact_points_give_the_camera_and_just_its_terms(lens, terms):
    camera, world, pixels = scene(noise_px=0, focal=400, lens=lens)
    result = calibrate_points(world, pixels, SIZE)
    assert result.lens == terms
    np.testing.assert_allclose(result.camera.camera_matrix, camera.camera_matrix, atol=1e-4)
    np.testing.assert_allclose(result.camera.distortion_coefficients, lens, atol=1e-6)
    np.testing.assert_allclose(result.camera.pose, camera.pose, atol=1e-6)


def test_the_stated_uncertainty_is_the_true_scatter():
    ratios = []
    for seed in range(25):
        camera, world, pixels = scene(seed=seed, noise_px=0.5, lens=(-0.2, 0, 0, 0, 0))
        result = calibrate_points(world, pixels, SIZE, lens="k1")
        doubt, found = result.uncertainty, result.camera
        assert result.inliers.all()
        ratios.append(
            [
                miss_m(found, camera) / np.linalg.norm(doubt.position),
                np.linalg.norm((found.pose - camera.pose)[:3, :3]) / 2**0.5 / doubt.rotation_rad,
                (found.camera_matrix - camera.camera_matrix)[0, 0] / doubt.focal_px[0],
                (found.camera_matrix - camera.camera_matrix)[1, 2] / doubt.principal_point_px[1],
            ]
        )
    np.testing.assert_allclose(np.sqrt(np.mean(np.square(ratios), axis=0)), 1, atol=0.35)


@pytest.mark.parametrize(("count", "false"), [(20, 2), (100, 5), (100, 40)])
def test_false_points_are_found_and_do_no_harm(count, false):
    _, world, pixels = scene(count, seed=false)
    clean = calibrate_points(world[false:], pixels[false:], SIZE)
    pixels[:false] = pixels[:false][::-1] * 0.9
    pixels[0] = clean.camera.project(world[0]) + np.array([4, -4])  # only a little off
    result = calibrate_points(world, pixels, SIZE)
    assert np.flatnonzero(~result.inliers).tolist() == list(range(false))
    assert miss_m(result.camera, clean.camera) < 1e-4


def test_a_coordinate_typed_in_millimetres_is_one_outlier():
    camera, world, pixels = scene()
    world[7] *= 1000
    result = calibrate_points(world, pixels, SIZE)
    assert np.flatnonzero(~result.inliers).tolist() == [7]
    assert miss_m(result.camera, camera) < 0.02


@pytest.mark.parametrize("seed", range(3))
def test_a_floor_with_a_few_raised_points_behind_a_wide_lens(seed):
    camera, world, pixels = scene(40, seed=seed, focal=400, lens=WIDE)
    world = on_floor(camera, world, np.where(np.arange(40) < 4, 0.75, 1))
    result = calibrate_points(world, pixels, SIZE)
    assert result.inliers.all()
    assert miss_m(result.camera, camera) < 0.07


@pytest.mark.parametrize("method", ["refined", "tsai"])
def test_map_coordinates_give_the_same_camera(method):
    _, world, pixels = scene()
    offset = np.array([500_000.0, 3_900_000.0, 40.0])
    near, far = (calibrate_points(world + at, pixels, SIZE, method=method) for at in (0, offset))
    np.testing.assert_allclose(far.camera.pose[:3, 3] - offset, near.camera.pose[:3, 3], atol=1e-5)
    assert far.rms_px == pytest.approx(near.rms_px, abs=1e-5)


def test_tsai_alone_is_exact_on_its_own_model():
    random = np.random.default_rng(1)
    pixels = random.uniform((0, 0), SIZE, (30, 2))
    bent = (pixels - (319.5, 239.5)) / (810, 800)
    ideal = bent * (1 + 0.02 * np.sum(bent**2, axis=1, keepdims=True))
    pose = random_camera(random).pose
    world = transform(pose, np.column_stack([ideal, np.ones(30)]) * random.uniform(3, 6, (30, 1)))
    result = calibrate_points(world, pixels, SIZE, method="tsai")
    assert result.rms_px < 1e-4
    np.testing.assert_allclose(result.camera.pose, pose, atol=1e-6)
    np.testing.assert_allclose(np.diag(result.camera.camera_matrix), (810, 800, 1), atol=1e-3)
    assert result.camera.distortion_coefficients[0] == pytest.approx(-0.02, abs=1e-4)


@pytest.mark.parametrize(("count", "false"), [(4, 0), (40, 8)])
def test_known_intrinsics_give_a_pose_from_a_plane(count, false):
    random = np.random.default_rng(2)
    camera = random_camera(random)
    camera = replace(camera, camera_matrix=camera.camera_matrix + 3 * np.eye(3, k=1) * [0, 1, 0])
    world, pixels = scatter_points(camera, count, random, noise_px=0.01)
    pixels[:false] = pixels[:false][::-1]
    known = replace(camera, world_from_camera=make_pose(np.eye(3), (9, 9, 9)))
    result = calibrate_points(on_floor(camera, world), pixels, SIZE, intrinsics=known)
    assert result.inliers.sum() == count - false
    assert miss_m(result.camera, camera) < 0.003
    np.testing.assert_array_equal(result.camera.camera_matrix, camera.camera_matrix)


def test_a_small_far_plane_has_two_poses():
    random = np.random.default_rng(3)
    camera = random_camera(random)
    x, y = random.uniform(-0.2, 0.2, (2, 8))
    world = transform(camera.pose, np.column_stack([x, y, 12 + 0.5 * x]))
    with pytest.raises(InputError, match="two poses"):
        calibrate_points(world, random.normal(camera.project(world), 0.3), SIZE, intrinsics=camera)


CAMERA, WORLD, PIXELS = scene(30)
JITTER = np.random.default_rng(0).normal(0, 0.002, WORLD.shape)
LINE = WORLD[0] + np.outer(np.linspace(0, 1, 30), WORLD[1] - WORLD[0])


@pytest.mark.parametrize(
    ("world", "pixels", "options", "message"),
    [
        (WORLD[:0], PIXELS[:0], {}, "too few points: 0"),
        (WORLD[:6], PIXELS[:6], {}, "too few points: 6, and at least 7"),
        (np.tile(WORLD[:5], (4, 1)), np.tile(PIXELS[:5], (4, 1)), {}, "too few different points"),
        (WORLD[:3], PIXELS[:3], {"intrinsics": CAMERA}, "at least 4"),
        (WORLD[:8], PIXELS[:8], {"lens": "k1 k2 p1 p2"}, "too few points for the lens"),
        (LINE, CAMERA.project(LINE), {}, "collinear"),
        (LINE, CAMERA.project(LINE), {"intrinsics": CAMERA}, "collinear"),
        (on_floor(CAMERA, WORLD) + JITTER, PIXELS, {}, "coplanar.*--camera"),
        (on_floor(CAMERA, WORLD, np.r_[1, 0.7, np.ones(28)]), PIXELS, {}, "coplanar but for row 2"),
        (WORLD * (1, 1, -1), PIXELS, {}, "left-handed.*--flip"),
        (WORLD[:, [1, 0, 2]], PIXELS, {"method": "tsai"}, "left-handed"),
        (WORLD * (-1, 1, 1), PIXELS, {"intrinsics": CAMERA}, "left-handed"),
        (WORLD, np.roll(PIXELS, 1, axis=0), {}, "no camera fits"),
        (WORLD, PIXELS * (1, 0), {}, "no camera fits"),
        (WORLD, PIXELS / SIZE, {}, "not as shares of the image"),
        (WORLD, PIXELS * 2, {}, r"row \d+: the pixel .* outside the 640x480 image"),
        (WORLD, np.r_[PIXELS[:29], [[np.nan, 1]]], {}, "row 30: .* not a finite number"),
        (WORLD, PIXELS[:5], {}, r"need \(n, 2\) pixels"),
        (WORLD, PIXELS, {"method": "best"}, "from refined, tsai"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_gives_no_camera_is_named(world, pixels, options, message):
    with pytest.raises(InputError, match=message):
        calibrate_points(world, pixels, SIZE, **options)


def test_a_weak_table_comes_with_a_warning():
    random = np.random.default_rng(0)
    camera = random_camera(random, focal=8000)
    world, pixels = scatter_points(camera, 20, random, depths_m=(20, 22), noise_px=1)
    assert "focal length" in calibrate_points(world, pixels, SIZE).warnings[0]
    assert "few points" in calibrate_points(*scene(9, noise_px=0.01)[1:], SIZE).warnings[0]
    assert "far from square" in calibrate_points(WORLD, PIXELS * (1, 0.5), SIZE).warnings[0]
    assert "px remain" in calibrate_points(*scene(noise_px=3)[1:], SIZE).warnings[-1]
    assert calibrate_points(WORLD, PIXELS, SIZE).warnings == ()
