"""`FieldFilter` plus `pack` on a 512x424 field frame, against Open3D's tensor API and plain numpy.

    pip install open3d && python -m benchmarks.field_filter

The peers back-project and crop, and are not asked to pack. Open3D has no lens model, so the frame
is rendered without distortion; ours costs the same either way. All must give the same points.
Each round takes the best time, which spares Open3D's threads the noise of a shared machine.
"""

import sys
import timeit
from collections.abc import Callable
from dataclasses import replace
from statistics import median

import numpy as np
import open3d as o3d
from scipy.spatial import KDTree

from pointcloud_server import FieldFilter, pack
from vision_core import FIELD_BOUNDS, Camera
from vision_core.arrays import Bytes, DepthMm, Floats
from vision_sim import Kinect, field_camera, match_at

ROUNDS, ROUND_S = 5, 0.2
REQUIRED_RATIO = 25
OURS, PEER = "FieldFilter and pack", "Open3D tensor API"


def contenders(camera: Camera, depth_mm: DepthMm, rgb: Bytes) -> dict[str, Callable[[], Floats]]:
    field_filter = FieldFilter(camera, FIELD_BOUNDS)
    low, high = FIELD_BOUNDS.low.astype(np.float32), FIELD_BOUNDS.high.astype(np.float32)
    box = o3d.t.geometry.AxisAlignedBoundingBox(low, high)
    intrinsics = o3d.core.Tensor(camera.camera_matrix.copy())
    extrinsics = o3d.core.Tensor(np.linalg.inv(camera.pose))
    rays = (camera.pixel_rays().reshape(-1, 3) @ camera.pose[:3, :3].T / 1000).astype(np.float32)
    origin = camera.pose[:3, 3].astype(np.float32)

    def ours() -> Floats:
        pack(cloud := field_filter(depth_mm, rgb))
        return cloud.points

    def open3d() -> Floats:
        color, depth = (
            o3d.t.geometry.Image(o3d.core.Tensor.from_numpy(each)) for each in (rgb, depth_mm)
        )
        cloud = o3d.t.geometry.PointCloud.create_from_rgbd_image(
            o3d.t.geometry.RGBDImage(color, depth), intrinsics, extrinsics, 1000.0, 65.0
        )
        return cloud.crop(box).point.positions.numpy()

    def plain_numpy() -> Floats:
        points = rays * depth_mm.reshape(-1, 1) + origin
        keep = (depth_mm.ravel() > 0) & ((points >= low) & (points <= high)).all(axis=1)
        rgb.reshape(-1, 3)[keep]
        return points[keep]

    return {OURS: ours, PEER: open3d, "plain numpy": plain_numpy}


def seconds_each(function: Callable[[], object]) -> float:
    count = max(round(ROUND_S / timeit.timeit(function, number=1)), 3)
    return min(timeit.repeat(function, number=1, repeat=count))


def assert_same_points(results: dict[str, Floats]) -> None:
    for label, points in results.items():
        distances, _ = KDTree(points).query(results[OURS])
        # A point within float32's rounding of the box may fall either way.
        assert abs(len(points) - len(results[OURS])) <= 1 and np.sort(distances)[-2] < 1e-5, label


def main() -> int:
    rounds, sizes = [], []
    for quadrant in (1, 2, 3, 4):
        camera = replace(field_camera(quadrant), distortion_coefficients=np.zeros(5))
        functions = contenders(camera, *Kinect(camera).render(match_at(7.0 * quadrant).solids()))
        assert_same_points({label: function() for label, function in functions.items()})
        sizes.append(len(functions[OURS]()))
        rounds += [
            {label: seconds_each(each) for label, each in functions.items()} for _ in range(ROUNDS)
        ]
    print(f"four cameras, {min(sizes):,} to {max(sizes):,} points; Open3D {o3d.__version__}")
    for label in rounds[0]:
        ratios = [each[label] / each[OURS] for each in rounds]
        print(
            f"{label:22} {1000 * median(each[label] for each in rounds):6.3f} ms  "
            f"{median(ratios):5.1f}x ours ({min(ratios):.0f} to {max(ratios):.0f})"
        )
    return int(median(each[PEER] / each[OURS] for each in rounds) < REQUIRED_RATIO)


if __name__ == "__main__":
    sys.exit(main())
