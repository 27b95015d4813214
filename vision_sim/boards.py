"""Pictures of calibration boards, and tables of 3D points, as a known camera would see them."""

from functools import lru_cache

import cv2
import numpy as np
from scipy.spatial.transform import Rotation

from calibration.board import Board
from vision_core import Camera
from vision_core.arrays import Array, Bytes, Floats
from vision_core.poses import invert, make_pose, transform

TEXELS = 80  # along a square
BLACK, WHITE, BACKGROUND = 30, 220, 120


def render_board(
    camera: Camera,
    board: Board,
    camera_from_board: Floats,
    random: np.random.Generator,
    *,
    blur_px: float = 0.7,
    noise: float = 2.0,
) -> Bytes:
    """A grey picture of the board, unevenly lit. Its true corners are `board.corners`."""
    board_from_camera = invert(camera_from_board)
    rays = camera.pixel_rays() @ board_from_camera[:3, :3].T
    origin = board_from_camera[:3, 3]
    with np.errstate(all="ignore"):
        depth = -origin[2] / rays[..., 2:]
        hits = origin[:2] + rays[..., :2] * np.where(depth > 0, depth, np.nan)
    texture = _texture(board)
    texels = hits * TEXELS / board.square_m + (np.array(texture.shape[::-1]) - 1) / 2
    texels = np.clip(np.nan_to_num(texels, nan=-1e4), -1e4, 1e4).astype(np.float32)
    fine = cv2.resize(texels, None, fx=2, fy=2, interpolation=cv2.INTER_LINEAR)
    sharp = cv2.remap(
        texture, fine[..., 0], fine[..., 1], cv2.INTER_LINEAR, borderValue=(BACKGROUND,)
    )
    image = cv2.resize(sharp, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    lit = cv2.GaussianBlur(image, (0, 0), blur_px) * np.linspace(0.7, 1.05, image.shape[1])
    picture: Bytes = np.clip(random.normal(lit, noise), 0, 255).astype(np.uint8)
    return picture


def hold_board(
    camera: Camera,
    board: Board,
    random: np.random.Generator,
    *,
    tilt_deg: float = 35.0,
    wander: float = 0.2,
) -> Floats:
    """A random `camera_from_board`, up to `wander` of the image away from its centre."""
    size = np.array(camera.size)
    fill = random.uniform(0.4, 0.55)
    distance = camera.camera_matrix[0, 0] * (board.columns + 1) * board.square_m / (fill * size[0])
    center = camera.unproject(size * (0.5 + random.uniform(-wander, wander, 2))) * distance
    heading, roll = random.uniform(0, 2 * np.pi), random.uniform(-0.4, 0.4)
    tilt = np.radians(tilt_deg) * random.uniform(0.5, 1)
    lean = Rotation.from_rotvec([tilt * np.cos(heading), tilt * np.sin(heading), 0])
    return make_pose((lean * Rotation.from_rotvec([0, 0, roll])).as_matrix(), center)


def scatter_points(
    camera: Camera,
    count: int,
    random: np.random.Generator,
    *,
    depths_m: tuple[float, float] = (3.0, 6.0),
    noise_px: float = 0.3,
) -> tuple[Floats, Floats]:
    """(count, 3) world points all over the camera's view, and their noisy pixels."""
    pixels = random.uniform((0, 0), np.subtract(camera.size or 0, 1), (count, 2))
    seen = camera.unproject(pixels) * random.uniform(*depths_m, (count, 1))
    return transform(camera.pose, seen), random.normal(pixels, noise_px)


@lru_cache(maxsize=4)
def _texture(board: Board) -> Array:
    """The print, with a white border of one square."""
    across, down = board.columns + 1, board.rows + 1
    if board.markers is None:
        white = np.kron(np.indices((down, across)).sum(axis=0) % 2, np.ones((TEXELS, TEXELS)))
    else:
        white = board.charuco().generateImage((across * TEXELS, down * TEXELS)) / 255
    ink = BLACK + (WHITE - BLACK) * np.pad(white, TEXELS, constant_values=1)
    texture: Array = cv2.GaussianBlur(ink.astype(np.float32), (0, 0), 1.0)
    return texture
