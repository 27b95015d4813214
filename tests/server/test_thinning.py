import numpy as np
import pytest
from scipy.spatial import KDTree

from pointcloud_server import FieldFilter
from pointcloud_server.thinning import voxelize
from vision_core import FIELD_BOUNDS, Cloud
from vision_sim import Kinect, SensorNoise, field_camera, match_at


@pytest.mark.parametrize("quadrant", [1, 2, 3, 4])
def test_flying_pixels_go_and_surfaces_stay(quadrant):
    camera, scene = field_camera(quadrant), match_at(10.0 * quadrant)
    plain, cleaning = (
        FieldFilter(camera, FIELD_BOUNDS, remove_flying=flag) for flag in (False, True)
    )
    surface = KDTree(plain(*Kinect(camera, SensorNoise(0, 0, 0)).render(scene.solids())).points)
    frame = Kinect(camera).render(scene.solids())
    before, after = (surface.query(each(*frame).points)[0] for each in (plain, cleaning))
    assert (before > 0.03).sum() > 50
    assert (after > 0.03).sum() <= 0.05 * (before > 0.03).sum()
    assert (after < 0.03).sum() >= 0.97 * (before < 0.03).sum()
    assert (
        np.linalg.norm(cleaning(*frame).points - scene.ball.position, axis=1) < 0.045
    ).sum() >= 10


def test_a_voxel_is_its_centre_with_the_mean_colour():
    points = np.array([[0.011, -0.001, 0.5], [0.019, -0.009, 0.509], [0.021, -0.001, 0.5]]) + 1e-6
    colors = np.array([[250, 0, 10], [200, 0, 20], [1, 2, 3]], np.uint8)
    voxels = voxelize(Cloud(points, colors), 0.01)
    np.testing.assert_allclose(
        voxels.points, [[0.015, -0.005, 0.505], [0.025, -0.005, 0.505]], atol=1e-7
    )
    assert voxels.colors.tolist() == [[225, 0, 15], [1, 2, 3]]
    assert len(voxelize(Cloud(points[:0]))) == 0
