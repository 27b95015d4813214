"""Mistakes in a face that show in its two outlines, before any geometry is fitted."""

from itertools import combinations

import cv2
import numpy as np

from vision_core.arrays import Floats
from vision_core.errors import InputError
from visual_servo.planning.scene import Scene

_CLEARLY = 3.0  # standard deviations


def is_collinear(pixels: Floats, noise_px: float) -> bool:
    """Whether (n, 2) pixels lie on one line, as far as their noise lets one tell."""
    centered = pixels - pixels.mean(axis=0)
    across = np.linalg.svd(centered, full_matrices=False)[2][1]
    return bool(np.ptp(centered @ across) < _CLEARLY * noise_px)


def _turn(a: Floats, b: Floats, c: Floats) -> float:
    """Twice the signed area of a triangle of pixels."""
    return float((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]))


def _crosses_itself(outline: Floats, noise_px: float) -> bool:
    def straddles(edge: Floats, other: Floats) -> bool:
        low, high = sorted(_turn(edge[0], edge[1], end) for end in other)
        return bool(min(-low, high) > _CLEARLY * noise_px * np.linalg.norm(edge[1] - edge[0]))

    edges = np.stack([outline, np.roll(outline, -1, axis=0)], axis=1)
    return any(straddles(a, b) and straddles(b, a) for a, b in combinations(edges, 2))


def check_outline(name: str, corners: Floats, noise_px: float) -> None:
    outlines = corners[:, :2], corners[:, 2:]
    # A face that is seen nearly edge-on is thin too, but hardly ever this thin in both images.
    if all(is_collinear(outline, noise_px / 2) for outline in outlines):
        raise InputError(
            f"{name} has collinear vertices: they lie on one line in both images; "
            "mark the face's corners, or leave it out if it is seen edge-on"
        )
    # A corner on a straight side leaves half of a quadrilateral unmarked, and unavoided.
    if len(corners) == 4 and not any(is_collinear(each, 3 * noise_px) for each in outlines):
        for three in combinations(range(4), 3):
            if all(is_collinear(outline[list(three)], noise_px / 2) for outline in outlines):
                raise InputError(
                    f"{name} has collinear vertices: three lie on one line in both images; "
                    "mark the face's true corners, and only three if it is a triangle"
                )
    left, right = (_crosses_itself(outline, noise_px) for outline in outlines)
    if left and right:
        raise InputError(f"{name} crosses itself; list its vertices in order round the face")
    if left or right:
        raise InputError(
            f"{name} has mismatched vertices: it crosses itself in the "
            f"{'left' if left else 'right'} image; mark the same corners in both, in order"
        )


def check_windings(scene: Scene) -> None:
    for index, rows in enumerate(scene.face_rows):
        outlines = np.hsplit(scene.marks[rows].astype(np.float32), 2)
        if np.prod([cv2.contourArea(outline.copy(), oriented=True) for outline in outlines]) < 0:
            raise InputError(
                f"{scene.face_name(index)} has mismatched vertices: they run clockwise in one "
                "image only; mark the same corners in both, or, if the cameras do see opposite "
                "sides of it, add more points under matches"
            )
