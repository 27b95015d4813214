"""Rendering views of a known truth, and measuring results against it."""

from dataclasses import replace
from functools import cache

import numpy as np

from calibration.planes import camera_points
from vision_core.captures import View
from vision_core.poses import transform
from vision_sim.corner import knocked
from vision_sim.field import field_camera
from vision_sim.kinect import Kinect
from vision_sim.tabletop import trials

FIELD_GRID = np.array([(x, y, z) for x in (-2, 0, 2) for y in (-1.5, 0, 1.5) for z in (0, 0.3)])


def pose_error(true, found):
    """Degrees and millimetres."""
    degrees, metres = trials.pose_error(found, true)
    return degrees, 1000 * metres


@cache
def field_kinect(quadrant):
    return Kinect(field_camera(quadrant), seed=quadrant)


def seen_points(kinect, solids):
    return camera_points(kinect.camera, kinect.render(solids)[0] / 1000)


def field_views(solids):
    kinects = {f"kinect{q}": Kinect(field_camera(q), seed=q) for q in (1, 2, 3, 4)}
    return {name: View(k.camera, k.render(solids)[0], None) for name, k in kinects.items()}


def knocked_views(views, random, angle_deg=1.0, shift_m=0.03):
    return {
        name: replace(view, camera=knocked(view.camera, random, angle_deg, shift_m))
        for name, view in views.items()
    }


def believed_grids(true_views, cameras):
    """(cameras, places, 3): where each camera takes the places of FIELD_GRID to be."""
    motions = [cameras[name].pose @ v.camera.camera_from_world for name, v in true_views.items()]
    return np.array([transform(motion, FIELD_GRID) for motion in motions])


def disagreements_mm(true_views, cameras):
    """(cameras, cameras, places)"""
    grids = believed_grids(true_views, cameras)
    return 1000 * np.linalg.norm(grids[:, None] - grids, axis=-1)
