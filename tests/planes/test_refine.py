import numpy as np
import pytest

from calibration.refine import refine_cameras
from tests.planes.judging import believed_grids, disagreements_mm, field_views, knocked_views
from vision_core import InputError
from vision_core.captures import load_capture
from vision_sim.corner import furniture
from vision_sim.scenes import random_scene


def cameras_of(views):
    return {name: view.camera for name, view in views.items()}


def check_refinement(views):
    start = knocked_views(views, np.random.default_rng(0))
    result = refine_cameras(start)
    assert disagreements_mm(views, cameras_of(start)).max() > 50
    left_mm = disagreements_mm(views, result.cameras)
    assert left_mm.mean(axis=-1).max() < 3 and left_mm.max() < 3 * result.uncertainty_mm < 9
    assert result.before_mm > 10 and result.after_mm < 2.5 and not result.warnings
    before, after = (believed_grids(views, each) for each in (cameras_of(start), result.cameras))
    assert np.abs(after[:, ::2, 2]).max() < 3e-4  # the floor
    np.testing.assert_allclose(after.mean(axis=0)[::2, :2], before.mean(axis=0)[::2, :2], atol=0.02)
    return left_mm


def test_the_sample_field_comes_to_agree(shared):
    assert check_refinement(load_capture(shared / "samples/field")).max() < 3


def test_a_simulated_field_comes_to_agree():
    check_refinement(field_views(random_scene(np.random.default_rng(0), is_plain=True).solids()))


def test_a_bare_floor_only_levels():
    views = field_views([])
    start = knocked_views(views, np.random.default_rng(1))
    result = refine_cameras(start)
    assert "bare floor" in result.warnings[0] and result.after_mm is None
    for name, camera in result.cameras.items():
        np.testing.assert_allclose(camera.pose[:2, 3], start[name].camera.pose[:2, 3], atol=1e-9)
        np.testing.assert_allclose(camera.pose[2], views[name].camera.pose[2], atol=2e-4)


def test_one_wall_is_mended_across_and_left_alone_along_itself():
    views = field_views([furniture([((-0.6, 0, 0), (0.6, 0.005, 0.3))], 0, 0, 0)])
    views = {name: views[name] for name in ("kinect1", "kinect2")}
    start = knocked_views(views, np.random.default_rng(2), angle_deg=0)
    result = refine_cameras(start)
    assert "does not determine 1 of the 3 motions" in result.warnings[0]
    before, after = (
        np.diff(believed_grids(views, each).mean(axis=1), axis=0)[0]
        for each in (cameras_of(start), result.cameras)
    )
    assert abs(before[1]) > 0.005 > 0.001 > abs(after[1])
    assert after[0] == pytest.approx(before[0], abs=0.001)


def test_a_camera_that_is_far_off_is_named():
    views = field_views([])
    views["kinect3"] = knocked_views(views, np.random.default_rng(0), 60, 1)["kinect3"]
    with pytest.raises(InputError, match="kinect3: it sees no floor near z = 0"):
        refine_cameras(views)
