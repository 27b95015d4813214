"""Chessboard corners to a few hundredths of a pixel.

Two edges that cross look the same after half a turn about their crossing, whatever the
perspective, the blur or the camera's gamma. So a corner is the point c that makes I(c + d) and
I(c - d) agree for all small d.
"""

import cv2
import numpy as np
from scipy.ndimage import map_coordinates
from scipy.spatial import KDTree

from vision_core.arrays import Array, Bytes, Floats

STEPS = 8
SETTLED_PX = 0.005
_TICKS = np.linspace(-1, 1, 14)
_OFFSETS = np.stack(np.meshgrid(_TICKS, _TICKS[7:]), axis=-1).reshape(-1, 2)  # half a window
_WEIGHTS = np.exp(-np.sum(_OFFSETS**2, axis=1))


def refine_corners(gray: Bytes, grid: Floats, pixels: Floats, reach: float) -> tuple[Floats, Array]:
    """Better `pixels`, and a mask of those that are corners.

    grid: (n, 2) the corners' places on the board, in squares.
    reach: how far from a corner, in squares, nothing but its two edges is printed.
    """
    offsets = np.einsum("nij,kj->nki", _board_axes(grid, pixels), _OFFSETS * reach)
    reach_px = np.linalg.norm(offsets, axis=2).max(axis=1)
    border = 2 * reach_px.max() + 8
    left, top = origin = np.maximum(pixels.min(axis=0) - border, 0).astype(int)
    right, bottom = (pixels.max(axis=0) + border).astype(int)
    blur_px = max(0.8, float(np.median(reach_px)) / 12)  # fills the gaps between the samples
    image = cv2.GaussianBlur(gray[top:bottom, left:right].astype(np.float32), (0, 0), blur_px)
    layers = (image, *np.gradient(image)[::-1])

    corners = pixels - origin
    for _ in range(STEPS):
        ends = corners[:, None] + np.stack([offsets, -offsets])
        inside = ((ends >= 0) & (ends <= np.subtract(image.shape[::-1], 1))).all(axis=(0, 3))
        weights = _WEIGHTS * inside
        samples = [map_coordinates(layer, ends.T[::-1], order=1).T for layer in layers]
        unlike, *slopes = (ahead - behind for ahead, behind in samples)
        jacobian = np.dstack([*slopes, offsets])  # the last two take up a slope in the lighting
        weighted = (jacobian * weights[..., None]).transpose(0, 2, 1)
        normal = weighted @ jacobian + 1e-6 * np.eye(4)
        step = np.linalg.solve(normal, weighted @ unlike[..., None])[:, :2, 0]
        corners = corners - np.clip(step, -reach_px[:, None] / 2, reach_px[:, None] / 2)
        if np.abs(step).max() < SETTLED_PX:
            break
    refined = corners + origin
    is_near = np.linalg.norm(refined - pixels, axis=1) < np.maximum(reach_px, 2)
    # Under a finger or a highlight, the two sides differ as much as the squares do.
    is_symmetric = unlike.std(axis=1) < samples[0].std(axis=(0, 2))
    return refined, is_near & is_symmetric & (inside.mean(axis=1) > 0.5)


def _board_axes(grid: Floats, pixels: Floats) -> Floats:
    """(n, 2, 2): the step in the image, at each corner, of one square along each axis."""
    distances, near = KDTree(grid).query(grid, min(len(grid), 16))
    steps, moves = grid[near] - grid[:, None], pixels[near] - pixels[:, None]
    weighted = (steps / (1 + distances[..., None] ** 4)).transpose(0, 2, 1)
    axes: Floats = np.linalg.solve(weighted @ steps + 1e-12 * np.eye(2), weighted @ moves)
    return axes.transpose(0, 2, 1)
