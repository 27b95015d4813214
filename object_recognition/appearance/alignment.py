"""Checking and sharpening a proposed homography, on the pictures themselves.

The scene is warped onto the model, and patches round the model's corners are followed into it.
They are many more than SIFT's matches, are placed several times as exactly, and owe nothing to
them, so that they also tell a true proposal from a chance one.
"""

from dataclasses import dataclass

import cv2
import numpy as np

from object_recognition.appearance.features import fit_homography, warp
from object_recognition.appearance.model import PictureModel
from object_recognition.pictures import corners, even_contrast, follow, resized
from vision_core import Camera
from vision_core.arrays import Array, Floats

WORKING_PIXELS = 300_000
MIN_PIXELS = 24 * 24  # of the object in the scene
MAX_SQUEEZE = 10  # one direction against the other: about 84° of slant
PATCHES, PATCH_PX, CORRELATION = 400, 13, 0.7
MIN_PATCHES = 10
ROUNDS, SETTLED_PX = 4, 0.3
TOLERANCE_PX, LEAST_TOLERANCE_PX = 1.5, 0.3
_GRID_PX = 8  # the lens is worked out at points this far apart


@dataclass(frozen=True, eq=False)
class Alignment:
    """ideal_from_model: the homography to the scene's pixels as they would be without distortion.
    model_pixels, ideal_pixels: (n, 2) the patches that fit it.
    seen: their share of all the model's patches. confirmed: of those inside the image.
    """

    ideal_from_model: Floats
    model_pixels: Floats
    ideal_pixels: Floats
    seen: float
    confirmed: float


def to_ideal(camera: Camera | None, pixels: Floats) -> Floats:
    """Pixels as they would be without lens distortion. The camera has no pose."""
    if camera is None:
        return pixels
    return warp(camera.camera_matrix, camera.unproject(pixels)[..., :2])


def from_ideal(camera: Camera | None, ideal: Floats) -> Floats:
    """The inverse of `to_ideal`. It bends nothing far outside, where the lens model ends."""
    if camera is None:
        return ideal
    rays = np.insert(warp(np.linalg.inv(camera.camera_matrix), ideal), 2, 1, axis=-1)
    pixels = camera.project(rays)
    return np.where(np.isnan(pixels), ideal, pixels)


def align(
    model: PictureModel, scene: Array, camera: Camera | None, proposal: Floats, near: Floats
) -> Alignment | None:
    """Improve `proposal`, which is good `near` a model pixel. None if it is not the model."""
    scale = _magnification(model, proposal, near)
    if scale is None:
        return None
    working_scale = min(scale, 1.0, np.sqrt(WORKING_PIXELS / model.picture.size))
    template, working_from_model = resized(model.picture, working_scale)
    model_from_working = np.linalg.inv(working_from_model)
    scene, shrunk_from_scene = resized(scene, min(1.0, 1.5 * working_scale / scale))
    template = even_contrast(template, PATCH_PX / 3)
    starts = corners(template, PATCHES, np.pad(np.ones_like(template[3:-3, 3:-3]), 3))

    ideal_from_working = proposal @ model_from_working
    for _ in range(ROUNDS):
        grid = warp(ideal_from_working, _grid(template))
        places = _between(warp(shrunk_from_scene, from_ideal(camera, grid)), template)
        view = cv2.remap(scene, places, None, cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)
        at_starts = places[tuple(starts.astype(int).T[::-1])]
        inside = ((at_starts >= 0) & (at_starts < scene.shape[::-1])).all(axis=1)
        ends, alike = follow(template, even_contrast(view, PATCH_PX / 3), starts, starts, PATCH_PX)
        found = inside & (alike > CORRELATION)
        correction, fits = _fit(starts[found], ends[found])
        if correction is None:
            return None
        ideal_pixels = warp(ideal_from_working, ends[found][fits])
        ideal_from_working = ideal_from_working @ correction
        if _magnification(model, ideal_from_working @ working_from_model, near) is None:
            return None
        if np.abs(warp(correction, starts) - starts).max() < SETTLED_PX:
            break
    return Alignment(
        ideal_from_working @ working_from_model,
        warp(model_from_working, starts[found][fits]),
        ideal_pixels,
        seen=float(fits.sum() / len(starts)),
        confirmed=float(fits.sum() / inside.sum()),
    )


def _magnification(model: PictureModel, homography: Floats, near: Floats) -> float | None:
    """Scene pixels to a model pixel; None unless a camera can see the model's front that way."""
    depths = model.corners @ homography[2, :2] + homography[2, 2]
    if not ((depths > 0).all() or (depths < 0).all()):
        return None
    jacobian = warp(homography, near + np.eye(2)) - warp(homography, near)
    area = np.linalg.det(jacobian)
    if not area * model.picture.size >= MIN_PIXELS or np.linalg.cond(jacobian) > MAX_SQUEEZE:
        return None
    return float(np.sqrt(area))


def _fit(starts: Floats, ends: Floats) -> tuple[Floats | None, Array]:
    """The homography of the patches, and which of them fit it about as well as most do."""
    homography = fit_homography(starts, ends, TOLERANCE_PX)
    fits = np.zeros(len(starts), bool)
    for _ in range(3):
        if homography is None:
            break
        misses = np.linalg.norm(warp(homography, starts) - ends, axis=1)
        fits = misses < TOLERANCE_PX
        if fits.sum() < MIN_PATCHES:
            return None, fits
        fits &= misses < max(3 * np.median(misses[fits]), LEAST_TOLERANCE_PX)
        homography, _ = cv2.findHomography(starts[fits], ends[fits])
    return homography, fits


def _grid(picture: Array) -> Floats:
    """(rows, columns, 2) pixels that reach one step past each edge, for `_between`."""
    y, x = ((np.arange(-1, side // _GRID_PX + 2) + 0.5) * _GRID_PX - 0.5 for side in picture.shape)
    return np.dstack(np.meshgrid(x, y))


def _between(on_grid: Floats, picture: Array) -> Floats:
    """(h, w, 2) float32: values on `_grid`, interpolated to every pixel."""
    full: Array = cv2.resize(on_grid.astype(np.float32), None, fx=_GRID_PX, fy=_GRID_PX)
    return full[_GRID_PX:, _GRID_PX:][: picture.shape[0], : picture.shape[1]]
