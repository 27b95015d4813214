"""Hirai and Masutani's method (their section 3.4): the three largest planes, one by one."""

from collections.abc import Callable

import numpy as np

from calibration.planes.corners import angles_deg, meeting_point
from calibration.planes.faces import CAMERA_UP
from calibration.planes.fit import CornerFit
from vision_core import InputError
from vision_core.arrays import Floats
from vision_core.planes import Plane, fit_plane
from vision_core.poses import make_pose

TRIALS = 50
THRESHOLD_M = 0.05
SENSOR_RANGE_M = 4.5  # Kinect v2's rated range, which leaves most halls' walls out
MIN_POINTS = 100
MAX_SKEW_DEG = 20.0


def _ransac(points: Floats) -> Plane:
    """As PCL's SACSegmentation does it: the best of the trials, fitted again to its inliers."""
    random = np.random.default_rng(0)
    trials = (fit_plane(points[random.choice(len(points), 3, False)]) for _ in range(TRIALS))
    inliers = (np.abs(plane.heights(points)) < THRESHOLD_M for plane in trials)
    return fit_plane(points[max(inliers, key=np.count_nonzero)])


def fit_largest_planes(points: Floats, largest: Callable[[Floats], Plane] = _ransac) -> CornerFit:
    """The method says nothing of its accuracy, so the covariance is NaN."""
    (free,) = (points[:, 2] <= SENSOR_RANGE_M).nonzero()
    found = []
    for count in range(3):
        if len(free) < MIN_POINTS:
            raise InputError(f"it shows only {count} of the three planes; set both boards in view")
        plane = largest(points[free])
        is_inlier = np.abs(plane.heights(points[free])) < THRESHOLD_M
        found.append((plane, free[is_inlier]))
        free = free[~is_inlier]

    found.sort(key=lambda each: float(each[0].normal @ CAMERA_UP))  # the floor comes last
    if np.linalg.det([plane.normal for plane, _ in found]) < 0:
        found[:2] = found[1], found[0]
    planes, labels = [plane for plane, _ in found], np.full(len(points), -1)
    for number, (_, inliers) in enumerate(found):
        labels[inliers] = number
    if max(abs(angle - 90) for angle in angles_deg(planes)) > MAX_SKEW_DEG:
        angles = ", ".join(f"{angle:.0f}" for angle in angles_deg(planes))
        raise InputError(
            f"its three largest planes meet at {angles} degrees, and are no corner; "
            "clear the view, or use the method `joint`"
        )
    z = planes[2].normal
    x = planes[0].normal - (planes[0].normal @ z) * z  # their equations (8) to (11)
    x /= np.linalg.norm(x)
    pose = make_pose(np.column_stack([x, np.cross(z, x), z]), meeting_point(planes))
    return CornerFit(pose, np.full((6, 6), np.nan), planes, labels, is_square=False)
