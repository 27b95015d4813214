"""What stands on the table, and the cameras. The world's origin is on the table top, with z up."""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from vision_core import Camera
from vision_core.arrays import Array, Floats
from vision_core.poses import level_pose, look_at, make_pose
from vision_sim.tabletop.render import Face, block_faces
from vision_sim.tabletop.textures import LABEL_WIDTH_M, finish, label

BOX_SIZE_M = (LABEL_WIDTH_M, 0.14, 0.05)  # its top is printed with `label()`
BASELINE_M = 0.09
TURN_PERIOD_S = 90.0
# The bracket's blocks as centre and size. Its frame is at the middle of its underside.
_BRACKET = (
    ((0.0, 0.0, 0.015), (0.16, 0.11, 0.03)),
    ((-0.06, 0.0, 0.07), (0.04, 0.11, 0.08)),
    ((0.01, 0.035, 0.05), (0.1, 0.04, 0.04)),
)
# Other blocks as x, y, turn, size and colour.
_CLUTTER = (
    (0.0, 0.22, 0.4, (0.19, 0.08, 0.09), (90, 150, 200)),
    (0.28, 0.24, -0.3, (0.07, 0.07, 0.15), (200, 90, 80)),
    (-0.3, 0.25, 1.0, (0.12, 0.09, 0.06), (120, 180, 110)),
)


@dataclass(frozen=True, eq=False)
class Tabletop:
    """The truth: the poses of the box's printed face and of the bracket, or None if taken away."""

    world_from_label: Floats | None
    world_from_bracket: Floats | None

    def faces(self) -> list[Face]:
        top = make_pose(np.diag([1, -1, -1]), (0, 0.2, 0))
        faces = [Face(top, (1.6, 1.3), finish((205, 175, 130), 0, 900))]
        for seed, (x, y, turn, size, color) in enumerate(_CLUTTER, start=1):
            faces += block_faces(
                level_pose((x, y, turn), size[2] / 2), size, finish(color, seed, 96)
            )
        if self.world_from_label is not None:
            center = self.world_from_label @ make_pose(top[:3, :3], (0, 0, BOX_SIZE_M[2] / 2))
            printed, *sides = block_faces(center, BOX_SIZE_M, finish((220, 215, 190), 4, 96))
            faces += [replace(printed, texture=label()), *sides]
        if self.world_from_bracket is not None:
            faces += _bracket_faces(self.world_from_bracket)
        return faces


def tabletop_at(time_s: float) -> Tabletop:
    """The box and the bracket turn slowly, as on turntables."""
    turn = 2 * np.pi * (time_s / TURN_PERIOD_S % 1)
    face_down = make_pose(np.diag([1, -1, -1]), (0, 0, 0))
    return Tabletop(
        level_pose((-0.13, -0.02, turn), BOX_SIZE_M[2]) @ face_down,
        level_pose((0.14, -0.01, -0.6 - turn)),
    )


def bracket_mesh() -> tuple[Floats, Array]:
    """The bracket's (n, 3) vertices and (m, 3) triangles."""
    vertices = np.concatenate([face.corners for face in _bracket_faces(np.eye(4))])
    quads = np.arange(len(vertices)).reshape(-1, 4)
    return vertices, quads[:, [(0, 2, 1), (0, 3, 2)]].reshape(-1, 3)


def table_camera() -> Camera:
    matrix = np.array([[700, 0, 322.5], [0, 700, 237.0], [0, 0, 1]])
    pose = look_at((0, -0.5, 0.55), (0, 0.04, 0.02))
    return Camera(matrix, np.array([-0.12, 0.05, 0.0005, -0.0003, 0]), (640, 480), pose)


def stereo_cameras() -> tuple[Camera, Camera]:
    """`table_camera`, and one to its right that is turned inwards and is not quite alike."""
    left = table_camera()
    turn = cv2.Rodrigues(np.radians((0.6, -5, 0.8)))[0]
    matrix = np.array([[706, 0, 316.0], [0, 705, 243.5], [0, 0, 1]])
    pose = left.pose @ make_pose(turn, (BASELINE_M, 0.001, 0.002))
    return left, Camera(matrix, np.array([-0.1, 0.03, -0.0004, 0.0002, 0]), left.size, pose)


def _bracket_faces(world_from_bracket: Floats) -> list[Face]:
    metal = finish((170, 175, 185), 5, 96)
    return [
        face
        for center, size in _BRACKET
        for face in block_faces(world_from_bracket @ make_pose(np.eye(3), center), size, metal)
    ]
