"""Paths round obstacles, from pixels in two images that nobody calibrated."""

from visual_servo.planning.path import Path
from visual_servo.planning.plane_side import PlaneSide
from visual_servo.planning.planner import METHODS, plan
from visual_servo.planning.scene import Scene
from visual_servo.planning.scene_files import format_scene, load_scene, parse_scene, save_scene

__all__ = [
    "METHODS",
    "Path",
    "PlaneSide",
    "Scene",
    "format_scene",
    "load_scene",
    "parse_scene",
    "plan",
    "save_scene",
]
