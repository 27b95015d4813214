"""The epipolar geometry of two images, from matches and from knowing which of them are coplanar.

A box and two more points are only nine matches, which leave the eight-point algorithm at the
mercy of noise. So each flat face counts as evidence too, and the epipole is searched for over all
directions. Functions here take many candidate geometries at once, on the leading axis.

A geometry is the right camera [H | e] of the projective frame in which the left one is [I | 0]:
the point (xl, yl, d) is seen on the right at H (xl, yl, 1) + d e.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from vision_core.arrays import Array, Floats

FREEDOMS = 7
# An epipole amid a few matches can explain their noise away, but is seldom really there. So
# perspective costs this error, times the root of the logarithm of its strength.
_PERSPECTIVE_PRIOR_PX = 0.5
_EPIPOLE_TILTS = (0.0, 0.05, 0.15, 0.4, 1.0, 2.5)  # the matches' spread over the epipole's distance
_EPIPOLE_BEARINGS = 36
_MAX_ITERATIONS = 40
_STEP = 1e-6
_TINY = 1e-12

NO_QUADS = np.empty((0, 4), int)


@dataclass(frozen=True)
class EpipolarFit:
    """right_camera: (3, 4), from (xl, yl, d, 1) to the right image's pixels.
    errors_px: its `errors`.
    is_oriented: whether all matches lie ahead of both cameras.
    variants: (k, 3, 4) right cameras, each one standard deviation away for 1 px of noise.
    """

    right_camera: Floats
    errors_px: Floats
    is_oriented: bool
    variants: Floats

    @property
    def redundancy(self) -> int:
        return len(self.errors_px) - FREEDOMS

    @property
    def squared_error(self) -> float:
        return float(self.errors_px @ self.errors_px)


def fit_epipolar(matches: Floats, view_px: float, quads: Array = NO_QUADS) -> EpipolarFit:
    """Fit (n, 4) matches from images about `view_px` across. Each row of `quads` is coplanar."""
    center = matches.mean(axis=0)
    spread = max(float(np.sqrt(((matches - center) ** 2).mean())), 1.0)
    unit = (matches - center) / spread
    to_view = np.array([view_px / spread, view_px / spread, 1])

    def residuals(cameras: Floats) -> Floats:
        terms = (fundamental(cameras) * np.outer(to_view, to_view)).reshape(-1, 9)
        perspective = terms[:, [0, 1, 3, 4]]
        perspective /= np.linalg.norm(terms[:, [2, 5, 6, 7]], axis=1, keepdims=True) + _TINY
        strength = (perspective**2).sum(axis=1, keepdims=True) + _TINY
        perspective *= np.sqrt(np.log1p(strength) / strength)
        return np.hstack(
            [errors(cameras, unit, quads) * spread, _PERSPECTIVE_PRIOR_PX * perspective]
        )

    def ranks(cameras: Floats) -> Array:
        costs = (residuals(cameras) ** 2).sum(axis=-1)
        return np.lexsort((costs, np.abs(_ahead(cameras, unit)) < 1))

    guesses = _guess(unit)
    order = ranks(guesses)
    tilts = order // _EPIPOLE_BEARINGS
    starts = order[np.unique(tilts, return_index=True)[1]]  # the best at each tilt
    cameras = _descend(residuals, guesses[starts])
    best = cameras[ranks(cameras)[:1]]

    values, slopes = _linearize(residuals, best)
    _, strengths, directions = np.linalg.svd(slopes[0], full_matrices=False)
    steps = directions[:FREEDOMS] / np.maximum(strengths[:FREEDOMS, None], 1.0)
    family = np.concatenate([best, best + steps.reshape(-1, 3, 4)])
    ahead = float(_ahead(best, unit)[0])
    unit_from_left = np.diag([1 / spread, 1 / spread, 1, 1])
    unit_from_left[:2, 3] = -center[:2] / spread
    right_from_unit = np.array([[spread, 0, center[2]], [0, spread, center[3]], [0, 0, 1]])
    family = np.copysign(1, ahead) * right_from_unit @ family @ unit_from_left
    return EpipolarFit(family[0], values[0, :-4], abs(ahead) == 1, family[1:])


def quads_of(matches: Floats, rows: Array) -> list[list[int]]:
    """Sets of four that make `rows` coplanar: a wide triangle of them, with each other one."""
    corners = matches[rows]
    first = np.linalg.norm(corners - corners.mean(axis=0), axis=1).argmax()
    offsets = corners - corners[first]
    second = np.linalg.norm(offsets, axis=1).argmax()
    along = offsets[second] / np.linalg.norm(offsets[second])
    third = np.linalg.norm(offsets - np.outer(offsets @ along, along), axis=1).argmax()
    base = rows[[first, second, third]].tolist()
    return [[*base, row] for row in rows if row not in base]


def errors(cameras: Floats, matches: Floats, quads: Array) -> Floats:
    """(k, n + q): how far each match is from its epipolar line, then each quad from being flat."""
    points, distances = lift(cameras, matches)
    return np.hstack([distances, _bends(cameras, points[:, quads])])


def homogeneous(points: Floats) -> Floats:
    return np.concatenate([points, np.ones_like(points[..., :1])], axis=-1)


def fundamental(cameras: Floats) -> Floats:
    """(k, 3, 3) matrices F with (xr, yr, 1) F (xl, yl, 1) = 0."""
    matrices: Floats = np.cross(cameras[:, :, 2:3], cameras[:, :, [0, 1, 3]], axis=1)
    return matrices


def lift(cameras: Floats, matches: Floats) -> tuple[Floats, Floats]:
    """The (k, n, 3) points (xl, yl, d) nearest to the matches, and their Sampson distances."""
    matrices = fundamental(cameras)
    left, right = homogeneous(matches[:, :2]), homogeneous(matches[:, 2:])
    right_lines, left_lines = left @ matrices.swapaxes(1, 2), right @ matrices
    gradients = np.concatenate([left_lines[..., :2], right_lines[..., :2]], axis=-1)
    lengths = np.linalg.norm(gradients, axis=-1) + _TINY
    distances = (right * right_lines).sum(axis=-1) / lengths
    moved = matches - gradients * (distances / lengths)[..., None]

    def off_right(seen: Floats) -> Floats:
        return np.asarray(seen[..., :2] - moved[..., 2:] * seen[..., 2:])

    on_plane = off_right(homogeneous(moved[..., :2]) @ cameras[:, :, [0, 1, 3]].swapaxes(1, 2))
    along = off_right(cameras[:, None, :, 2])
    depths = -(on_plane * along).sum(axis=-1) / ((along**2).sum(axis=-1) + _TINY)
    return np.concatenate([moved[..., :2], depths[..., None]], axis=-1), distances


def project(camera: Floats, points: Floats) -> tuple[Floats, Floats]:
    """The (..., n, 2) pixels of (..., n, 3) points, and their (..., n, 2, 3) derivatives."""
    seen = homogeneous(points) @ camera.swapaxes(-1, -2)
    scale = seen[..., 2:] + _TINY
    pixels = seen[..., :2] / scale
    rows = camera[..., None, :, :3]
    return pixels, (rows[..., :2, :] - pixels[..., None] * rows[..., 2:, :]) / scale[..., None]


def _ahead(cameras: Floats, matches: Floats) -> Floats:
    """The mean sign of the matches' depths in each right camera: 1 or -1 if they all agree."""
    depths = homogeneous(lift(cameras, matches)[0]) @ cameras[:, 2, :, None]
    signs: Floats = np.sign(depths).mean(axis=(1, 2))
    return signs


