"""Two boards on the field's axes, as plane calibration wants them, and furniture round them."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator
from scipy.spatial.transform import Rotation

from vision_core import Camera
from vision_core.poses import look_at, make_pose
from vision_sim.field import CAMERA_POSITIONS_M
from vision_sim.kinect import kinect_v2
from vision_sim.shapes import Boxes, Solid

_WOOD = (205, 180, 140)
Box = tuple[tuple[float, float, float], tuple[float, float, float]]


def furniture(
    boxes: list[Box], x: float, y: float, heading_deg: float, lean_deg: float = 0
) -> Boxes:
    """Boxes, each a low and a high corner, turned and set down at (x, y)."""
    rotation = Rotation.from_euler("ZX", (heading_deg, lean_deg), degrees=True).as_matrix()
    low, high = np.array(boxes, float).transpose(1, 0, 2)
    return Boxes(make_pose(rotation, (x, y, 0)), low, high, np.tile(_WOOD, (len(boxes), 1)))


def boards(
    quadrant: int,
    widths_m: tuple[float, float] = (1.0, 1.1),
    height_m: float = 0.6,
    opening_deg: float = 90.0,
) -> list[Solid]:
    """The paper's boards. Their faces lie on the axes, and open to the quadrant."""
    first = 90.0 * (quadrant - 1)
    return [
        furniture([((0, -0.01, 0), (widths_m[0], 0, height_m))], 0, 0, first),
        furniture([((0, 0, 0), (widths_m[1], 0.01, height_m))], 0, 0, first + opening_deg),
    ]


def curved_boards(quadrant: int, bend_deg: float, strips: int = 40) -> list[Solid]:
    """As `boards`, but the first is an arc whose two ends are on its axis."""
    headings = 90.0 * (quadrant - 1) + np.linspace(-bend_deg / 2, bend_deg / 2, strips)
    steps = np.column_stack([np.cos(np.radians(headings)), np.sin(np.radians(headings))]) / strips
    strip: list[Box] = [((0, -0.01, 0), (1 / strips, 0, 0.6))]
    starts = zip(steps.cumsum(axis=0) - steps, headings, strict=True)
    return [*(furniture(strip, x, y, heading) for (x, y), heading in starts), boards(quadrant)[1]]


def _legs(width: float, depth: float, height: float) -> list[Box]:
    corners = [(x, y) for x in (0, width - 0.04) for y in (0, depth - 0.04)]
    return [((x, y, 0), (x + 0.04, y + 0.04, height)) for x, y in corners]


_TABLE = [*_legs(1.4, 0.8, 0.68), ((0, 0, 0.68), (1.4, 0.8, 0.72))]
_CHAIR = [*_legs(0.42, 0.42, 0.42), ((0, 0, 0.42), (0.42, 0.42, 0.46))]
_CHAIR += [((0, 0, 0.46), (0.42, 0.03, 0.9))]
_CABINET: list[Box] = [((0, 0, 0), (0.9, 0.45, 1.6))]


def random_clutter(random: Generator, quadrant: int) -> list[Solid]:
    """A table and a cabinet behind or beside the boards, and a chair that may hide some of them."""
    pieces: list[Solid] = []
    for boxes, bearings, distances in (
        (_TABLE, (110, 200), (1.8, 2.4)),
        (_CABINET, (250, 340), (1.5, 2.4)),
        (_CHAIR, (-20, 110), (1.5, 2.0)),
    ):
        bearing = np.radians(random.uniform(*bearings) + 90 * (quadrant - 1))
        x, y = random.uniform(*distances) * np.array([np.cos(bearing), np.sin(bearing)])
        pieces.append(furniture(boxes, x, y, random.uniform(0, 360)))
    return pieces


def random_camera(random: Generator, quadrant: int) -> Camera:
    """A Kinect within 0.3 m of the paper's place, aimed and levelled by eye."""
    position = CAMERA_POSITIONS_M[quadrant] + random.uniform(-0.3, 0.3, 3)
    roll = Rotation.from_euler("z", random.uniform(-4, 4), degrees=True).as_matrix()
    return kinect_v2(look_at(position, random.uniform(-0.3, 0.3, 3)) @ make_pose(roll, (0, 0, 0)))


def knocked(camera: Camera, random: Generator, angle_deg: float, shift_m: float) -> Camera:
    """The camera turned about itself and shifted, each in a random direction."""
    axis, direction = (each / np.linalg.norm(each) for each in random.normal(size=(2, 3)))
    turn = Rotation.from_rotvec(np.radians(angle_deg) * axis).as_matrix()
    return replace(camera, world_from_camera=camera.pose @ make_pose(turn, shift_m * direction))
