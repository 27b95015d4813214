"""Depth image to cropped world cloud, for a camera that does not move.

Each pixel's ray enters and leaves the crop box at two depths, which are found once. A frame then
costs one integer comparison a pixel, and only the survivors are turned into points.
"""

from collections.abc import Iterable

import numpy as np

from pointcloud_server.thinning import has_support
from vision_core import Bounds, Camera, Cloud, InputError
from vision_core.arrays import Bytes, DepthMm, Floats
from vision_core.bounds import EVERYWHERE
from vision_core.clouds import pixel_colors
from vision_core.frames import MAX_DEPTH_MM


class FieldFilter:
    """Undistorts, moves to the world frame and crops.

        cloud = FieldFilter(camera, FIELD_BOUNDS)(depth_mm, rgb)

    `bounds` is (x0, x1, y0, y1, z0, z1) in metres, so z0 cuts the floor; None keeps everything.
    `remove_flying` also drops the stray points behind outlines. A camera without a size takes
    that of the first image.
    """

    def __init__(
        self, camera: Camera, bounds: Iterable[float] | None = None, *, remove_flying: bool = False
    ) -> None:
        self.remove_flying = remove_flying
        self.camera = camera
        self.bounds = EVERYWHERE if bounds is None else Bounds.of(bounds)
        self._gate = None if camera.size is None else _DepthGate(camera, self.bounds)

    def __call__(self, depth_mm: DepthMm, rgb: Bytes | None = None) -> Cloud:
        """(h, w) uint16 depth and registered (h, w, 3) colour to float32 points, in row order."""
        if depth_mm.dtype != np.uint16 or depth_mm.ndim != 2:
            raise InputError(
                f"depth must be (h, w) uint16 millimetres, not {depth_mm.dtype} {depth_mm.shape}"
            )
        self.camera = self.camera.fit(depth_mm.shape[1], depth_mm.shape[0])
        gate = self._gate = self._gate or _DepthGate(self.camera, self.bounds)

        depth = depth_mm.ravel()[gate.pixels]
        # A depth below `near` wraps round to a large number, so one comparison tests both ends.
        (kept,) = (depth - gate.near_mm < gate.span_mm).nonzero()
        if self.remove_flying:
            kept = kept[has_support(depth_mm, kept + gate.pixels.start)]
        # numpy is several times faster along three long rows than along many short ones.
        axes = np.empty((3, len(kept)), np.float32)
        for axis, steps in zip(axes, gate.step_per_mm, strict=True):
            steps.take(kept, out=axis, mode="clip")  # "clip" writes in place; "raise" buffers
        axes *= depth.take(kept).astype(np.float32)
        axes += gate.origin
        if rgb is None:
            return Cloud(axes.T)
        return Cloud(axes.T, pixel_colors(rgb, depth_mm.shape)[gate.pixels].take(kept, axis=0))


class _DepthGate:
    """For each pixel, the depths `near_mm <= d < near_mm + span_mm` lie inside the bounds.

    The arrays cover only `pixels`, the stretch of the flattened image whose rays meet the box.
    """

    def __init__(self, camera: Camera, bounds: Bounds) -> None:
        origin = camera.pose[:3, 3]
        step_per_mm = camera.pixel_rays().reshape(-1, 3) @ camera.pose[:3, :3].T / 1000
        near, far = _crossing(origin, step_per_mm, bounds)
        near, far = np.ceil(near).clip(min=1), np.floor(far).clip(max=MAX_DEPTH_MM)
        crosses = near <= far  # False for the NaN of a pixel without a ray
        near, far = np.where(crosses, near, 1), np.where(crosses, far, 0)
        self.pixels = slice(crosses.argmax(), len(crosses) - crosses[::-1].argmax())
        self.near_mm = near[self.pixels].astype(np.uint16)
        self.span_mm = (far - near + 1)[self.pixels].astype(np.uint16)
        self.step_per_mm = np.ascontiguousarray(step_per_mm[self.pixels].T, np.float32)
        self.origin = origin.astype(np.float32)[:, None]


def _crossing(origin: Floats, steps: Floats, bounds: Bounds) -> tuple[Floats, Floats]:
    """The interval of t for which `origin + t * step` is inside the box (the slab method)."""
    near, far = np.full(len(steps), -np.inf), np.full(len(steps), np.inf)
    for start, step, low, high in zip(origin, steps.T, bounds.low, bounds.high, strict=True):
        with np.errstate(divide="ignore", invalid="ignore"):
            at_low, at_high = (low - start) / step, (high - start) / step
        is_parallel = step == 0
        at_low[is_parallel] = -np.inf
        at_high[is_parallel] = np.inf if low <= start <= high else -np.inf
        near = np.maximum(near, np.minimum(at_low, at_high))
        far = np.minimum(far, np.maximum(at_low, at_high))
    return near, far
