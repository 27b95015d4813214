"""SIFT features, and the homographies that their matches suggest."""

from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np

from vision_core.arrays import Array, Floats

CONTRAST = 0.02  # half of OpenCV's default, for objects in the shade
RATIO = 0.85  # Lowe's test, loosened because geometry does the rest
MAX_MATCHES, MIN_MATCHES = 1000, 6
MAX_PROPOSALS = 4
# Two matches are on one object if their turn and scale, and the offset between them, are alike.
ALIKE_TURN_AND_SCALE, ALIKE_OFFSET_SHARE = 0.6, 0.4
INLIER_PX = 3.0
MIN_FOR_PERSPECTIVE = 12  # fewer matches fix only an affine map reliably


@dataclass(frozen=True, eq=False)
class Features:
    """places: (n,) complex pixels x + iy. axes: (n,) complex, of each one's size and angle.
    descriptors: (n, 128) RootSIFT, of length 1.
    picture_from_places: the 3x3 that leads back to the picture, if a changed copy was looked at.
    """

    places: Array
    axes: Array
    descriptors: Floats
    picture_from_places: Floats

    @classmethod
    def of(
        cls, copy: Array, copy_from_picture: Floats, count: int, mask: Array | None = None
    ) -> "Features":
        sift = cv2.SIFT.create(count, contrastThreshold=CONTRAST)
        keys, found = sift.detectAndCompute(copy, mask)
        raw = np.asarray(found if keys else np.empty((0, 128)), np.float32)
        return cls(
            np.array([complex(*key.pt) for key in keys], np.complex64),
            np.array([key.size * np.exp(1j * np.radians(key.angle)) for key in keys], np.complex64),
            np.sqrt(raw / (raw.sum(axis=1, keepdims=True) + 1e-9)),
            np.linalg.inv(copy_from_picture),
        )

    def __len__(self) -> int:
        return len(self.places)

    def pixels(self, which: Array) -> Floats:
        """(m, 2) places in the picture itself."""
        return warp(self.picture_from_places, _xy(self.places[which]))


def warp(homography: Floats, points: Floats) -> Floats:
    """(..., 2) points through a 3x3."""
    moved = points @ homography[:, :2].T + homography[:, 2]
    return moved[..., :2] / moved[..., 2:]


def agreeing_matches(model: Features, scene: Features) -> Iterator[tuple[Floats, Floats]]:
    """Groups of matches that may be the object, best first, as pixels of the model and the scene.

    One match implies a position, a turn and a scale. Those that imply much the same are grouped
    before RANSAC, which thus works even where 1 match in 100 is right.
    """
    ours, theirs = _match(model, scene)
    source, target = model.places[ours], scene.places[theirs]
    motion = scene.axes[theirs] / model.axes[ours]
    expected = motion[:, None] * (source - source[:, None])
    miss = np.abs(target - target[:, None] - expected)
    alike = (miss <= ALIKE_OFFSET_SHARE * np.abs(expected) + INLIER_PX) & (
        np.abs(motion / motion[:, None] - 1) < ALIKE_TURN_AND_SCALE
    )
    for _ in range(MAX_PROPOSALS):
        support = alike.sum(axis=1)
        if support.max(initial=0) < MIN_MATCHES:
            return
        group = alike[support.argmax()].copy()
        inliers = _grow(_xy(source), _xy(target), group)
        if min(len(set(source[inliers])), len(set(target[inliers]))) >= MIN_MATCHES:
            yield model.pixels(ours[inliers]), scene.pixels(theirs[inliers])
        alike[group | inliers] = False
        alike[:, inliers] = False


def fit_homography(source: Floats, target: Floats, tolerance_px: float) -> Array | None:
    """The robust `target_from_source`; an affine one if the points are few."""
    if len(source) >= MIN_FOR_PERSPECTIVE:
        found, _ = cv2.findHomography(source, target, cv2.RANSAC, tolerance_px, maxIters=500)
        return found
    if len(source) < MIN_MATCHES:
        return None
    affine, _ = cv2.estimateAffine2D(source, target, ransacReprojThreshold=tolerance_px)
    return None if affine is None else np.vstack([affine, (0, 0, 1)])


def _match(model: Features, scene: Features) -> tuple[Array, Array]:
    """Indices into both. Each scene feature asks for its partner, so a second copy does no harm."""
    if len(model) < 2:
        return np.empty(0, int), np.empty(0, int)
    likeness = scene.descriptors @ model.descriptors.T
    rows, nearest = np.arange(len(scene)), likeness.argmax(axis=1)
    best = likeness[rows, nearest]
    likeness[rows, nearest] = 0
    squared_ratio = (1 - best) / np.maximum(1 - likeness.max(axis=1), 1e-6)
    order = squared_ratio.argsort()[:MAX_MATCHES]
    order = order[squared_ratio[order] < RATIO**2]
    return nearest[order], order


def _grow(source: Floats, target: Floats, group: Array) -> Array:
    """All the matches that fit the homography of most of `group`."""
    for _ in range(3):
        homography = fit_homography(source[group], target[group], INLIER_PX)
        if homography is None:
            return np.zeros_like(group)
        with np.errstate(all="ignore"):
            group = np.linalg.norm(warp(homography, source) - target, axis=1) < INLIER_PX
    return group


def _xy(places: Array) -> Floats:
    return np.column_stack([places.real, places.imag])
