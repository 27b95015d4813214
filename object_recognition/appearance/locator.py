"""Finding picture models in an image."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import cv2
import numpy as np

from object_recognition.appearance.alignment import Alignment, align, from_ideal, to_ideal
from object_recognition.appearance.features import (
    INLIER_PX,
    Features,
    agreeing_matches,
    fit_homography,
    warp,
)
from object_recognition.appearance.model import PictureModel
from object_recognition.pictures import at_most
from vision_core import Camera, Image, InputError
from vision_core.arrays import Array, Floats
from vision_core.frames import to_gray
from vision_core.poses import make_pose, transform
from vision_core.residuals import rms

SCENE_PIXELS, SCENE_FEATURES = 2_100_000, 8000
MAX_GAIN = 6.0
# A proposal is the object if this share of the model's patches is found; or this share of those
# that are inside the image; or, after this many SIFT matches, even the last share of those.
SEEN, CONFIRMED, MANY_MATCHES, CONFIRMED_AFTER_MANY = 0.2, 0.6, 40, 0.1
CONVINCING = 0.5  # no other proposal is tried after this


@dataclass(frozen=True, eq=False)
class Sighting:
    """A model that was found.

    corners: (4, 2) pixels, clockwise from the model's top left. They may lie outside the image.
    outline: (n, 2) pixels along its edges, which the lens may bend.
    points: how many patches of the model were found. seen: their share of all its patches.
    rms_px: their residual, under the pose if there is one, and else under the homography.
    camera_from_object: None without the model's width. world_from_object: or the camera's pose.
    """

    model: PictureModel
    corners: Floats
    outline: Floats
    points: int
    seen: float
    rms_px: float
    camera_from_object: Floats | None = None
    world_from_object: Floats | None = None

    @property
    def pose(self) -> Floats | None:
        """In the world frame if that is known, and else in the camera's."""
        return self.camera_from_object if self.world_from_object is None else self.world_from_object


def locate(models: Sequence[PictureModel], image: Image) -> list[Sighting]:
    """The models that are in the image, each once, the most fully seen first."""
    if image.is_depth:
        raise InputError("this is a depth image; a pictured object is found in colour or grey")
    if image.camera is None and any(model.width_m is not None for model in models):
        raise InputError(
            "the image is uncalibrated, and a pose needs the camera's intrinsics; "
            "give a camera file, or leave out the width to get the outline alone"
        )
    scene = _brightened(to_gray(image.pixels))
    features = Features.of(*at_most(scene, SCENE_PIXELS), SCENE_FEATURES)
    lens = None if image.camera is None else replace(image.camera, world_from_camera=None)
    sightings = [
        _sighting(model, alignment, lens, image)
        for model in models
        if (alignment := _search(model, scene, features, lens))
    ]
    return sorted(sightings, key=lambda sighting: -sighting.seen)


def _brightened(picture: Array) -> Array:
    """A dim or hazy picture stretched over the grey scale, so that SIFT's threshold fits it."""
    low, high = np.quantile(picture[::4, ::4], (0.001, 0.999))
    gain = min(255 / max(high - low, 1), MAX_GAIN)
    return cv2.LUT(picture, ((np.arange(256) - low) * gain).clip(0, 255).round().astype(np.uint8))


def _search(
    model: PictureModel, scene: Array, features: Features, lens: Camera | None
) -> Alignment | None:
    best = None
    for view in model.views():
        for ours, theirs in agreeing_matches(view, features):
            ideal = to_ideal(lens, theirs)
            usable = np.isfinite(ideal).all(axis=1)
            tolerance_px = INLIER_PX * features.picture_from_places[0, 0]
            proposal = fit_homography(ours[usable], ideal[usable], tolerance_px)
            found = proposal is not None and align(model, scene, lens, proposal, ours.mean(axis=0))
            if found and _is_enough(found, len(ours)) and (best is None or found.seen > best.seen):
                best = found
            if best and best.seen >= CONVINCING:
                break
        if best:
            break
    return best


def _is_enough(found: Alignment, matches: int) -> bool:
    needed = CONFIRMED if matches < MANY_MATCHES else CONFIRMED_AFTER_MANY
    return found.seen >= SEEN or found.confirmed >= needed


def _sighting(model: PictureModel, found: Alignment, lens: Camera | None, image: Image) -> Sighting:
    outline = from_ideal(lens, warp(found.ideal_from_model, model.edges(8)))
    misses = warp(found.ideal_from_model, found.model_pixels) - found.ideal_pixels
    sighting = Sighting(
        model, outline[:, 0], outline.reshape(-1, 2), len(misses), found.seen, rms(misses)
    )
    if image.camera is None or model.width_m is None:
        return sighting
    pose, rms_px = _pose(model.on_object(found.model_pixels), found.ideal_pixels, image.camera)
    in_world = None if image.camera.world_from_camera is None else image.camera.pose @ pose
    return replace(sighting, rms_px=rms_px, camera_from_object=pose, world_from_object=in_world)


def _pose(points: Floats, ideal_pixels: Floats, camera: Camera) -> tuple[Floats, float]:
    """`camera_from_object` and its residual. Of a plane's two poses, the one that fits better."""
    matrix = camera.camera_matrix
    rays = warp(np.linalg.inv(matrix), ideal_pixels)  # OpenCV's solvers ignore skew
    seen = points, rays, np.eye(3), np.zeros(4)
    _, turns, shifts, _ = cv2.solvePnPGeneric(*seen, flags=cv2.SOLVEPNP_IPPE)
    fits = []
    for start in zip(turns, shifts, strict=True):
        turn, shift = cv2.solvePnPRefineLM(*seen, *start, (cv2.TERM_CRITERIA_COUNT, 20, 0))
        pose = make_pose(cv2.Rodrigues(turn)[0], shift.ravel())
        projected = transform(pose, points) @ matrix.T
        fits.append((pose, rms(projected[:, :2] / projected[:, 2:] - ideal_pixels)))
    return min(fits, key=lambda fit: fit[1])
