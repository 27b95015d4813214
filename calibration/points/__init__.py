"""One camera from one view of known 3D points, with no starting guess."""

from calibration.points.calibrate import METHODS, PointCalibration, calibrate_points
from calibration.points.fitting import LENSES, Uncertainty

__all__ = ["LENSES", "METHODS", "PointCalibration", "Uncertainty", "calibrate_points"]
