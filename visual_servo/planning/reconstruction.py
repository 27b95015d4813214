"""From a scene's marks to points in a projective frame, refusing marks that cannot be trusted."""

from dataclasses import dataclass
from itertools import combinations

import cv2
import numpy as np
from scipy.special import chdtri

from vision_core.arrays import Array, Floats
from vision_core.errors import InputError
from visual_servo.planning.epipolar import FREEDOMS, EpipolarFit, fit_epipolar, lift
from visual_servo.planning.frame import Frame
from visual_servo.planning.scene import Scene

_FALSE_ALARMS = 1e-4  # the share of honest scenes that is taken for mismatched
_CLEARLY = 3.0  # standard deviations
_LEAST_NOISE_SHARE = 0.3  # a few matches can fit far better than they were marked
_FEW_CHECKS = 3
_SUSPECTS = 10
_MORE_MATCHES = "add points at other depths under matches"


@dataclass(frozen=True)
class Reconstruction:
    """points: (n, 3), the scene's marks in `frame`. noise_px: the marks' estimated error."""

    frame: Frame
    points: Floats
    noise_px: float
    fit: EpipolarFit

    def check_supports(self, pixels: Floats, limit_px: float) -> None:
        """Refuse (n, 4) `pixels` if the marks leave their epipolar lines too uncertain."""
        shifts = lift(self.fit.variants, pixels)[1] - lift(self.fit.right_camera[None], pixels)[1]
        doubt_px = self.noise_px * np.linalg.norm(shifts, axis=0).max()
        if doubt_px > limit_px:
            raise InputError(
                f"too few matches near the path: the two images may disagree by {doubt_px:.0f} px "
                f"on it; {_MORE_MATCHES}"
            )


def reconstruct(scene: Scene, noise_px: float) -> Reconstruction:
    """`noise_px` is the largest standard deviation that a marked coordinate is allowed."""
    marks, faces = scene.marks, scene.face_rows
    for index, rows in enumerate(faces):
        _check_outline(scene.face_name(index), marks[rows], noise_px)
    quads = np.array([quad for rows in faces for quad in _quads(marks, rows)], int).reshape(-1, 4)
    distinct = len(np.unique(marks, axis=0))
    if (lacking := FREEDOMS - distinct - len(quads)) > 0:
        raise InputError(
            f"too few matches: {distinct} points do not fix how the two images correspond; "
            f"add at least {lacking} more under matches"
        )
    view_px = float(np.hypot(*scene.image_size))
    fit = fit_epipolar(marks, view_px, quads)
    if fit.redundancy < _FEW_CHECKS:
        _check_windings(scene)
    if not _agrees(fit, noise_px):
        raise _mismatch(scene, fit, quads, noise_px)
    if fit.redundancy >= _FEW_CHECKS:
        measured_px = np.sqrt(fit.squared_error / fit.redundancy)
        noise_px = max(float(measured_px), _LEAST_NOISE_SHARE * noise_px)
    check_parallax(marks, noise_px)
    frame = Frame.around(fit.right_camera, marks[: len(marks) - len(scene.matches)])
    return Reconstruction(frame, frame.lift(marks), noise_px, fit)


def check_parallax(matches: Floats, noise_px: float) -> None:
    """Refuse matches that one homography explains: they say nothing about depth."""
    left, right = matches[:, None, :2].copy(), matches[:, None, 2:].copy()
    homography = cv2.findHomography(left, right)[0]
    if homography is None or (
        np.abs(cv2.perspectiveTransform(left, homography) - right).max() < _CLEARLY * noise_px
    ):
        raise InputError(
            "too few matches off one plane: the two images show no depth; "
            f"{_MORE_MATCHES}, or move the cameras apart"
        )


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


def _check_outline(name: str, corners: Floats, noise_px: float) -> None:
    outlines = corners[:, :2], corners[:, 2:]
    # A face that is seen nearly edge-on is thin too, but hardly ever this thin in both images.
    if all(is_collinear(outline, noise_px / 2) for outline in outlines):
        raise InputError(
            f"{name} has collinear vertices: they lie on one line in both images; "
            "mark the face's corners, or leave it out if it is seen edge-on"
        )
    left, right = (_crosses_itself(outline, noise_px) for outline in outlines)
    if left and right:
        raise InputError(f"{name} crosses itself; list its vertices in order round the face")
    if left or right:
        raise InputError(
            f"{name} has mismatched vertices: it crosses itself in the "
            f"{'left' if left else 'right'} image; mark the same corners in both, in order"
        )


def _check_windings(scene: Scene) -> None:
    for index, rows in enumerate(scene.face_rows):
        outlines = np.hsplit(scene.marks[rows].astype(np.float32), 2)
        if np.prod([cv2.contourArea(outline.copy(), oriented=True) for outline in outlines]) < 0:
            raise InputError(
                f"{scene.face_name(index)} has mismatched vertices: they run clockwise in one "
                "image only; mark the same corners in both, or, if the cameras do see opposite "
                f"sides of it, {_MORE_MATCHES}"
            )


def _quads(marks: Floats, rows: Array) -> list[list[int]]:
    """Sets of four vertices that make a face flat: a wide triangle with each other vertex."""
    corners = marks[rows]
    first = np.linalg.norm(corners - corners.mean(axis=0), axis=1).argmax()
    offsets = corners - corners[first]
    second = np.linalg.norm(offsets, axis=1).argmax()
    along = offsets[second] / np.linalg.norm(offsets[second])
    third = np.linalg.norm(offsets - np.outer(offsets @ along, along), axis=1).argmax()
    base = rows[[first, second, third]].tolist()
    return [[*base, row] for row in rows if row not in base]


def _agrees(fit: EpipolarFit, noise_px: float) -> bool:
    limit = chdtri(max(fit.redundancy, 1), _FALSE_ALARMS) * noise_px**2
    gross = np.abs(fit.errors_px).max() > 2 * _CLEARLY * noise_px  # which a sum of many would hide
    return bool(fit.is_oriented and fit.squared_error <= limit and not gross)


def _mismatch(scene: Scene, fit: EpipolarFit, quads: Array, noise_px: float) -> InputError:
    """The refusal, which names the marks without any one of which the others agree."""
    marks, names = scene.marks, scene.mark_names
    blame = fit.errors_px[: len(marks)] ** 2
    np.add.at(blame, quads, fit.errors_px[len(marks) :, None] ** 2)
    suspects = np.argsort(-blame)[:_SUSPECTS]
    cured = {}
    for row in suspects:
        kept = quads[(quads != row).all(axis=1)]
        rest = fit_epipolar(
            np.delete(marks, row, axis=0), np.hypot(*scene.image_size), kept - (kept > row)
        )
        if rest.redundancy > 0 and _agrees(rest, noise_px):
            cured[names[row]] = rest.squared_error
    if cured:
        culprits = " or ".join(sorted(cured, key=cured.__getitem__)[:3])
        cause = f"the others agree without {culprits}"
    else:
        cause = f"the worst are {', '.join(names[row] for row in suspects[:3])}"
    return InputError(
        f"mismatched points: no two cameras would see these marks with flat faces, and {cause}; "
        f"mark the same point in both images, or allow more noise than {noise_px:g} px"
    )
