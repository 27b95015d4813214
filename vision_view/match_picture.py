"""A picture of the 3D models that were found, in their cloud."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import cv2
import numpy as np

from object_recognition.sight import is_camera_frame
from vision_core import Camera, Cloud
from vision_core.arrays import Array, Bytes, Floats
from vision_core.poses import look_at, transform
from vision_view.annotations import MODEL_COLORS, draw_axes, draw_caption

if TYPE_CHECKING:
    from object_recognition.shapes import Match

PANEL_SIZE = (640, 480)
MAX_DRAWN_POINTS = 400_000
_BACKGROUND = 245


def draw_matches(scene: Cloud, matches: "Sequence[Match]") -> Bytes:
    """The whole cloud with the models on it, beside a close view of the first."""
    scene = scene.thinned(MAX_DRAWN_POINTS)
    subjects = [scene.points, *(match.points for match in matches[:1])]
    panels = [
        _draw_cloud(_facing(scene.points, subject, room), scene, matches)
        for subject, room in zip(subjects, (1.05, 1.7), strict=False)
        if len(subject)
    ]
    picture = np.hstack(panels or [np.full((*PANEL_SIZE[::-1], 3), _BACKGROUND, np.uint8)])
    captions = [
        (f"{match.model.name}: {match.seen:.0%} seen, {1000 * match.rms_m:.1f} mm", color)
        for match, color in zip(matches, MODEL_COLORS * len(matches), strict=False)
    ]
    draw_caption(picture, captions or [("not found", (255, 255, 255))])
    return picture


def _viewpoint(points: Floats) -> Floats:
    """A place to see a cloud from: its own camera's, or else one above its -y side."""
    if is_camera_frame(points):
        return np.zeros(3)
    middle = np.median(points, axis=0)
    reach = np.quantile(np.linalg.norm(points - middle, axis=1), 0.9) + 1e-6
    place: Floats = middle + reach * np.array([0, -1.6, 1.7])
    return place


def _facing(scene: Floats, subject: Floats, room: float) -> Camera:
    """An upright camera at the scene's viewpoint, zoomed to show `subject`."""
    upright = np.eye(4)[[0, 2, 1, 3]] * (1, -1, 1, 1) if is_camera_frame(scene) else np.eye(4)
    eye, target = transform(upright, [_viewpoint(scene), np.median(subject, axis=0)])
    pose = upright.T @ look_at(eye, target + 1e-6)
    rays = Camera(np.eye(3), world_from_camera=pose).project(subject)
    low, high = np.nanquantile(rays, (0.005, 0.995), axis=0)
    focal = np.min(PANEL_SIZE / (room * np.maximum(high - low, 1e-6)))
    cx, cy = np.divide(PANEL_SIZE, 2) - focal * (low + high) / 2
    matrix = np.array([[focal, 0, cx], [0, focal, cy], [0, 0, 1]])
    return Camera(matrix, size=PANEL_SIZE, world_from_camera=pose)


def _draw_cloud(camera: Camera, scene: Cloud, matches: "Sequence[Match]") -> Bytes:
    pixels, depth, inside = _in_view(camera, scene.points)
    if scene.colors is None:
        low, high = np.quantile(depth, (0.02, 0.98)) if len(depth) else (0, 1)
        shade = 200 - 160 * ((depth - low) / max(high - low, 1e-9)).clip(0, 1)
        colors = np.repeat(shade.astype(np.uint8)[:, None], 3, axis=1)
    else:
        colors = scene.colors[inside]
    # Each point is a square, large enough to close the gaps; the nearest one wins a pixel.
    order = np.argsort(depth)
    rank = np.full(PANEL_SIZE[::-1], len(order), np.float32)
    np.minimum.at(rank, tuple(pixels[order].T[::-1]), np.arange(len(order), dtype=np.float32))
    side = int(np.clip(np.ceil(1.2 * np.sqrt(rank.size / max(len(order), 1))), 2, 7))
    rank = cv2.erode(rank, np.ones((side, side), np.uint8))
    picture: Bytes = np.vstack([colors[order], np.full(3, _BACKGROUND, np.uint8)])[rank.astype(int)]
    for match, color in zip(matches, MODEL_COLORS * len(matches), strict=False):
        columns, rows = _in_view(camera, match.points)[0].T
        picture[rows, columns] = picture[rows - 1, columns] = color
        pose = match.scene_from_model.copy()
        pose[:3, 3] = match.points.mean(axis=0)  # the model's own origin may be anywhere
        draw_axes(picture, camera, pose, 0.4 * np.ptp(match.points, axis=0).max())
    return picture


def _in_view(camera: Camera, points: Floats) -> tuple[Array, Floats, Array]:
    """The whole pixels and the depths of the points in the panel, and which points those are."""
    pixels = camera.project(points)
    (inside,) = np.nonzero(((pixels >= 1) & (pixels < PANEL_SIZE)).all(axis=1))
    depth = transform(camera.camera_from_world, points[inside])[:, 2]
    return pixels[inside].astype(int), depth, inside
