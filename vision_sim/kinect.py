"""A ray-cast Kinect v2, with lens distortion, range noise and flying pixels.

The hall is cast once. For each frame, a solid is cast only within its outline in the image.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from vision_core import Camera
from vision_core.arrays import Array, Bytes, DepthMm, Floats
from vision_sim.hall import render_hall
from vision_sim.shapes import Solid

RANGE_M = (0.5, 8.0)
OUTLINE_MARGIN_PX = 3  # the lens bends a box's edges a little beyond its corners
EDGE_STEP_M = 0.05  # a pixel that sees depths this far apart may report one between them

Window = tuple[slice, slice]


def kinect_v2(world_from_camera: Floats | None = None) -> Camera:
    """The depth camera of a typical unit."""
    matrix = np.array([[365.456, 0, 254.878], [0, 365.456, 205.395], [0, 0, 1]])
    return Camera(matrix, np.array([0.0905, -0.268, 0, 0, 0.0951]), (512, 424), world_from_camera)


@dataclass(frozen=True)
class SensorNoise:
    """Range noise has the deviation `base_m + growth_per_m * depth²`. `flying` is the share of
    the pixels on an object's outline that land somewhere between it and what is behind it.
    """

    base_m: float = 0.0012
    growth_per_m: float = 0.00025
    flying: float = 0.25


class Kinect:
    """Renders what `camera`, which stands inside the hall, sees. The same seed repeats a run."""

    def __init__(self, camera: Camera, noise: SensorNoise | None = None, seed: int = 0) -> None:
        self.camera = camera
        self._noise = noise or SensorNoise()
        self._random = np.random.default_rng(seed)
        rays = camera.pixel_rays() @ camera.pose[:3, :3].T
        self._origin = camera.pose[:3, 3]
        self._directions = np.ascontiguousarray(np.moveaxis(rays, -1, 0), np.float32)
        depth, colors = render_hall(self._origin, self._directions.reshape(3, -1))
        self._hall_depth = depth.clip(max=2 * RANGE_M[1]).reshape(rays.shape[:2]).astype(np.float32)
        self._hall_colors = colors.reshape(rays.shape)
        # Drawing fresh noise would double the cost, so each frame takes a random stretch of this.
        self._noise_bank = self._random.standard_normal(4 * depth.size, np.float32)

    def render(self, solids: Iterable[Solid]) -> tuple[DepthMm, Bytes]:
        """(h, w) depth in millimetres, 0 outside the range; and (h, w, 3) registered colour."""
        depth, colors = self._hall_depth.copy(), self._hall_colors.copy()
        is_solid = np.zeros(depth.shape, bool)
        windows = [self._draw(solid, depth, colors, is_solid) for solid in solids]
        ideal = depth.copy()
        for window in windows:
            self._scatter_outline(ideal[window], is_solid[window], depth[window])

        start = self._random.integers(len(self._noise_bank) - depth.size)
        error = depth * depth
        error *= self._noise.growth_per_m
        error += self._noise.base_m
        error *= self._noise_bank[start : start + depth.size].reshape(depth.shape)
        depth += error
        in_range = (depth >= RANGE_M[0]) & (depth <= RANGE_M[1])
        return np.rint(depth * 1000).astype(np.uint16) * in_range, colors

    def _draw(self, solid: Solid, depth: Floats, colors: Bytes, is_solid: Array) -> Window:
        window = self._window(solid)
        hits = solid.hit(self._origin, self._directions[:, window[0], window[1]].reshape(3, -1))
        rows, columns = np.divmod(hits.rays, max(depth[window].shape[1], 1))
        in_front = hits.t < depth[window][rows, columns]
        seen = rows[in_front], columns[in_front]
        depth[window][seen] = hits.t[in_front]
        colors[window][seen] = hits.colors[in_front]
        is_solid[window][seen] = True
        return window

    def _window(self, solid: Solid) -> Window:
        """The rows and columns in which a solid can appear."""
        pixels = self.camera.project(solid.corners())
        if np.isnan(pixels).any():  # it reaches beside or behind the camera
            return slice(None), slice(None)
        left, top = (pixels.min(axis=0) - OUTLINE_MARGIN_PX).clip(0, 1e6).astype(int)
        right, bottom = (pixels.max(axis=0) + OUTLINE_MARGIN_PX + 1).clip(0, 1e6).astype(int)
        return slice(top, bottom), slice(left, right)

    def _scatter_outline(self, ideal: Floats, is_solid: Array, depth: Floats) -> None:
        """Make flying pixels in `depth`: a time-of-flight pixel on an edge mixes both sides."""
        behind = ideal.copy()
        for near, far in ((np.s_[1:], np.s_[:-1]), (np.s_[:-1], np.s_[1:])):
            np.maximum(behind[near], ideal[far], out=behind[near])
            np.maximum(behind[:, near], ideal[:, far], out=behind[:, near])
        gap = behind - ideal
        on_edge = is_solid & (gap > EDGE_STEP_M)
        flies, share = self._random.random((2, np.count_nonzero(on_edge)))
        depth[on_edge] = ideal[on_edge] + (flies < self._noise.flying) * share * gap[on_edge]
