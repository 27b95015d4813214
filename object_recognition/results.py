"""What a recogniser found, as the rows of numbers that go out on a standard sequence type."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vision_core import InputError
from vision_core.arrays import Floats
from vision_core.poses import check_pose

ROW_NUMBERS = 23


@dataclass(frozen=True, eq=False)
class Result:
    """model: its place in the recogniser's list. seen: the share of it that was seen.
    residual: in pixels for a picture, in metres for a shape.
    pose: 4x4, if known. corners: (4, 2) pixels, for a picture.
    """

    model: int
    seen: float
    residual: float
    pose: Floats | None = None
    corners: Floats | None = None


def to_rows(results: Sequence[Result]) -> Floats:
    """(n, 23): model, seen, residual, the pose's first three rows, the corners; NaN if unknown."""
    rows = np.full((len(results), ROW_NUMBERS), np.nan)
    for row, result in zip(rows, results, strict=True):
        row[:3] = result.model, result.seen, result.residual
        if result.pose is not None:
            row[3:15] = result.pose[:3].ravel()
        if result.corners is not None:
            row[15:] = result.corners.ravel()
    return rows


def from_rows(numbers: Floats) -> list[Result]:
    """The inverse of `to_rows`, also of its flattened form."""
    if numbers.size % ROW_NUMBERS:
        raise InputError(f"{numbers.size} numbers are not rows of {ROW_NUMBERS}; mend the sender")
    results = []
    for row in numbers.reshape(-1, ROW_NUMBERS):
        model, seen, residual = row[:3].tolist()
        if not (model >= 0 and model.is_integer()):
            raise InputError(f"a row begins with {model:g}, not a model's number; mend the sender")
        pose, corners = np.vstack([row[3:15].reshape(3, 4), (0, 0, 0, 1)]), row[15:].reshape(4, 2)
        results.append(
            Result(
                int(model), seen, residual,
                None if np.isnan(row[3:15]).all() else check_pose(pose),
                None if np.isnan(corners).all() else corners,
            )
        )  # fmt: skip
    return results
