"""Pictures of the work cell, painted from back to front."""

from functools import lru_cache

import cv2
import numpy as np

from vision_core import Camera
from vision_core.arrays import Array, Bytes, Floats
from vision_core.colors import Color
from vision_core.drawing import SHIFT, subpixels
from vision_core.poses import transform
from vision_sim.arm.cell import BOX, LINK_RADII_M, MARKER_RADIUS_M
from vision_sim.arm.kinematics import UR5
from vision_sim.shapes import shade

MARKER_COLOR = (230, 30, 35)
NOISE_LEVELS = 3
_WALL, _TABLE, _GRID, _CARTON = (150, 158, 168), (208, 208, 202), (180, 180, 176), (200, 172, 120)
_METAL, _CAP, _STALK, _OUTLINE = (196, 202, 208), (90, 150, 200), (60, 60, 64), (70, 74, 80)


def render(
    camera: Camera, q: Floats, random: np.random.Generator, *, shows_marker: bool = True
) -> Bytes:
    """An RGB image of the arm at `q`, with sensor noise."""
    image, points = _backdrop(camera).copy(), UR5.skeleton(q)
    pixels = camera.project(points)
    scales = camera.camera_matrix[0, 0] / transform(camera.camera_from_world, points)[:, 2]
    for link in np.argsort(scales[:-1] + scales[1:], kind="stable"):
        radius_px = LINK_RADII_M[link] * scales[link : link + 2].mean()
        _draw_link(image, pixels[link : link + 2], radius_px, link == len(LINK_RADII_M) - 1)
    if shows_marker:
        _draw_marker(image, pixels[-1], MARKER_RADIUS_M * scales[-1])
    # Only the hand comes near the box, so the box is either before all of the arm or behind it.
    if all((points[-1] - face[0]) @ normal < 0 for face, normal in _seen_faces(camera)):
        _draw_box(image, camera)
    noise = _noise(image.shape)
    top = random.integers(len(noise) - len(image))
    return np.asarray(cv2.add(image, noise[top : top + len(image)]))


@lru_cache(maxsize=4)
def _backdrop(camera: Camera) -> Bytes:
    assert camera.size is not None
    image = np.full((*camera.size[::-1], 3), _WALL, np.uint8)
    xs, ys = np.arange(-1.0, 0.41, 0.1), np.arange(-0.8, 0.81, 0.1)
    rim = [(xs[0], ys[0], 0), (xs[0], ys[-1], 0), (xs[-1], ys[-1], 0), (xs[-1], ys[0], 0)]
    cv2.fillConvexPoly(image, subpixels(camera.project(rim)), _TABLE, cv2.LINE_AA, SHIFT)
    lines = [[(x, ys[0], 0), (x, ys[-1], 0)] for x in xs]
    lines += [[(xs[0], y, 0), (xs[-1], y, 0)] for y in ys]
    cv2.polylines(
        image, list(subpixels(camera.project(lines))), False, _GRID, 1, cv2.LINE_AA, SHIFT
    )
    _draw_box(image, camera)
    return image


@lru_cache(maxsize=2)
def _noise(shape: tuple[int, ...]) -> Array:
    """Noise on a black level. An image takes its half of the rows from a random height."""
    levels = np.random.default_rng(0).normal(
        4 * NOISE_LEVELS, NOISE_LEVELS, (2 * shape[0], *shape[1:])
    )
    return np.asarray(levels.clip(0).round(), np.uint8)


@lru_cache(maxsize=4)
def _seen_faces(camera: Camera) -> list[tuple[Floats, Floats]]:
    """The corners and the outward normal of each face of the box that is turned to `camera`."""
    faces = [BOX.corners[rows] for rows in BOX.faces_seen_from(camera.pose[None, :3, 3])]
    outwards = [face.mean(axis=0) - BOX.world_from_box[:3, 3] for face in faces]
    return [(face, out / np.linalg.norm(out)) for face, out in zip(faces, outwards, strict=True)]


def _draw_box(image: Bytes, camera: Camera) -> None:
    for face, normal in _seen_faces(camera):
        corners, color = subpixels(camera.project(face)), shade(np.array(_CARTON), normal).tolist()
        cv2.fillConvexPoly(image, corners, color, cv2.LINE_AA, SHIFT)
        cv2.polylines(image, [corners], True, _OUTLINE, 1, cv2.LINE_AA, SHIFT)


def _draw_link(image: Bytes, ends: Floats, radius_px: float, is_stalk: bool) -> None:
    start, end = subpixels(ends).tolist()
    layers: list[tuple[list[int], Color, float]] = [(end, _STALK, 1)]
    if not is_stalk:
        layers = [(end, _OUTLINE, 1), (end, _METAL, 0.88), (start, _CAP, 0.8)]
    for to, color, share in layers:
        width = max(round(2 * share * radius_px), 1)
        cv2.line(image, start, to, color, width, cv2.LINE_AA, SHIFT)


def _draw_marker(image: Bytes, center: Floats, radius_px: float) -> None:
    """A ball that is lit from above, with each rim pixel covered by its true share."""
    low = np.maximum(center - radius_px - 1, 0).astype(int)
    high = np.maximum(center + radius_px + 2, 0).astype(int)
    area = image[low[1] : high[1], low[0] : high[0]]
    y, x = np.indices(area.shape[:2]) + (low - center)[::-1, None, None]
    cover = np.clip(radius_px + 0.5 - np.hypot(x, y), 0, 1)[..., None]
    lit = (0.85 - 0.15 * y / radius_px)[..., None] * MARKER_COLOR
    area[:] = (area + cover * (lit - area)).round()
