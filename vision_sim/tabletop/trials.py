"""Random trials of the recognisers, with their truth, and how answers are scored."""

from dataclasses import replace

import cv2
import numpy as np
from scipy.spatial.transform import Rotation

from vision_core import Image
from vision_core.arrays import Bytes, Floats
from vision_core.poses import invert, make_pose, transform
from vision_sim.tabletop.render import Face, photograph, render
from vision_sim.tabletop.scene import Tabletop, table_camera
from vision_sim.tabletop.textures import label


def random_view(
    picture: Bytes,
    width_m: float,
    random: np.random.Generator,
    slant_deg: tuple[float, float] = (0, 55),
    cover: float = 0.3,
) -> tuple[Image, Floats]:
    """An RGB picture held before the table, and its `camera_from_object`.

    It is 130 to 400 pixels wide, turned any way, in uneven light, and up to `cover` is hidden.
    """
    camera = table_camera()
    distance = width_m * camera.camera_matrix[0, 0] / random.uniform(130, 400)
    bearing, spin = random.uniform(0, 2 * np.pi, 2)
    slant = np.radians(random.uniform(*slant_deg))
    turn = Rotation.from_euler("ZXZ", (bearing, slant, spin)).as_matrix()
    pose = make_pose(turn, distance * np.append(random.uniform(-0.12, 0.12, 2), 1))
    size = width_m, width_m * picture.shape[0] / picture.shape[1]
    hidden = random.uniform(0.01, cover) * width_m
    flap = pose @ make_pose(np.eye(3), ((width_m - hidden) / 2, 0, -0.02 * width_m))
    held = Face(pose, size, picture), Face(flap, (hidden, 1.1 * size[1]), label(99))
    front, depth = render(replace(camera, world_from_camera=None), held)
    colors = np.where(
        np.isnan(depth)[..., None], render(camera, Tabletop(None, None).faces())[0], front
    )
    light = cv2.resize(
        random.uniform(0.4, 1, (3, 3)), camera.size or (), interpolation=cv2.INTER_LINEAR
    )
    lit = (colors * light[..., None]).astype(np.uint8)
    return Image(photograph(lit, random, random.uniform(0.5, 1.3)), camera=camera), pose


def disturbed(
    points: Floats, random: np.random.Generator, count: int = 3000, noise_m: float = 0.001
) -> tuple[Floats, Floats]:
    """`count` of the points, with noise, moved at random; and the pose that brings them back."""
    kept = points[random.permutation(len(points))[:count]]
    turn = Rotation.from_quat(random.normal(size=4)).as_matrix()
    motion = make_pose(turn, random.uniform(-0.5, 0.5, 3))
    return transform(motion, kept + random.normal(0, noise_m, kept.shape)), invert(motion)


def pose_error(pose: Floats, truth: Floats, at: Floats | None = None) -> tuple[float, float]:
    """In degrees, and in metres at the object's point `at`, or else at its origin."""
    point = np.zeros(3) if at is None else at
    turn = Rotation.from_matrix(pose[:3, :3] @ truth[:3, :3].T).magnitude()
    shift = np.linalg.norm(transform(pose, point) - transform(truth, point))
    return float(np.degrees(turn)), float(shift)


def disparity_scores(disparity: Floats, truth: Floats) -> tuple[float, float]:
    """The share of the known pixels that are answered, and of the answers off by over 2 px."""
    misses = np.abs(disparity - truth)
    misses = misses[np.isfinite(misses)]
    return len(misses) / int(np.isfinite(truth).sum()), float(np.mean(misses > 2))
