"""Pictures of what was recognised: a pictured object's outline and axes, and disparity."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import cv2
import numpy as np

from vision_core import Image
from vision_core.arrays import Array, Bytes, Floats
from vision_core.frames import to_rgb
from vision_view.annotations import MODEL_COLORS, draw_axes, draw_caption, draw_line

if TYPE_CHECKING:
    from object_recognition.appearance import Sighting


def draw_sightings(image: Image, sightings: "Sequence[Sighting]") -> Bytes:
    """The image with each outline, a dot on its top left corner, and the axes of its pose."""
    picture = to_rgb(image.pixels)
    captions = []
    for number, sighting in enumerate(sightings):
        color = MODEL_COLORS[number % len(MODEL_COLORS)]
        draw_line(picture, np.vstack([sighting.outline, sighting.outline[:1]]), color)
        draw_line(picture, sighting.corners[[0, 0]], color, weight=6)
        text = f"{sighting.model.name}: {sighting.seen:.0%} seen, {sighting.rms_px:.2f} px"
        if image.camera is not None and (pose := sighting.camera_from_object) is not None:
            distance = np.linalg.norm(pose[:3, 3])
            draw_axes(picture, replace(image.camera, world_from_camera=None), pose, 0.08 * distance)
            text += f", {distance:.3f} m away"
        captions.append((text, color))
    draw_caption(picture, captions or [("not found", (255, 255, 255))])
    return picture


def draw_disparity(left: Array, disparity: Floats) -> Bytes:
    """The left picture beside its disparity: near is red, far is blue, and no answer is black."""
    known = np.isfinite(disparity)
    low, high = np.quantile(disparity[known], (0.002, 0.998)) if known.any() else (0, 1)
    heat = _heat((np.nan_to_num(disparity) - low) / max(high - low, 1e-6))
    heat[~known] = 0
    text = f"{low:.0f} px (blue) to {high:.0f} px (red), {known.mean():.0%} answered"
    draw_caption(heat, [(text, (255, 255, 255))])
    return np.hstack([to_rgb(left), heat])


def _heat(shares: Floats) -> Bytes:
    levels = (15 + 230 * shares.clip(0, 1)).astype(np.uint8)
    return np.ascontiguousarray(cv2.applyColorMap(levels, cv2.COLORMAP_TURBO)[..., ::-1], np.uint8)
