"""OpenCV's semi-global matching, over the whole width and checked from both sides."""

import math

import cv2
import numpy as np

from vision_core.arrays import Array, Floats

BLOCK_PX = 3
STEP_PENALTY, JUMP_PENALTY = 5, 28  # for each pixel and channel of a block
GRADIENT_CAP = 25
UNIQUENESS_PERCENT = 5
AGREEMENT_PX = 1
_SUBPIXELS = 16  # OpenCV's fixed point


def confirmed_disparity(
    left: Array, right: Array, low: int, high: int, speckle_share: float
) -> Floats:
    """(h, w) float32 disparity of `left` between `low` and `high`, NaN unless `right` agrees.

    Islands smaller than `speckle_share` of the picture are removed too.
    """
    forward = _one_way(left, right, low, high)
    backward = _one_way(right[:, ::-1], left[:, ::-1], low, high)[:, ::-1]
    width = forward.shape[1]
    partner = np.arange(width, dtype=np.int32) - (forward + _SUBPIXELS // 2) // _SUBPIXELS
    answer = np.take_along_axis(backward, partner.clip(0, width - 1), axis=1)
    none = (low - 1) * _SUBPIXELS
    agrees = (np.abs(answer - forward) <= AGREEMENT_PX * _SUBPIXELS) & (answer > none)
    kept = np.where(agrees & (partner >= 0) & (partner < width), forward, none).astype(np.int16)
    cv2.filterSpeckles(kept, none, math.ceil(speckle_share * kept.size), _SUBPIXELS)
    return np.where(kept > none, kept / np.float32(_SUBPIXELS), np.float32(np.nan))


def _one_way(left: Array, right: Array, low: int, high: int) -> Array:
    count = 16 * math.ceil((high - low + 1) / 16)
    samples = BLOCK_PX**2 * (1 if left.ndim == 2 else 3)
    matcher = cv2.StereoSGBM.create(
        low, count, BLOCK_PX, STEP_PENALTY * samples, JUMP_PENALTY * samples,
        disp12MaxDiff=count, preFilterCap=GRADIENT_CAP, uniquenessRatio=UNIQUENESS_PERCENT,
        mode=cv2.STEREO_SGBM_MODE_SGBM_3WAY,
    )  # fmt: skip
    # OpenCV leaves out every column for which part of the range falls outside the other picture.
    before, after = max(low + count, 0), max(-low, 0) + BLOCK_PX
    wide_left, wide_right = (
        cv2.copyMakeBorder(picture, 0, 0, before, after, cv2.BORDER_REPLICATE)
        for picture in (left, right)
    )
    return matcher.compute(wide_left, wide_right)[:, before:-after]
