"""Random planning scenes: boxes and plates before two cameras, with the truth to judge a path by.

The world is the left camera's frame.
"""

from dataclasses import dataclass
from itertools import product

import cv2
import numpy as np
from scipy.spatial.transform import Rotation

from vision_core import Camera
from vision_core.arrays import Array, Floats
from vision_core.poses import invert, make_pose, transform
from visual_servo.planning import Scene

_SIGNS = np.array(list(product((-1, 1), repeat=3)))
_RING = ((-1, -1), (-1, 1), (1, 1), (1, -1))
_IMAGE_SIZES = ((640, 480), (640, 480), (800, 600), (1280, 720))
_BORDER_PX = 15
_LEAST_FACING = 0.1  # the cosine between a seen face's normal and the way to the camera
_MAX_DRAWS = 100_000


@dataclass(frozen=True)
class Box:
    """A cuboid; a plate if one of its `half_size` is 0."""

    world_from_box: Floats
    half_size: Floats

    @property
    def corners(self) -> Floats:
        return transform(self.world_from_box, _SIGNS * self.half_size)

    def distance(self, points: Floats) -> Floats:
        """From each of (n, 3) points to the box; 0 inside."""
        local = transform(invert(self.world_from_box), points)
        distances: Floats = np.linalg.norm(np.maximum(np.abs(local) - self.half_size, 0), axis=-1)
        return distances

    def blocks(self, starts: Floats, ends: Floats) -> Array:
        """Whether each straight way between (n, 3) points meets the box."""
        a, b = (transform(invert(self.world_from_box), points) for points in (starts, ends))
        with np.errstate(divide="ignore", invalid="ignore"):
            low, high = (-self.half_size - a) / (b - a), (self.half_size - a) / (b - a)
        enters = np.minimum(low, high).max(axis=-1, initial=0)
        meets: Array = enters <= np.maximum(low, high).min(axis=-1, initial=1)
        return meets

    def faces_seen_from(self, eyes: Floats) -> list[list[int]]:
        """The faces that all (n, 3) eyes see, each as rows of `corners` in order round it."""
        local = transform(invert(self.world_from_box), eyes)
        faces = []
        for axis, sign in product(range(3), (-1, 1)):
            facing = (sign * local[:, axis] - self.half_size[axis]) / np.linalg.norm(local, axis=1)
            if np.delete(self.half_size, axis).all() and facing.min() > _LEAST_FACING:
                ring = np.insert(_RING, axis, sign, axis=1)
                faces.append((((ring + 1) // 2) @ (4, 2, 1)).tolist())
        return faces


@dataclass(frozen=True)
class Rig:
    """Two cameras with images of one size."""

    left: Camera
    right: Camera

    @property
    def eyes(self) -> Floats:
        return np.array([self.left.pose[:3, 3], self.right.pose[:3, 3]])

    def project(self, points: Floats) -> Floats:
        """The (n, 4) matches of (n, 3) points."""
        return np.hstack([self.left.project(points), self.right.project(points)])

    @property
    def image_size(self) -> tuple[int, int]:
        assert self.left.size is not None
        return self.left.size

    def sees(self, points: Floats) -> bool:
        pixels = self.project(points).reshape(-1, 2)
        return bool(((pixels > _BORDER_PX) & (pixels + _BORDER_PX < self.image_size)).all())

    def triangulate(self, matches: Floats) -> Floats:
        left, right = (
            camera.camera_matrix @ camera.camera_from_world[:3]
            for camera in (self.left, self.right)
        )
        points = cv2.triangulatePoints(left, right, matches.T[:2].copy(), matches.T[2:].copy())
        return np.asarray(points[:3] / points[3]).T


@dataclass(frozen=True)
class Verdict:
    """A path, measured in the true world.

    clearance_m: its least distance from a box. length_ratio: to the straight line's length.
    mismatch_px: how far its pixels are, at worst, from those of any one point in space.
    """

    collides: bool
    clearance_m: float
    length_ratio: float
    mismatch_px: float
    is_ever_hidden: bool


@dataclass(frozen=True)
class ObstacleWorld:
    """The truth behind a scene. ends: (2, 3), the start and the goal."""

    rig: Rig
    boxes: list[Box]
    ends: Floats

    def mark(
        self, random: np.random.Generator, noise_px: float = 0.3, margin_px: float = 10.0
    ) -> Scene:
        """The scene that someone would mark, with faces from any corner and either way round."""

        def seen(point: Floats) -> Floats:
            return np.asarray(random.normal(self.rig.project(point[None])[0], noise_px))

        vertices: dict[str, Floats] = {}
        faces = []
        for number, box in enumerate(self.boxes):
            for rows in box.faces_seen_from(self.rig.eyes):
                ring = np.roll(rows, random.integers(4))[:: random.choice((-1, 1))]
                faces.append([f"{chr(ord('a') + number)}{row}" for row in ring])
                vertices |= dict(zip(faces[-1], map(seen, box.corners[ring]), strict=True))
        return Scene(
            image_size=self.rig.image_size,
            margin_px=margin_px,
            start=seen(self.ends[0]),
            goal=seen(self.ends[1]),
            vertices=vertices,
            faces=faces,
        )

    def hides(self, points: Floats) -> bool:
        """Whether a box hides any of (n, 3) points from either camera."""
        return any(box.blocks(points, eye).any() for box in self.boxes for eye in self.rig.eyes)

    def judge(self, matches: Floats) -> Verdict:
        """Triangulate (n, 4) matches with the true cameras, and join them with straight lines."""
        points = self.rig.triangulate(matches)
        length = np.linalg.norm(np.diff(points, axis=0), axis=1).sum()
        return Verdict(
            collides=any(box.blocks(points[:-1], points[1:]).any() for box in self.boxes),
            clearance_m=min(float(box.distance(points).min()) for box in self.boxes),
            length_ratio=float(length / np.linalg.norm(self.ends[1] - self.ends[0])),
            mismatch_px=float(np.abs(self.rig.project(points) - matches).max()),
            is_ever_hidden=self.hides(points),
        )


def random_rig(
    random: np.random.Generator,
    target: Floats,
    baseline_share: tuple[float, float] = (0.1, 0.6),
    most_forward: float = 0.5,
) -> Rig:
    """Cameras with lenses of their own, parallel or converging on `target`, and rolled any way.

    baseline_share: the range of the baseline over the target's distance.
    most_forward: the most of the baseline's direction that lies along the left camera's axis.
    """
    size = _IMAGE_SIZES[random.integers(len(_IMAGE_SIZES))]
    bearing, forward = random.uniform(0, 2 * np.pi), random.uniform(-most_forward, most_forward)
    direction = np.append(
        np.sqrt(1 - forward**2) * np.array([np.cos(bearing), np.sin(bearing)]), forward
    )
    eye = direction * random.uniform(*baseline_share) * np.linalg.norm(target)
    is_parallel = random.random() < 0.5
    axis = np.array([0, 0, 1.0]) if is_parallel else target + random.normal(0, 0.08, 3) - eye
    aim = Rotation.align_vectors([axis], [[0, 0, 1]])[0]
    roll = random.choice((0, 0.3, np.pi)) * random.uniform(-1, 1)
    rotation = aim * Rotation.from_rotvec([0, 0, roll])
    common_focal = size[0] * random.uniform(0.7, 1.4)
    cameras = []
    for pose in (np.eye(4), make_pose(rotation.as_matrix(), eye)):
        focal = common_focal * random.uniform(0.85, 1.15)
        cx, cy = np.multiply(size, random.uniform(0.47, 0.53, 2))
        matrix = np.array([[focal, 0, cx], [0, focal, cy], [0, 0, 1]])
        cameras.append(Camera(matrix, size=size, world_from_camera=pose))
    return Rig(*cameras)


def random_world(
    random: np.random.Generator,
    *,
    faces: tuple[int, ...] = (3,),
    hidden_end: bool | None = None,
    gap_m: float = 0.04,
    baseline_share: tuple[float, float] = (0.1, 0.6),
    most_forward: float = 0.5,
) -> ObstacleWorld:
    """A world in which the first box blocks the straight way.

    faces: for each box, how many of its faces both cameras see. 1 makes it a plate.
    hidden_end: whether a box hides the start or the goal from a camera; None leaves it to chance.
    gap_m: the least distance from the start and the goal to a box.
    """
    for _ in range(_MAX_DRAWS):
        center = np.array([*random.uniform(-0.12, 0.12, 2), 1]) * random.uniform(1.2, 2.2)
        rig = random_rig(random, center, baseline_share, most_forward)
        offsets = random.uniform(-0.35, 0.35, (len(faces), 3))
        offsets[0] = 0
        boxes = [
            _random_box(random, rig, center + offset, count)
            for offset, count in zip(offsets, faces, strict=True)
        ]
        found = [box for box in boxes if box is not None]
        if len(found) < len(boxes):
            continue
        way = random.normal(size=3)
        reaches = random.uniform(0.15, 0.5, (2, 1)) * [[-1], [1]]
        ends = center + reaches * way / np.linalg.norm(way) + random.normal(0, 0.05, (2, 3))
        world = ObstacleWorld(rig, found, ends)
        if (
            rig.sees(ends)
            and found[0].blocks(ends[0], ends[1])
            and min(box.distance(ends).min() for box in found) > gap_m
            and hidden_end in (None, world.hides(ends))
        ):
            return world
    raise ValueError("no world fits these options")


def _random_box(random: np.random.Generator, rig: Rig, center: Floats, faces: int) -> Box | None:
    for _ in range(10):
        half_size = random.uniform(0.05, 0.2, 3) * (1, 1, faces > 1)
        rotation = Rotation.from_quat(random.normal(size=4)).as_matrix()
        box = Box(make_pose(rotation, center), half_size)
        if len(box.faces_seen_from(rig.eyes)) == faces and rig.sees(box.corners):
            return box
    return None
