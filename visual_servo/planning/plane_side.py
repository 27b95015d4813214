"""Which side of a plane a point is on, from matches alone.

A point of the plane is seen on the right where the plane's homography takes its left pixel. Any
other is seen beside that place, along its epipolar line, and the direction tells the side.
"""

import numpy as np
from numpy.typing import ArrayLike

from vision_core.arrays import Array, Floats
from vision_core.errors import InputError
from vision_core.limits import check_image_size
from visual_servo.planning.epipolar import fit_epipolar, homogeneous, quads_of
from visual_servo.planning.frame import Frame
from visual_servo.planning.outlines import is_collinear
from visual_servo.planning.reconstruction import check_parallax

_LEAST_ON_PLANE, _LEAST_OFF_PLANE = 4, 2
_MOST_FITTED = 500  # of each kind; more are thinned evenly
_MOST_HELD_FLAT = 12
_NOISE_PX = 0.3
_MISMATCH_SHARE = 0.015  # of the image's diagonal: more than a wide lens bends an epipolar line


class PlaneSide:
    """Learns a plane from matches, which are rows of xl, yl, xr, yr.

    on_plane: at least 4 matches of points on the plane.
    others: at least 2 of points off it, on any side. The points to be asked about will do.
    in_front: a match that is known to be on the cameras' side. Without one, that side is taken to
        be the one that cameras with centred axes and square pixels could have seen.
    """

    def __init__(
        self,
        on_plane: ArrayLike,
        others: ArrayLike,
        image_size: tuple[int, int],
        in_front: ArrayLike | None = None,
    ) -> None:
        check_image_size(*image_size)
        on = _thinned(_rows("on_plane", on_plane, _LEAST_ON_PLANE))
        matches = np.vstack([on, _thinned(_rows("others", others, _LEAST_OFF_PLANE))])
        if any(is_collinear(pixels, _NOISE_PX) for pixels in np.hsplit(on, 2)):
            raise InputError("the points on the plane are collinear; give some off that line")
        check_parallax(matches, _NOISE_PX)
        diagonal_px = float(np.hypot(*image_size))
        held = np.unique(np.linspace(0, len(on) - 1, _MOST_HELD_FLAT).round().astype(int))
        fit = fit_epipolar(matches, diagonal_px, np.array(quads_of(matches, held)))
        if not fit.is_oriented or np.abs(fit.errors_px).max() > _MISMATCH_SHARE * diagonal_px:
            raise InputError(
                "mismatched points: they do not fit two views of one plane; remove wrong matches"
            )
        self._frame = Frame.around(fit.right_camera, matches)
        # Noise leaves the left pixel nearly where it is, so the plane is fitted as a depth for it.
        depths = self._frame.lift(on)[:, 2]
        self._plane = np.linalg.lstsq(homogeneous(on[:, :2]), depths, rcond=None)[0]

        self._sign = 1.0
        if in_front is None:
            vote = self._frame.votes_for_depth(matches, image_size)
            cause = "these matches do not tell which side the cameras are on"
        else:
            vote = float(self.parallax_px(_rows("in_front", in_front, 1)).mean())
            vote *= abs(vote) > 3 * _NOISE_PX
            cause = "in_front lies on the plane"
        if vote == 0:
            raise InputError(f"{cause}; give a match that is well before the plane as in_front")
        self._sign = float(np.sign(vote))

    def parallax_px(self, matches: ArrayLike) -> Floats:
        """For each of (n, 4) matches, how far its right pixel is from where the plane would put
        it: positive on the left camera's side of the plane, and negative behind."""
        points = self._frame.lift(_rows("matches", matches, 0))
        ahead = homogeneous(self._frame.project(points)[:, :2]) @ self._plane - points[:, 2]
        rays = self._frame.rays(points)[0]
        moves = self._frame.slopes(points)[:, 2:] @ (rays / rays[:, 2:])[..., None]
        parallax: Floats = self._sign * ahead * np.linalg.norm(moves, axis=(1, 2))
        return parallax

    def side(self, matches: ArrayLike, tolerance_px: float = 0.0) -> Array:
        """1 in front, -1 behind, and 0 where the parallax is within the tolerance."""
        parallax = self.parallax_px(matches)
        return np.where(np.abs(parallax) > tolerance_px, np.sign(parallax), 0).astype(int)


def _rows(name: str, values: ArrayLike, least: int) -> Floats:
    demand = f"{name} must be rows of four finite numbers: xl, yl, xr, yr"
    try:
        rows = np.array(values, dtype=float, ndmin=2)
    except (TypeError, ValueError):
        raise InputError(demand) from None
    rows = rows if rows.size else np.empty((0, 4))
    if rows.shape[1:] != (4,) or not np.isfinite(rows).all():
        raise InputError(demand)
    if len(rows) < least:
        raise InputError(f"too few matches in {name}, {len(rows)}; give at least {least}")
    return rows


def _thinned(rows: Floats) -> Floats:
    return rows[:: -(-len(rows) // _MOST_FITTED)]
