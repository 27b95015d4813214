"""Measures a cloud with a simulated stereo pair, and compares its depth with the truth.

    python examples/stereo_cloud.py FOLDER

The folder also gets the inputs, for trying `rtvision stereo` on them.
"""

import sys
from pathlib import Path

import numpy as np

from object_recognition.stereo import StereoRig
from vision_core import save_camera, save_cloud, save_image
from vision_sim.tabletop import tabletop_at
from vision_sim.tabletop.source import take_pair
from vision_view.recognition import draw_disparity

folder = Path(sys.argv[1] if len(sys.argv) > 1 else "table")
left, right = take_pair(tabletop_at(8.0), np.random.default_rng(0))

depth = StereoRig.of(left, right).measure(left, right)

heights = np.abs(depth.cloud.points[:, 2])
print(
    f"{len(depth.cloud):,} points; the median is {1000 * np.median(heights):.1f} mm off the table"
)
for name, image in (("left", left), ("right", right)):
    save_image(image.pixels, folder / f"{name}.png")
    save_camera(image.camera, folder / f"{name}.yaml")
save_cloud(depth.cloud, folder / "stereo.pcd")
save_image(draw_disparity(depth.left.pixels, depth.parallax_px), folder / "disparity.png")
