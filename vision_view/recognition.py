"""Pictures of what was recognised: outlines and axes, disparity, and a model in its cloud."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import cv2
import numpy as np

from object_recognition.sight import is_camera_frame
from vision_core import Camera, Cloud, Image, InputError
from vision_core.arrays import Array, Bytes, Floats
from vision_core.files import PathLike, write_file
from vision_core.poses import look_at, transform

if TYPE_CHECKING:
    from object_recognition.appearance import Sighting
    from object_recognition.shapes import Match

PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg")
MODEL_COLORS = ((0, 220, 60), (255, 60, 220), (0, 200, 255), (255, 170, 0))
PANEL_SIZE = (640, 480)
MAX_DRAWN_POINTS = 400_000
_AXIS_COLORS = ((255, 40, 40), (40, 200, 40), (50, 90, 255))
_BACKGROUND = 245
_SHIFT = 4  # OpenCV draws at sixteenths of a pixel
_FAR_PX = 1e5


def save_picture(picture: Bytes, path: PathLike) -> None:
    """Write RGB as PNG or JPEG, as the suffix says."""
    suffix = check_suffix(path, PICTURE_SUFFIXES)
    write_file(path, cv2.imencode(suffix, picture[..., ::-1])[1].tobytes())


def check_suffix(path: PathLike, suffixes: Sequence[str]) -> str:
    if (suffix := Path(path).suffix.lower()) not in suffixes:
        raise InputError(f"{path}: the suffix says what to write; use {', '.join(suffixes)}")
    return suffix


def describe_pose(pose: Floats) -> str:
    """Its position, and the angles of Rz(yaw) Ry(pitch) Rx(roll) that a pose port carries."""
    angles = np.round(cv2.RQDecomp3x3(pose[:3, :3])[0], 1) + 0.0  # the sum turns -0.0 into 0.0
    place = "at ({:.4f}, {:.4f}, {:.4f}) m".format(*pose[:3, 3].round(4) + 0.0)
    return "{}, roll {:.1f}, pitch {:.1f}, yaw {:.1f} degrees".format(place, *angles)


def draw_sightings(image: Image, sightings: "Sequence[Sighting]") -> Bytes:
    """The image with each outline, a dot on its top left corner, and the axes of its pose."""
    picture = _rgb(image.pixels)
    captions = []
    for number, sighting in enumerate(sightings):
        color = MODEL_COLORS[number % len(MODEL_COLORS)]
        _line(picture, np.vstack([sighting.outline, sighting.outline[:1]]), color)
        _line(picture, sighting.corners[[0, 0]], color, weight=6)
        text = f"{sighting.model.name}: {sighting.seen:.0%} seen, {sighting.rms_px:.2f} px"
        if image.camera is not None and (pose := sighting.camera_from_object) is not None:
            distance = np.linalg.norm(pose[:3, 3])
            _axes(picture, replace(image.camera, world_from_camera=None), pose, 0.08 * distance)
            text += f", {distance:.3f} m away"
        captions.append((text, color))
    _caption(picture, captions or [("not found", (255, 255, 255))])
    return picture


def draw_disparity(left: Array, disparity: Floats) -> Bytes:
    """The left picture beside its disparity: near is red, far is blue, and no answer is black."""
    known = np.isfinite(disparity)
    low, high = np.quantile(disparity[known], (0.002, 0.998)) if known.any() else (0, 1)
    heat = _heat((np.nan_to_num(disparity) - low) / max(high - low, 1e-6))
    heat[~known] = 0
    text = f"{low:.0f} px (blue) to {high:.0f} px (red), {known.mean():.0%} answered"
    _caption(heat, [(text, (255, 255, 255))])
    return np.hstack([_rgb(left), heat])


def draw_matches(scene: Cloud, matches: "Sequence[Match]") -> Bytes:
    """The whole cloud with the models on it, beside a close view of the first."""
    scene = scene.select(np.arange(0, len(scene), 1 + len(scene) // MAX_DRAWN_POINTS))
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
    _caption(picture, captions or [("not found", (255, 255, 255))])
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
        _axes(picture, camera, pose, 0.4 * np.ptp(match.points, axis=0).max())
    return picture


def _in_view(camera: Camera, points: Floats) -> tuple[Array, Floats, Array]:
    """The whole pixels and the depths of the points in the panel, and which points those are."""
    pixels = camera.project(points)
    (inside,) = np.nonzero(((pixels >= 1) & (pixels < PANEL_SIZE)).all(axis=1))
    depth = transform(camera.camera_from_world, points[inside])[:, 2]
    return pixels[inside].astype(int), depth, inside


def _rgb(pixels: Array) -> Bytes:
    """A copy that may be drawn on."""
    return np.dstack([pixels] * 3) if pixels.ndim == 2 else pixels.copy()


def _heat(shares: Floats) -> Bytes:
    levels = (15 + 230 * shares.clip(0, 1)).astype(np.uint8)
    return np.ascontiguousarray(cv2.applyColorMap(levels, cv2.COLORMAP_TURBO)[..., ::-1], np.uint8)


def _line(picture: Bytes, pixels: Floats, color: Sequence[int], weight: int = 2) -> None:
    if np.isfinite(pixels).all():
        fixed = np.rint(pixels.clip(-_FAR_PX, _FAR_PX) * 2**_SHIFT).astype(np.int32)
        thickness = weight * max(1, round(picture.shape[0] / 600))
        cv2.polylines(picture, [fixed], False, color, thickness, cv2.LINE_AA, _SHIFT)


def _axes(picture: Bytes, camera: Camera, pose: Floats, length: float) -> None:
    for axis, color in zip(pose[:3, :3].T, _AXIS_COLORS, strict=True):
        _line(picture, camera.project(pose[:3, 3] + np.outer((0, length), axis)), color)


def _caption(picture: Bytes, lines: Sequence[tuple[str, Sequence[int]]]) -> None:
    font, size = cv2.FONT_HERSHEY_SIMPLEX, min(picture.shape[0] / 800, picture.shape[1] / 900)
    pitch = round(36 * size) + 2
    for number, (text, color) in enumerate(lines):
        (width, _), _ = cv2.getTextSize(text, font, size, 1)
        picture[number * pitch : (number + 1) * pitch, : width + 12] //= 4
        origin = 6, round((number + 0.72) * pitch)
        cv2.putText(picture, text, origin, font, size, color, max(1, round(size)), cv2.LINE_AA)
