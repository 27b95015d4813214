"""Tables of points that cannot give a camera, each refused by name."""

from typing import Literal

import numpy as np

from vision_core import InputError
from vision_core.arrays import Array, Floats

MIN_POINTS = 7  # what Tsai's first stage needs
MIN_POINTS_FOR_POSE = 4
FEW_POINTS = 12
THIN = 0.005  # a cloud thinner than this share of its width is a plane, or a line
MIN_SPAN_PX = 3
ODD_ASPECT = 0.15  # analogue video's pixels are 10 % off square
FAR_OUTSIDE = 0.15  # of the image
OUTSIDE_SHARE = 0.05  # so many pixels far outside are no slip, but the wrong size


Fault = Literal["coplanar", "left-handed", "misplaced"]


class Refusal(InputError):
    """Its cure suits a table. A caller whose points come from elsewhere gives `cause` its own."""

    def __init__(self, fault: Fault, cause: str, cure: str = "") -> None:
        super().__init__(f"{cause}; {cure or _CURES[fault]}")
        self.fault, self.cause = fault, cause


_CURES = {
    "coplanar": "add points at other heights, or supply the intrinsics (--camera FILE) to get the "
    "pose alone",
    "left-handed": "reverse one axis with --flip x, y or z, or --flip v if pixels count upwards",
    "misplaced": "check the size (width first), that the columns are X Y Z u v, and that pixels "
    "count from the top left corner",
}


def left_handed() -> Refusal:
    return Refusal(
        "left-handed", "the points are left-handed: only their mirror image fits a camera"
    )


def check_finite(world: Floats, pixels: Floats, rows: Array) -> None:
    if len(broken := rows[~np.isfinite(np.hstack([world, pixels])).all(axis=1)]):
        raise InputError(f"row {broken[0]}: a coordinate is not a finite number; remove the row")


def check_inside(pixels: Floats, size: tuple[int, int], rows: Array) -> tuple[str, ...]:
    """Refuses pixels that show the size to be wrong. Returns a warning for lesser doubts."""
    if (span := np.ptp(pixels, axis=0).max()) < MIN_SPAN_PX:
        raise InputError(
            f"the pixels span only {span:.2g} px; give u and v in px, not as shares of the image"
        )
    beyond = np.max(np.abs((pixels + 0.5) / size - 0.5), axis=1) - 0.5
    if (count := np.sum(beyond > 2 / min(size))) == 0:
        return ()
    worst = np.argmax(beyond)
    doubt = Refusal(
        "misplaced",
        f"row {rows[worst]}: the pixel ({pixels[worst, 0]:g}, {pixels[worst, 1]:g}) lies outside "
        f"the {size[0]}x{size[1]} image{f', as do {count - 1} more' if count > 1 else ''}",
    )
    if np.sum(beyond > FAR_OUTSIDE) > max(1, OUTSIDE_SHARE * len(pixels)):
        raise doubt
    return (str(doubt),)


def oddities(matrix: Floats, size: tuple[int, int]) -> tuple[str, ...]:
    """A warning for a camera that fits the points but is unlike real ones."""
    (fx, _, cx), (_, fy, cy), _ = matrix
    if abs(np.log(fx / fy)) < ODD_ASPECT and 0 < cx < size[0] and 0 < cy < size[1]:
        return ()
    return (
        "the pixels are far from square, or the principal point lies outside the image; unless the "
        "image was stretched or cropped, check that X, Y and Z have one unit",
    )


def check_shape(points: Floats, rows: Array, *, pose_only: bool, which: str = "points") -> None:
    """`points` are centred, and about one unit across."""
    needed = MIN_POINTS_FOR_POSE if pose_only else MIN_POINTS
    if (count := len(np.unique(points, axis=0))) < needed:
        which = which if count == len(points) else f"different {which}"
        raise InputError(f"too few {which}: {count}, and at least {needed} are needed; add more")
    # One mistyped coordinate, far away, must not make all the rest look like a line.
    points = points / np.maximum(np.linalg.norm(points, axis=1, keepdims=True) / 10, 1)
    length, width, thickness = extents(points)
    if width < THIN * length:
        raise InputError(
            f"the {which} are collinear; spread them over the view and in depth, "
            "and give X, Y and Z in one unit"
        )
    if pose_only:
        return
    if thickness < THIN * width:
        raise Refusal(
            "coplanar",
            f"the {which} are coplanar, and one view of a plane cannot fix the intrinsics",
        )
    flat_axis = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[0][:, 2]
    lone = np.argmax(np.abs(flat_axis))
    _, width, thickness = extents(points[(points != points[lone]).any(axis=1)])
    if thickness < THIN * width:
        raise Refusal(
            "coplanar",
            f"the {which} are coplanar but for row {rows[lone]}, and one point cannot fix the "
            "intrinsics",
        )


def extents(points: Floats) -> Floats:
    """Length, width and thickness, in proportion."""
    return np.linalg.svd(points - points.mean(axis=0), compute_uv=False)
