"""Small steps on 8-bit pictures that the locator and the stereo matcher share."""

import cv2
import numpy as np

from vision_core.arrays import Array, Floats

_NOISE_LEVELS = 3.0  # contrast below this many grey levels is not amplified


def resized(pixels: Array, scale: float) -> tuple[Array, Floats]:
    """The picture at `scale`, without aliasing, and the 3x3 `new_from_old` of its pixels."""
    old = np.array(pixels.shape[1::-1])
    new = np.rint(old * scale).clip(1).astype(int)
    new_from_old = np.diag([*new / old, 1.0])
    new_from_old[:2, 2] = (new / old - 1) / 2
    if (new == old).all():
        return pixels, new_from_old
    method = cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
    return cv2.resize(pixels, tuple(new), interpolation=method), new_from_old


def at_most(pixels: Array, count: float) -> tuple[Array, Floats]:
    """As `resized`, to no more than `count` pixels."""
    return resized(pixels, min(1.0, np.sqrt(count / (pixels.shape[0] * pixels.shape[1]))))


def even_contrast(picture: Array, sigma_px: float) -> Array:
    """A grey picture with the same mean and contrast everywhere, whatever the light was."""
    detail = picture.astype(np.float32)
    detail -= cv2.GaussianBlur(detail, (0, 0), sigma_px)
    contrast = np.sqrt(cv2.GaussianBlur(detail * detail, (0, 0), sigma_px) + _NOISE_LEVELS**2)
    even: Array = (128.5 + 45 * detail / contrast).clip(0, 255).astype(np.uint8)
    return even


def corners(picture: Array, count: int, mask: Array | None = None) -> Array:
    """(n, 2) float32: up to `count` well-spread pixels of a grey picture that can be followed."""
    apart_px = max(3.0, 0.5 * np.sqrt(picture.size / count))
    found = cv2.goodFeaturesToTrack(picture, count, 0.02, apart_px, mask=mask, blockSize=5)
    return np.empty((0, 2), np.float32) if found is None else found.reshape(-1, 2)


def follow(
    first: Array, second: Array, starts: Floats, guesses: Floats, window_px: int
) -> tuple[Array, Floats]:
    """Where the patches at `starts` in `first` lie in `second`, within some pixels of `guesses`.

    Returns the (n, 2) places, and each patch's correlation there: 1 if alike, 0 if lost.
    """
    if not len(starts):
        return starts, np.empty(0)
    window = (window_px, window_px)
    ends, is_kept, _ = cv2.calcOpticalFlowPyrLK(
        first, second, starts, guesses.astype(np.float32),
        winSize=window, maxLevel=1, flags=cv2.OPTFLOW_USE_INITIAL_FLOW,
    )  # fmt: skip
    before, after = _patches(first, starts, window_px), _patches(second, ends, window_px)
    return ends, (before * after).sum(axis=1) * is_kept.ravel()


def _patches(picture: Array, centers: Array, window_px: int) -> Floats:
    """(n, window²) patches with mean 0 and length 1."""
    offsets = np.indices((window_px, window_px), np.float32).reshape(2, -1).T - window_px // 2
    places = centers[:, None] + offsets
    patches = cv2.remap(picture, places[..., 0], places[..., 1], cv2.INTER_LINEAR).astype(float)
    patches -= patches.mean(axis=1, keepdims=True)
    unit: Floats = patches / (np.linalg.norm(patches, axis=1, keepdims=True) + 1e-9)
    return unit
