"""Finds a bracket's mesh in a simulated depth camera's cloud, and compares its pose with the truth.

    python examples/match_bracket.py FOLDER

The folder also gets the inputs, for trying `rtvision match` on them.
"""

import sys
from pathlib import Path

import numpy as np
import trimesh

from object_recognition.shapes import load_shape_model, match_shape
from rtvision.commands.output import describe_pose
from vision_core import backproject, save_cloud, save_image
from vision_sim.tabletop import bracket_mesh, tabletop_at
from vision_sim.tabletop.source import take_rgbd
from vision_sim.tabletop.trials import pose_error
from vision_view.match_picture import draw_matches

folder = Path(sys.argv[1] if len(sys.argv) > 1 else "table")
table = tabletop_at(8.0)
depth, color = take_rgbd(table, np.random.default_rng(0))
scene = backproject(depth.camera, depth.pixels / 1000, color.pixels)
save_cloud(scene, folder / "depth.pcd")
trimesh.Trimesh(*bracket_mesh()).export(folder / "bracket.stl")

bracket = match_shape(load_shape_model(folder / "bracket.stl"), scene.points)

degrees, metres = pose_error(bracket.scene_from_model, table.world_from_bracket)
print(f"the bracket is {describe_pose(bracket.scene_from_model)}; {bracket.seen:.0%} is seen")
print(f"that is {degrees:.2f} degrees and {1000 * metres:.2f} mm from the truth")
save_image(draw_matches(scene, [bracket]), folder / "matched.png")
