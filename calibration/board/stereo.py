"""A stereo pair: both cameras, and the pose between them, from pictures taken together."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from calibration.board.adjustment import Rig
from calibration.board.boards import View
from calibration.board.calibrate import MIN_VIEWS, Single, adjust_single, doubts, summarize
from calibration.board.results import BoardCalibration
from calibration.points.fitting import from_pose, to_pose
from vision_core import InputError
from vision_core.arrays import Floats
from vision_core.errors import naming
from vision_core.poses import invert, level_pose

SIDES = ("left", "right")
AGREEING_RAD = np.radians(6)
AGREEING_SHIFT = 0.1  # of the board's distance
MOVED_PX = 0.5  # what pairing may add to a view's error, or MOVED times what it usually adds
MOVED = 4.0
_NO_PAIRS = (
    "the left and right pictures agree on no one pose between the cameras; check that each pair "
    "was taken at one moment, that the cameras stayed fixed, that the names pair up, and that "
    "the pattern counts all of the board's inner corners"
)


def calibrate_pair(
    left: Sequence[View],
    right: Sequence[View],
    *,
    turns: Sequence[int] = (0, 180),
    lens: str | None = None,
) -> BoardCalibration:
    """`left[i]` and `right[i]` were taken together. A view without a partner still serves its lens.

    turns: see `Board.turns`. Of a board turned about its origin, the right camera's corners are
        renumbered to agree with the left's.
    """
    singles = []
    for side, views in zip(SIDES, (left, right), strict=True):
        with naming(f"the {side} camera"):
            singles.append(adjust_single(views, lens))
    first, second = singles
    shared = [index for index in first.used if index in second.used]
    if len(shared) < MIN_VIEWS:
        raise InputError(
            f"too few pairs: both cameras see the board in {len(shared)}, and at least {MIN_VIEWS} "
            "are needed; hold it where their views overlap"
        )
    right_from_left, paired = _agree_on_pose(first, second, shared, turns)
    while True:
        if len(paired) < max(MIN_VIEWS, len(shared) / 2):
            raise InputError(_NO_PAIRS)
        rig = _join(first, second, right_from_left, paired).adjusted()
        added = _added_errors(rig, first, second, list(paired))
        moved = added > np.max([MOVED * np.median(added), MOVED_PX, added.max() / 2])
        if not moved.any():
            break
        paired = {index: paired[index] for index, bad in zip(paired, moved, strict=True) if not bad}
    if np.median(added) > max(MOVED * max(first.rig.rms_px, second.rig.rms_px), 2 * MOVED_PX):
        raise InputError(_NO_PAIRS)

    remarks = {index: "not paired: the board moved" for index in shared if index not in paired}
    turned = {i: "corner order corrected" for i, turn in paired.items() if turn}
    after_left = {index: len(first.used) + at for index, at in second.used.items()}
    results = (
        summarize(first, rig, 0, first.used, remarks),
        summarize(second, rig, 1, after_left, remarks | turned),
    )
    warnings = [
        f"the {side} camera: {doubt}"
        for side, result in zip(SIDES, results, strict=True)
        for doubt in doubts(result)
    ]
    x, y, _ = results[1].camera.pose[:3, 3]
    if -x > abs(y):
        warnings.append("the right camera stands to the left of the left one; are they swapped?")
    return BoardCalibration(results, tuple(warnings))


def _agree_on_pose(
    first: Single, second: Single, shared: list[int], turns: Sequence[int]
) -> tuple[Floats, dict[int, int]]:
    """The `right_from_left` that most pairs support, and each such pair's turn of the board.

    With its corners in the right order every pair gives one pose; in a wrong order, each its own.
    """
    lefts, rights = (
        np.array([to_pose(single.rig.poses[single.used[index]]) for index in shared])
        for single in (first, second)
    )
    turned = rights[:, None] @ np.array([_turn(turn) for turn in turns])  # (pairs, turns, 4, 4)
    candidates = (turned @ np.linalg.inv(lefts)[:, None]).reshape(-1, 4, 4)

    def misfits(right_from_left: Floats) -> Floats:
        """(pairs, turns), below 1 where they agree."""
        expected = (right_from_left @ lefts)[:, None]
        differences = np.linalg.norm((expected - turned)[..., :3, :3], axis=(2, 3)) / np.sqrt(2)
        shifts = np.linalg.norm((expected - turned)[..., :3, 3], axis=2)
        distances = np.linalg.norm(turned[..., :3, 3], axis=2)
        worse: Floats = np.maximum(differences / AGREEING_RAD, shifts / distances / AGREEING_SHIFT)
        return worse

    best = min(candidates, key=lambda pose: np.minimum(misfits(pose).min(axis=1), 1).sum())
    rows = zip(shared, misfits(best), strict=True)
    return best, {index: turns[int(row.argmin())] for index, row in rows if row.min() < 1}


def _join(first: Single, second: Single, right_from_left: Floats, paired: dict[int, int]) -> Rig:
    """Both cameras in one rig, the left's sightings first. A pair has one pose of the board."""
    poses, sightings = list(first.rig.poses), list(first.rig.sightings)
    for index, at in second.used.items():
        seen = second.rig.sightings[at]
        if index in paired:
            points = seen.points @ _turn(paired[index])[:3, :3]
            sightings.append(replace(seen, camera=1, pose=first.used[index], points=points))
        else:
            sightings.append(replace(seen, camera=1, pose=len(poses)))
            poses.append(from_pose(invert(right_from_left) @ to_pose(second.rig.poses[at])))
    cameras = np.vstack([first.rig.cameras, second.rig.cameras])
    free = np.vstack([first.rig.free, second.rig.free])
    cameras[1, :6], free[1, :6] = from_pose(right_from_left), True
    return Rig(cameras, free, np.array(poses), sightings)


def _added_errors(rig: Rig, first: Single, second: Single, paired: list[int]) -> Floats:
    """For each pair, the RMS error that comes of making its two views share a pose."""
    alone = [*first.rig.residuals, *second.rig.residuals]
    rises = np.array([np.mean(a**2 - b**2) for a, b in zip(rig.residuals, alone, strict=True)])
    lefts = [first.used[index] for index in paired]
    rights = [len(first.used) + second.used[index] for index in paired]
    added: Floats = np.sqrt(np.maximum(rises[lefts] + rises[rights], 0))
    return added


def _turn(degrees: int) -> Floats:
    return level_pose((0, 0, np.radians(degrees)))
