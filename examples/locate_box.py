"""Finds a printed box in a simulated camera's image, and compares its pose with the truth.

    python examples/locate_box.py FOLDER

The folder also gets the inputs, for trying `rtvision locate` on them.
"""

import sys
from pathlib import Path

import numpy as np

from object_recognition.appearance import PictureModel, locate
from rtvision.commands.output import describe_pose
from vision_core import save_camera, save_image
from vision_sim.tabletop import BOX_SIZE_M, label, tabletop_at
from vision_sim.tabletop.source import take_color
from vision_sim.tabletop.trials import pose_error
from vision_view.recognition import draw_sightings

folder = Path(sys.argv[1] if len(sys.argv) > 1 else "table")
table = tabletop_at(8.0)
(image,) = take_color(table, np.random.default_rng(0))

model = PictureModel(label(), "box", width_m=BOX_SIZE_M[0])
(box,) = locate([model], image)

degrees, metres = pose_error(box.world_from_object, table.world_from_label)
print(f"the box is {describe_pose(box.world_from_object)}")
print(f"that is {degrees:.2f} degrees and {1000 * metres:.2f} mm from the truth")
save_image(label(), folder / "box.png")
save_image(image.pixels, folder / "left.png")
save_camera(image.camera, folder / "left.yaml")
save_image(draw_sightings(image, [box]), folder / "located.png")
