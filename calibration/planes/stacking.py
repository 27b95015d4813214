"""Several depth frames of one still scene, made into one with less noise."""

from collections.abc import Sequence

import numpy as np

from vision_core import InputError
from vision_core.arrays import Floats

MAX_FRAMES = 300
AGREEMENT_M, AGREEMENT_SHARE = 0.01, 0.01  # a reading this near the median is of the same surface
MIN_STILL_SHARE = 0.6


def check_count(frames: int) -> None:
    if not 1 <= frames <= MAX_FRAMES:
        raise InputError(f"give 1 to {MAX_FRAMES} depth frames, not {frames}")


def stack_depths(depths_m: Sequence[Floats], names: Sequence[str] = ()) -> Floats:
    """For each pixel, the mean of the readings near their median; 0 unless half the frames agree.

    That drops flying pixels and passers-by. `names` are for the messages.
    """
    names = names or [f"frame {number}" for number in range(1, len(depths_m) + 1)]
    check_count(len(depths_m))
    for name, depth in zip(names, depths_m, strict=True):
        if depth.shape != depths_m[0].shape:
            raise InputError(f"{name} is not of the size of {names[0]}; give one camera's frames")
    # A Kinect's first frames are all zeros, and have no vote.
    voters = [(n, depth) for n, depth in zip(names, depths_m, strict=True) if (depth > 0).any()]
    if len(voters) < 2:
        return voters[0][1] if voters else depths_m[0]

    stack = np.nan_to_num(np.array([depth for _, depth in voters], np.float32), copy=False)
    is_read = stack > 0
    middle = len(stack) - 1 - is_read.sum(axis=0) // 2
    median = np.take_along_axis(np.sort(stack, axis=0), middle[None], axis=0)[0]
    agrees = is_read & (np.abs(stack - median) < AGREEMENT_M + AGREEMENT_SHARE * median)
    shares = agrees.sum(axis=(1, 2)) / is_read.sum(axis=(1, 2))
    if shares.min() < MIN_STILL_SHARE:
        raise InputError(
            f"only {shares.min():.0%} of {voters[shares.argmin()][0]} agrees with the other "
            "frames, so the camera has moved; give frames from one standpoint"
        )
    votes = agrees.sum(axis=0)
    mean = stack.sum(axis=0, where=agrees, dtype=float) / votes.clip(1)
    return np.where(2 * votes >= len(stack), mean, 0)
