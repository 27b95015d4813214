"""The algorithm of Kii, Hosoda and Asada, section 5, as the baseline.

The left image goes straight. Where that line crosses a face, xr is moved to the camera's side of
the face's plane by the margin. It takes a smaller xr to be nearer (their condition 16), and knows
nothing of a solid's back, so its result must be checked.
"""

import cv2
import numpy as np

from vision_core.arrays import Floats
from visual_servo.planning.epipolar import fundamental, homogeneous
from visual_servo.planning.scene import Scene

STEPS = 40


def kii_points(scene: Scene, right_camera: Floats) -> Floats:
    """(n, 4) unchecked points. The paper steers xl, yl and xr; yr follows the epipolar line."""
    marks = scene.marks
    points = np.linspace(scene.start, scene.goal, STEPS + 1)
    left = points[:, :2]
    limits = np.full(len(points), np.inf)
    for rows in scene.face_rows:
        outline = marks[rows, :2].astype(np.float32)
        covered = np.array([cv2.pointPolygonTest(outline, tuple(at), False) >= 0 for at in left])
        on_face = _plane_xr(marks[rows], left[covered])
        limits[covered] = np.minimum(limits[covered], on_face - scene.margin_px)
    is_set = np.isfinite(limits)
    is_set[[0, -1]] = True
    limits[[0, -1]] = np.inf
    steps = np.arange(len(points))
    points[:, 2] = np.interp(steps, steps[is_set], np.minimum(points[:, 2], limits)[is_set])
    a, b, c = fundamental(right_camera[None])[0] @ homogeneous(left).T
    with np.errstate(divide="ignore", invalid="ignore"):
        points[1:-1, 3] = (-(a * points[:, 2] + c) / b)[1:-1]
    return points


def _plane_xr(corners: Floats, left: Floats) -> Floats:
    """Equation (13), a xl xr + b xr + c xl + d yl + e yl xr = 1, fitted and solved for xr."""
    if len(corners) == 3:  # too few for it; this is the plane as distant cameras see it
        affine = np.linalg.lstsq(homogeneous(corners[:, :2]), corners[:, 2], rcond=None)[0]
        return homogeneous(left) @ affine
    if len(corners) == 4:  # the fifth point is where the diagonals cross
        ends = homogeneous(corners.reshape(4, 2, 2))
        crossing = np.cross(np.cross(ends[0], ends[2]), np.cross(ends[1], ends[3]))
        corners = np.vstack([corners, (crossing[:, :2] / (crossing[:, 2:] + 1e-12)).ravel()])
    xl, yl, xr, _ = corners.T
    terms = np.column_stack([xl * xr, xr, xl, yl, yl * xr])
    a, b, c, d, e = np.linalg.lstsq(terms, np.ones(len(terms)), rcond=None)[0]
    xl, yl = left.T
    on_plane: Floats = (1 - c * xl - d * yl) / (a * xl + b + e * yl)
    return on_plane
