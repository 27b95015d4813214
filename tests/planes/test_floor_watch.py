import logging
from dataclasses import replace

import numpy as np
import pytest

from pointcloud_server.camera_file import CameraFile
from pointcloud_server.floor_watch import FloorWatch
from tests.planes.judging import field_kinect
from vision_core import save_camera
from vision_sim.corner import knocked
from vision_sim.field import field_camera, match_at
from vision_sim.kinect import Kinect


def test_a_knock_is_noticed_and_robots_or_a_covered_lens_are_not():
    camera = field_camera(1)
    sound = field_kinect(1).render(match_at(0).solids())[0]
    raised = camera.pose.copy()
    raised[2, 3] += 0.025
    moved = Kinect(replace(camera, world_from_camera=raised))
    off, covered = moved.render(match_at(0).solids())[0], np.full_like(sound, 600)
    watch, seen = FloorWatch(camera), []
    assert watch.measure_mm(sound) < 1 and watch.measure_mm(covered) is None
    for second, depth in enumerate(
        [sound, off, sound, off, off, off, covered, sound, sound, sound]
    ):
        watch.see(depth, second)
        seen.append(round(watch.error_mm))
    assert seen == [0, 0, 0, 0, 0, 25, 25, 25, 25, 0]


@pytest.mark.parametrize("angle_deg", [1, 12])
def test_a_turned_camera_is_measured(angle_deg):
    camera = field_camera(2)
    depth = Kinect(knocked(camera, np.random.default_rng(3), angle_deg, 0)).render([])[0]
    assert FloorWatch(camera).measure_mm(depth) > 15 * angle_deg


def test_a_camera_file_is_followed_and_a_bad_one_is_passed_over(tmp_path, caplog):
    path, size = tmp_path / "k.yaml", (512, 424)
    file = CameraFile(str(path), logging.getLogger("test"), may_be_absent=True)
    assert file.camera is None
    for now, quadrant in enumerate((1, 2), 1):
        save_camera(field_camera(quadrant), path)
        file.refresh(now, size)
        assert file.camera == field_camera(quadrant)
    path.write_text("camera_matrix: [")
    file.refresh(3, size)
    assert file.camera == field_camera(2) and "keeping the old calibration" in caplog.text
