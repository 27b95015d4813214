"""A server's optional ways of sending fewer points."""

import numpy as np

from vision_core import Cloud
from vision_core.arrays import Array, DepthMm

# Two neighbouring pixels are on one surface if their depths differ by no more than this.
SAME_SURFACE_MM = 10
SAME_SURFACE_SHARE = 0.004  # of the depth, as noise and the width of a pixel grow with it
MIN_SUPPORT = 2  # of the eight neighbours; a thin rod has two, along its length


def has_support(depth_mm: DepthMm, pixels: Array) -> Array:
    """For indices into the flattened image, False where the pixel is a flying one.

    A time-of-flight pixel on an outline reports a depth between the object and its background,
    which agrees with neither side.
    """
    width = depth_mm.shape[1]
    flat = depth_mm.ravel()
    offsets = np.array([row * width + column for row in (-1, 0, 1) for column in (-1, 0, 1)])
    depth = flat.take(pixels).astype(np.int32)
    tolerance = (SAME_SURFACE_MM + SAME_SURFACE_SHARE * depth).astype(np.int32)
    agreeing = np.zeros(len(pixels), np.uint8)
    for offset in offsets[offsets != 0]:
        agreeing += np.abs(flat.take(pixels + offset, mode="wrap") - depth) <= tolerance
    return agreeing >= MIN_SUPPORT


def voxelize(cloud: Cloud, size_m: float = 0.01) -> Cloud:
    """The centres of the occupied voxels, each with the mean colour of its points."""
    if not len(cloud):
        return cloud
    cells = np.floor(cloud.points.T / size_m).astype(np.int64)
    shifted = cells - cells.min(axis=1, keepdims=True)
    keys = np.ravel_multi_index(tuple(shifted), shifted.max(axis=1) + 1)
    _, first, voxel, counts = np.unique(
        keys, return_index=True, return_inverse=True, return_counts=True
    )
    centers = ((cells[:, first].T + 0.5) * size_m).astype(np.float32)
    if cloud.colors is None:
        return Cloud(centers, None, cloud.captured_time, cloud.number)
    sums = np.column_stack([np.bincount(voxel, channel) for channel in cloud.colors.T])
    colors = np.rint(sums / counts[:, None]).astype(np.uint8)
    return Cloud(centers, colors, cloud.captured_time, cloud.number)
