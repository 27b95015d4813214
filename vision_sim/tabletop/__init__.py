"""A table with a printed box, a bracket and clutter, seen by a camera, a pair or a depth camera."""

from vision_sim.tabletop.render import Face, block_faces, photograph, render
from vision_sim.tabletop.scene import (
    BOX_SIZE_M,
    Tabletop,
    bracket_mesh,
    stereo_cameras,
    table_camera,
    tabletop_at,
)
from vision_sim.tabletop.textures import label

__all__ = [
    "BOX_SIZE_M",
    "Face",
    "Tabletop",
    "block_faces",
    "bracket_mesh",
    "label",
    "photograph",
    "render",
    "stereo_cameras",
    "table_camera",
    "tabletop_at",
]
