"""The flat faces of a view, and which of them is the floor."""

from dataclasses import dataclass

import numpy as np

from calibration.planes.patches import NORMAL_AGREEMENT, Patches
from vision_core.arrays import Array, Floats
from vision_core.planes import Plane, fit_plane

MAX_FACES = 30
SEEDS = 60
JURY = 2500  # the patches that vote on the seeds
MIN_PATCHES = 20
MIN_PIECE_PATCHES = 8

CAMERA_UP = np.array([0.0, -1.0, 0.0])
FLOOR_MIN_UPNESS = 0.25  # the camera may look down by 75 degrees
FLOOR_MIN_AREA_M2 = 0.05
BENEATH_M = 0.1
MAX_SHARE_BENEATH = 0.05  # reflections in a polished floor, and stray points
PARALLEL = np.cos(np.radians(10))


@dataclass(frozen=True, eq=False)
class Face:
    """A plane that faces the camera, and the indices of its patches."""

    plane: Plane
    members: Array
    area_m2: float
    range_m: float


def find_faces(patches: Patches) -> list[Face]:
    """The planes one by one, each from the patch whose plane most others lie in."""
    random = np.random.default_rng(0)
    (free,) = patches.is_flat.nonzero()
    faces = []
    for _ in range(MAX_FACES):
        if len(free) < MIN_PATCHES:
            break
        found = _grow(patches, _best_seed(patches, free, random), free)
        free = np.setdiff1d(free, found, assume_unique=True)
        labels = patches.pieces(found)
        members = found[np.bincount(labels)[labels] >= MIN_PIECE_PATCHES]
        if len(members) >= MIN_PATCHES:
            faces.append(make_face(patches, members))
    return faces


def make_face(patches: Patches, members: Array) -> Face:
    plane = fit_plane(patches.centers[members], patches.tolerances[members] ** -2.0)
    area_m2, range_m = patches.areas[members].sum(), np.median(patches.ranges[members])
    return Face(plane, members, float(area_m2), float(range_m))


def _best_seed(patches: Patches, free: Array, random: np.random.Generator) -> Plane:
    jury = random.permutation(free)[:JURY]
    normals = patches.normals[jury[:SEEDS]]
    offsets = -(normals * patches.centers[jury[:SEEDS]]).sum(axis=1)
    is_close = (
        np.abs(normals @ patches.centers[jury].T + offsets[:, None]) < patches.tolerances[jury]
    )
    best = (is_close & (normals @ patches.normals[jury].T > NORMAL_AGREEMENT)).sum(axis=1).argmax()
    return Plane(normals[best], offsets[best])


def _grow(patches: Patches, plane: Plane, free: Array) -> Array:
    members = patches.on(plane, free)
    for _ in range(5):
        if len(members) < MIN_PIECE_PATCHES:
            break
        members = patches.on(make_face(patches, members).plane, free)
    return members


def choose_floor(patches: Patches, faces: list[Face]) -> Face | None:
    """The face that looks towards the camera's top and has nothing beneath it."""

    def upness(face: Face) -> float:
        return float(face.plane.normal @ CAMERA_UP)

    def is_lowest(face: Face) -> bool:
        heights: Floats = face.plane.heights(patches.centers)
        return bool(np.mean(heights < -BENEATH_M - 2 * patches.tolerances) < MAX_SHARE_BENEATH)

    level = [f for f in faces if upness(f) > FLOOR_MIN_UPNESS and f.area_m2 > FLOOR_MIN_AREA_M2]
    if not (lowest := list(filter(is_lowest, level))):
        return None
    up = max(lowest, key=upness).plane.normal  # under a rolled camera, a wall looks a little up too
    return max((f for f in lowest if f.plane.normal @ up > PARALLEL), key=lambda f: len(f.members))
