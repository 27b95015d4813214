"""Depth from two pictures: `StereoRig` for calibrated cameras, `match_pair` if rectified."""

from object_recognition.stereo.disparity import Disparity, match_pair
from object_recognition.stereo.preview import NoMatchError
from object_recognition.stereo.rig import StereoDepth, StereoRig

__all__ = ["Disparity", "NoMatchError", "StereoDepth", "StereoRig", "match_pair"]
