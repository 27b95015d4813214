"""A ray-cast Kinect v2, with lens distortion, range noise and flying pixels.

The hall is cast once. For each frame, a solid is cast only within its outline in the image.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from vision_core import Camera
from vision_core.arrays import Array, Bytes, DepthMm, Floats
from vision_sim.hall import render_hall
from vision_sim.shapes import Solid

RANGE_M = (0.5, 8.0)
OUTLINE_MARGIN_PX = 2  # the lens bends a box's edges a little beyond its corners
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
        self._directions = np.ascontiguousarray(rays.reshape(-1, 3).T, np.float32)
        depth, colors = render_hall(self._origin, self._directions)
        self._hall_depth = depth.clip(max=2 * RANGE_M[1]).reshape(rays.shape[:2]).astype(np.float32)
        self._pixels = np.arange(depth.size).reshape(self._hall_depth.shape)
        self._hall_colors = colors.reshape(rays.shape)
        self._hall_mm, self._hall_deviation_mm = self._reading(self._hall_depth)
        # Drawing fresh noise would double the cost, so each frame takes a random stretch of this.
        self._noise_bank = self._random.standard_normal(4 * depth.size, np.float32)
        self._depth: Floats = self._hall_depth.copy()  # with the solids drawn in, during `render`

    def render(self, solids: Iterable[Solid]) -> tuple[DepthMm, Bytes]:
        """(h, w) depth in millimetres, 0 outside the range; and (h, w, 3) registered colour."""
        start = self._random.integers(len(self._noise_bank) - self._depth.size)
        normal = self._noise_bank[start : start + self._depth.size].reshape(self._depth.shape)
        noisy_mm = self._hall_deviation_mm * normal
        noisy_mm += self._hall_mm
        depth_mm = np.rint(noisy_mm, out=noisy_mm).astype(np.uint16)
        colors = self._hall_colors.copy()

        kinds: defaultdict[type[Solid], list[Solid]] = defaultdict(list)
        for solid in solids:
            kinds[type(solid)].append(solid)
        if kinds:
            pixels = np.concatenate([self._draw(alike, colors) for alike in kinds.values()])
            true_mm, deviation_mm = self._reading(self._with_flying(pixels))
            depth_mm.ravel()[pixels] = np.rint(true_mm + deviation_mm * normal.take(pixels))
            self._depth.ravel()[pixels] = self._hall_depth.take(pixels)
        return depth_mm, colors

    def _reading(self, depth: Floats) -> tuple[Floats, Floats]:
        """The mean and the deviation of the reading in millimetres; both 0 outside the range."""
        to_mm = np.float32(1000) * ((depth >= RANGE_M[0]) & (depth <= RANGE_M[1]))
        return to_mm * depth, to_mm * (self._noise.base_m + self._noise.growth_per_m * depth**2)

    def _windows(self, solids: list[Solid]) -> list[Window]:
        """The rows and columns in which each solid can appear."""
        pixels = self.camera.project(np.reshape([solid.corners() for solid in solids], (-1, 8, 3)))
        # A solid with a NaN corner reaches beside or behind the camera, and may be anywhere.
        first = np.nan_to_num(pixels.min(axis=1) - OUTLINE_MARGIN_PX, nan=0)
        last = np.nan_to_num(pixels.max(axis=1) + OUTLINE_MARGIN_PX + 1, nan=np.inf)
        edges = np.hstack([first, last]).clip(0, np.tile(self._depth.shape[::-1], 2)).astype(int)
        return [(slice(top, bottom), slice(left, right)) for left, top, right, bottom in edges]

    def _draw(self, solids: list[Solid], colors: Bytes) -> Array:
        """Cast solids of one kind. Returns the pixels in which they are in front so far."""
        windows = [self._pixels[window].ravel() for window in self._windows(solids)]
        tried, counts = np.concatenate(windows), np.array([len(window) for window in windows])
        hits = solids[0].cast(solids, counts, self._origin, self._directions.take(tried, axis=1))
        pixels = tried.take(hits.rays)
        np.minimum.at(self._depth.ravel(), pixels, hits.t)
        (in_front,) = (hits.t == self._depth.take(pixels)).nonzero()
        seen: Array = pixels.take(in_front)
        colors.view("V3").ravel()[seen] = hits.colors.view("V3").take(in_front)
        return seen

    def _with_flying(self, pixels: Array) -> Floats:
        """The depths of `pixels`. A time-of-flight pixel on an edge may mix both sides."""
        depth, width = self._depth.take(pixels), self._depth.shape[1]
        around = pixels + np.array([[-1], [1], [-width], [width]])
        gap = self._depth.take(around, mode="clip").max(axis=0) - depth
        (on_edge,) = (gap > EDGE_STEP_M).nonzero()
        flies, share = self._random.random((2, len(on_edge)))
        depth[on_edge] += (flies < self._noise.flying) * share * gap[on_edge]
        return depth
