"""From a scene's marks to points in a projective frame, refusing marks that cannot be trusted."""

from dataclasses import dataclass, replace

import cv2
import numpy as np
from scipy.special import chdtri

from vision_core.arrays import Array, Floats
from vision_core.errors import InputError
from visual_servo.planning.epipolar import (
    FREEDOMS,
    EpipolarFit,
    errors,
    fit_epipolar,
    lift,
    quads_of,
)
from visual_servo.planning.frame import Frame
from visual_servo.planning.outlines import check_outline, check_windings, is_collinear
from visual_servo.planning.scene import Scene
from visual_servo.planning.triangulation import triangulate

_FALSE_ALARMS = 1e-4  # the share of honest scenes that is taken for mismatched
_CLEARLY = 3.0  # standard deviations
_LEAST_NOISE_SHARE = 0.3  # a few matches can fit far better than they were marked
_FEW_CHECKS, _MANY_CHECKS = 3, 20  # measurements beyond those that the geometry takes up
_CLOSE_FIT, _POOR_FIT = 6.0, 15.0  # sums of squared errors, over the squared noise
_FAR_OFF = 8.0  # times the noise
_CURED = 15.0  # how many times smaller the squared errors are without a wrong mark
_SUSPECTS = 10
_MORE_MATCHES = "add points at other depths under matches"


@dataclass(frozen=True)
class Reconstruction:
    """points: (n, 3), the scene's ends and vertices in `frame`.
    errors: (n, 3, 3) semi-axes of their standard errors, for marks with 1 px of noise.
    noise_px: the noise that the marks seem to have.
    """

    frame: Frame
    points: Floats
    errors: Floats
    noise_px: float
    fit: EpipolarFit

    def mirrored(self) -> "Reconstruction":
        flip = np.array([1, 1, -1])
        points, errors = self.points * flip, self.errors * flip[:, None]
        return replace(self, frame=self.frame.mirrored(), points=points, errors=errors)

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
        check_outline(scene.face_name(index), marks[rows], noise_px)
    quads = np.array([quad for rows in faces for quad in quads_of(marks, rows)], int).reshape(-1, 4)
    distinct = len(np.unique(marks, axis=0))
    if (lacking := FREEDOMS - distinct - len(quads)) > 0:
        raise InputError(
            f"too few matches: {distinct} points do not fix how the two images correspond; "
            f"add at least {lacking} more under matches"
        )
    check_parallax(marks, _LEAST_NOISE_SHARE * noise_px)
    fit = fit_epipolar(marks, scene.diagonal_px, quads)
    if fit.redundancy < _FEW_CHECKS:
        check_windings(scene)
    _check_agreement(scene, fit, quads, noise_px)
    if fit.redundancy >= _FEW_CHECKS:
        measured_px = np.sqrt(fit.squared_error / fit.redundancy)
        noise_px = max(float(measured_px), _LEAST_NOISE_SHARE * noise_px)
    placed = marks[: len(marks) - len(scene.matches)]
    frame = Frame.around(fit.right_camera, placed)
    return Reconstruction(frame, *triangulate(frame, placed, quads, noise_px), noise_px, fit)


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


def _agrees(fit: EpipolarFit, noise_px: float) -> bool:
    limit = chdtri(max(fit.redundancy, 1), _FALSE_ALARMS) * noise_px**2
    gross = np.abs(fit.errors_px).max() > 2 * _CLEARLY * noise_px  # which a sum of many would hide
    return bool(fit.is_oriented and fit.squared_error <= limit and not gross)


def _check_agreement(scene: Scene, fit: EpipolarFit, quads: Array, noise_px: float) -> None:
    """Refuse marks that no two cameras explain, and name the likeliest culprits.

    A few marks can absorb one wrong one by bending the geometry. So unless they fit closely, each
    is left out in turn, and is held against what the others say by themselves.
    """
    is_plausible = _agrees(fit, noise_px)
    is_close = fit.squared_error < _CLOSE_FIT * noise_px**2
    if is_plausible and (is_close or fit.redundancy > _MANY_CHECKS):
        return
    marks, names = scene.marks, scene.mark_names
    blame = fit.errors_px[: len(marks)] ** 2
    np.add.at(blame, quads, fit.errors_px[len(marks) :, None] ** 2)
    suspects = np.argsort(-blame)[: _SUSPECTS if fit.redundancy <= _MANY_CHECKS else 3]
    culprits = {}
    for row in suspects:
        kept = quads[(quads != row).all(axis=1)]
        rest = fit_epipolar(np.delete(marks, row, axis=0), scene.diagonal_px, kept - (kept > row))
        if rest.redundancy < 1 or not _agrees(rest, noise_px):
            continue
        off_px = np.abs(errors(rest.right_camera[None], marks, quads)).max()
        is_wrong = off_px > _FAR_OFF * noise_px or fit.squared_error > _POOR_FIT * noise_px**2
        if not is_plausible or (is_wrong and rest.squared_error < fit.squared_error / _CURED):
            culprits[names[row]] = rest.squared_error
    if culprits:
        likeliest = sorted(culprits, key=culprits.__getitem__)[:4]  # any corner can bend a face
        cause = f"the others agree without {' or '.join(likeliest)}"
    elif is_plausible:
        return
    else:
        cause = f"the worst are {', '.join(names[row] for row in suspects[:3])}"
    for index, rows in enumerate(scene.face_rows):
        if any(is_collinear(outline, noise_px / 2) for outline in np.hsplit(marks[rows], 2)):
            cause = f"{scene.face_name(index)} has collinear vertices in one image"
    raise InputError(
        f"mismatched vertices or points: they do not fit two views of flat faces, and {cause}; "
        f"mark the same point in both images, or allow more noise than {noise_px:g} px"
    )
