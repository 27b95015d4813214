"""A depth camera's pose from a floor and two walls. See docs/field-calibration.md.

result = calibrate_planes(camera_points(camera, depth_m), Placement(quadrant=4))
save_camera(result.applied_to(camera), "kinect4.yaml")
"""

from calibration.planes.calibrate import METHODS, calibrate_images, calibrate_planes, camera_points
from calibration.planes.placement import Placement, parse_offset
from calibration.planes.result import PlaneCalibration
from calibration.planes.stacking import stack_depths

__all__ = [
    "METHODS",
    "Placement",
    "PlaneCalibration",
    "calibrate_images",
    "calibrate_planes",
    "camera_points",
    "parse_offset",
    "stack_depths",
]