def volumes(quads: Floats) -> tuple[Floats, Floats]:
    """Six times the volume of (..., 4, 3) tetrahedra, and its derivative by each corner."""
    edges = quads[..., 1:, :] - quads[..., :1, :]
    slopes = np.cross(edges[..., [1, 2, 0], :], edges[..., [2, 0, 1], :])
    volume = (slopes[..., 0, :] * edges[..., 0, :]).sum(axis=-1)
    return volume, np.concatenate([-slopes.sum(axis=-2, keepdims=True), slopes], axis=-2)


def _bends(cameras: Floats, quads: Floats) -> Floats:
    """How far the pixels of (k, q, 4, 3) points must move for each four to be coplanar."""
    volume, slopes = volumes(quads)
    right = project(cameras[:, None], quads)[1]
    information = right.swapaxes(-1, -2) @ right
    information += np.diag([1, 1, _TINY]) + _TINY * information * np.eye(3)
    variances = (slopes * np.linalg.solve(information, slopes[..., None])[..., 0]).sum(axis=(2, 3))
    bends: Floats = volume / np.sqrt(np.abs(variances) + _TINY)
    return bends


def _guess(matches: Floats) -> Floats:
    """A camera for each epipole of a grid. Given the epipole, the rest is linear."""
    tilt, bearing = np.meshgrid(
        np.arctan(_EPIPOLE_TILTS),
        np.linspace(0, 2 * np.pi, _EPIPOLE_BEARINGS, endpoint=False),
        indexing="ij",
    )
    across = np.stack([-np.sin(bearing), np.cos(bearing), 0 * tilt], axis=-1).reshape(-1, 3)
    epipoles = np.stack([np.cos(bearing), np.sin(bearing), np.tan(tilt)], axis=-1).reshape(-1, 3)
    epipoles /= np.linalg.norm(epipoles, axis=1, keepdims=True)
    pencils = np.stack([across, np.cross(epipoles, across)], axis=-1)
    left, right = homogeneous(matches[:, :2]), homogeneous(matches[:, 2:])
    rows = ((right @ pencils)[..., None] * left[:, None]).reshape(len(pencils), -1, 6)
    matrices = pencils @ np.linalg.eigh(rows.swapaxes(1, 2) @ rows)[1][:, :, 0].reshape(-1, 2, 3)
    return np.insert(np.cross(epipoles[:, :, None], matrices, axis=1), 2, epipoles, axis=2)


def _linearize(residuals: Callable[[Floats], Floats], cameras: Floats) -> tuple[Floats, Floats]:
    nudges = _STEP * np.eye(13, 12, k=-1).reshape(13, 3, 4)
    values = residuals((cameras[:, None] + nudges).reshape(-1, 3, 4)).reshape(len(cameras), 13, -1)
    return values[:, 0], (values[:, 1:] - values[:, :1]).swapaxes(1, 2) / _STEP


def _descend(residuals: Callable[[Floats], Floats], cameras: Floats) -> Floats:
    """Levenberg-Marquardt from every start at once, which costs little more than from one."""
    damping = np.ones(len(cameras))
    for _ in range(_MAX_ITERATIONS):
        values, slopes = _linearize(residuals, cameras)
        normal = slopes.swapaxes(1, 2) @ slopes
        normal += damping[:, None, None] * np.eye(12) + _TINY * normal * np.eye(12)
        steps = np.linalg.solve(normal, slopes.swapaxes(1, 2) @ values[..., None])
        tried = cameras - steps.reshape(-1, 3, 4)
        costs = (values**2).sum(axis=1)
        gains = costs - (residuals(tried) ** 2).sum(axis=1)
        cameras = np.where(gains[:, None, None] > 0, tried, cameras)
        damping = np.maximum(damping * np.where(gains > 0, 0.3, 10), 1e-3)
        if (np.abs(gains) < 1e-3 * (costs + 0.1)).all():
            break
    return cameras
