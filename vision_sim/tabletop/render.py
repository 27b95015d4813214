"""A ray caster for textured rectangles, through the camera's own lens."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from vision_core import Camera
from vision_core.arrays import Array, Bytes, Floats
from vision_core.poses import make_pose, transform

BLUR_PX, NOISE_LEVELS = 0.6, 1.5
_LIGHT = np.array([-0.36, -0.48, 0.8])
_AMBIENT = 0.6
# The axes of a block's top, front, right, back, left and bottom faces, as the columns x, y and z.
_FACE_AXES = [
    np.column_stack([x, y, np.cross(x, y)])
    for x, y in (
        ((1, 0, 0), (0, -1, 0)), ((1, 0, 0), (0, 0, -1)), ((0, 1, 0), (0, 0, -1)),
        ((-1, 0, 0), (0, 0, -1)), ((0, -1, 0), (0, 0, -1)), ((1, 0, 0), (0, 1, 0)),
    )
]  # fmt: skip


@dataclass(frozen=True, eq=False)
class Face:
    """An RGB picture on a rectangle of `size_m`, seen from one side only.

    Its frame is at its centre: x to the picture's right, y down, z away from who sees it.
    """

    world_from_face: Floats
    size_m: tuple[float, float]
    texture: Bytes

    @property
    def corners(self) -> Floats:
        """(4, 3) in the world, clockwise from the picture's top left."""
        signs = np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)])
        return transform(self.world_from_face, signs * (*self.size_m, 0) / 2)


def block_faces(world_from_block: Floats, size_m: Sequence[float], texture: Bytes) -> list[Face]:
    """The six faces of a block that is centred on its frame, the top one first."""
    faces = []
    for axes in _FACE_AXES:
        width, height, depth = np.abs(axes.T) @ size_m
        pose = world_from_block @ make_pose(axes, -axes[:, 2] * depth / 2)
        faces.append(Face(pose, (width, height), texture))
    return faces


def render(camera: Camera, faces: Iterable[Face]) -> tuple[Bytes, Floats]:
    """(h, w, 3) RGB and (h, w) depth in metres, free of noise; NaN where nothing is hit."""
    rays = camera.pixel_rays()
    colors = np.full(rays.shape, 70, np.uint8)
    depth = np.full(rays.shape[:2], np.inf, np.float32)
    for face in faces:
        face_from_camera = np.linalg.inv(face.world_from_face) @ camera.pose
        origin = face_from_camera[:3, 3].astype(np.float32)
        window, length_px = _window(camera, face)
        if origin[2] >= 0 or not depth[window].size:
            continue
        x, y, z = cv2.split(
            cv2.transform(rays[window].astype(np.float32), face_from_camera[:3, :3])
        )
        along = -origin[2] / np.maximum(z, 1e-9)
        u = (origin[0] + along * x) / np.float32(face.size_m[0]) + 0.5
        v = (origin[1] + along * y) / np.float32(face.size_m[1]) + 0.5
        hit = (u >= 0) & (u <= 1) & (v >= 0) & (v <= 1) & (along < depth[window])
        texture = _shrunk(face.texture, length_px)
        seen = cv2.remap(
            texture, u * texture.shape[1] - 0.5, v * texture.shape[0] - 0.5,
            cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE,
        )  # fmt: skip
        light = _AMBIENT + (1 - _AMBIENT) * max(-face.world_from_face[:3, 2] @ _LIGHT, 0)
        np.copyto(colors[window], cv2.convertScaleAbs(seen, alpha=light), where=hit[..., None])
        np.copyto(depth[window], along, where=hit)
    return colors, np.where(np.isfinite(depth), depth, np.float32(np.nan))


def photograph(colors: Bytes, random: np.random.Generator, gain: float = 1.0) -> Bytes:
    """A rendering as a camera gives it: a little blurred and noisy."""
    levels = cv2.GaussianBlur(colors, (0, 0), BLUR_PX) * np.float32(gain)
    levels += NOISE_LEVELS * random.standard_normal(colors.shape[:2], np.float32)[..., None]
    pixels: Bytes = np.rint(levels).clip(0, 255).astype(np.uint8)
    return pixels


def _window(camera: Camera, face: Face) -> tuple[tuple[slice, slice], Floats]:
    """The rows and columns in which a face can appear, and about how wide and high it is there."""
    corners = face.corners
    edges = camera.project(np.linspace(corners, np.roll(corners, -1, axis=0), 5, axis=1))
    if np.isnan(edges).any():
        return (slice(None), slice(None)), np.full(2, np.inf)
    left, top = (edges.min(axis=(0, 1)) - 2).clip(0).astype(int)
    right, bottom = (edges.max(axis=(0, 1)) + 3).clip(0, 1e6).astype(int)
    lengths = np.linalg.norm(edges[:, -1] - edges[:, 0], axis=1).reshape(2, 2).max(axis=0)
    return (slice(top, bottom), slice(left, right)), lengths


def _shrunk(texture: Bytes, length_px: Floats) -> Array:
    """With no finer detail than the image can show."""
    size = np.minimum(texture.shape[1::-1], np.ceil(1.3 * length_px) + 1).astype(int)
    return cv2.resize(texture, tuple(size), interpolation=cv2.INTER_AREA)
