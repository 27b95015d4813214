"""Disparity for the pixels that only one camera sees, and sharp edges for the rest.

A hole first takes the farther of its two neighbours in the row, since what hides it is the nearer.
Then holes and edges are put to a vote of the pixels around them that have a like colour.
"""

import cv2
import numpy as np

from vision_core.arrays import Array, Floats

VOTERS = 48
RADIUS_SHARE, MIN_RADIUS_PX = 0.03, 4  # of the picture's mean side
COLOR_LEVELS = 8  # a voter's weight falls to 1/e at this mean difference
GUESS_WEIGHT = 0.4  # of a voter that was itself a hole
GUESS_TRUST = 0.7
AGREEMENT_PX = 2
MAX_HOLE_SHARE = 0.25  # of the mean side: farther than this from a measurement nothing is guessed
# Below the first share of the vote an answer is dropped. Below the second it is dropped if it is
# among the least sure of the picture.
UNSURE, DOUBTFUL, DOUBTFUL_SHARE = 0.3, 0.85, 0.1
_CHUNK = 4096  # pixels voted on at once, so that the work stays in the cache
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def complete(measured: Floats, picture: Array) -> Floats:
    """`measured`, (h, w) with NaN holes, completed along the edges of the left `picture`."""
    is_hole = np.isnan(measured)
    if is_hole.all():
        return measured
    side = np.sqrt(measured.size)
    guessed = _from_behind(_from_behind(measured).T).T.copy()
    steps = cv2.morphologyEx(guessed, cv2.MORPH_GRADIENT, np.ones((5, 5), np.uint8))
    is_open = is_hole | (steps > AGREEMENT_PX)
    radius = max(MIN_RADIUS_PX, round(RADIUS_SHARE * side))
    winner, share = _vote(guessed, is_hole, picture, is_open, radius)

    result, sureness = guessed.copy(), np.ones_like(guessed)
    result[is_open] = np.where(np.abs(winner - measured[is_open]) <= 1, measured[is_open], winner)
    sureness[is_open] = share
    distance = cv2.distanceTransform(is_hole.astype(np.uint8), cv2.DIST_L2, 3)
    sureness *= 1 - distance / (MAX_HOLE_SHARE * side)
    result[sureness < np.clip(np.quantile(sureness, DOUBTFUL_SHARE), UNSURE, DOUBTFUL)] = np.nan
    return result


def _from_behind(disparity: Floats) -> Floats:
    def from_left(values: Floats) -> Floats:
        known = np.where(np.isnan(values), 0, np.arange(values.shape[1], dtype=np.int32))
        return np.take_along_axis(values, np.maximum.accumulate(known, axis=1), axis=1)

    filled: Floats = np.fmin(from_left(disparity), from_left(disparity[:, ::-1])[:, ::-1])
    return filled


def _vote(
    disparity: Floats, is_guess: Array, picture: Array, is_open: Array, radius: int
) -> tuple[Floats, Floats]:
    """For each open pixel, its voters' weighted median and the share of them that agree with it."""

    def padded(plane: Array) -> Array:
        return np.pad(plane, radius, mode="symmetric").ravel()

    stride = disparity.shape[1] + 2 * radius
    turn = np.arange(VOTERS)
    spiral = radius * (turn / VOTERS) ** 0.75 * np.exp(1j * _GOLDEN_ANGLE * turn)
    offsets = (np.rint(spiral.imag) * stride + np.rint(spiral.real)).astype(int)
    rows, columns = is_open.nonzero()
    centers = (rows + radius) * stride + columns + radius

    channels = [padded(plane).astype(np.int16) for plane in cv2.split(cv2.medianBlur(picture, 3))]
    likeness = np.exp(-np.arange(766, dtype=np.float32) / (COLOR_LEVELS * len(channels)))
    values = padded(disparity)
    standing = padded(np.where(is_guess, GUESS_WEIGHT, 1).astype(np.float32))
    trust = padded(np.where(is_guess, GUESS_TRUST, 1).astype(np.float32))
    winners, shares = np.empty((2, len(centers)), np.float32)
    for start in range(0, len(centers), _CHUNK):
        part = slice(start, start + _CHUNK)
        center = centers[part, None]
        voters = center + offsets
        voters = center + offsets.take(values.take(voters).argsort(axis=1))
        votes = values.take(voters)
        unlike = sum(np.abs(plane.take(voters) - plane.take(center)) for plane in channels)
        weights = likeness.take(unlike) * standing.take(voters)
        running = weights.cumsum(axis=1)
        middle = (running >= running[:, -1:] / 2).argmax(axis=1)
        winners[part] = votes[np.arange(len(votes)), middle]
        agree = np.abs(votes - winners[part, None]) <= AGREEMENT_PX
        shares[part] = (weights * trust.take(voters) * agree).sum(axis=1) / running[:, -1]
    return winners, shares
