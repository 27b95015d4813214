"""Simulated cameras and scenes, with their ground truth. No estimator imports this."""

from vision_sim.field import Ball, Robot, Scene, field_camera, match_at
from vision_sim.kinect import Kinect, SensorNoise, kinect_v2

__all__ = [
    "Ball",
    "Kinect",
    "Robot",
    "Scene",
    "SensorNoise",
    "field_camera",
    "kinect_v2",
    "match_at",
]
