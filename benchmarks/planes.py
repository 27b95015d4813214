"""Plane calibration's error and time beside the paper's method and Open3D's, and `refine`'s error.

    OMP_NUM_THREADS=1 python -m benchmarks.planes [--scenes 100] [--seed N]

Open3D's row needs `pip install open3d`. It takes the three largest planes within the sensor's rated
range by `segment_plane`, at 15 mm and 1,000 trials, and makes the frame as the paper does.
"""

import argparse
import importlib.util
import time
from collections import defaultdict
from functools import partial

import numpy as np

from benchmarks.common import parse_with_seed
from calibration.planes import Placement, calibrate_planes
from calibration.planes.hirai import fit_largest_planes
from calibration.refine import refine_cameras
from tests.planes.judging import (
    disagreements_mm,
    field_views,
    knocked_views,
    pose_error,
    seen_points,
)
from vision_core import InputError
from vision_core.arrays import Floats
from vision_core.planes import Plane
from vision_core.poses import invert
from vision_sim.corner import boards, random_camera, random_clutter
from vision_sim.kinect import Kinect
from vision_sim.scenes import random_scene


def ours(method: str, points: Floats, placement: Placement) -> Floats:
    return calibrate_planes(points, placement, method=method).world_from_camera


def with_open3d(points: Floats, placement: Placement) -> Floats:
    import open3d

    def segment(remaining: Floats) -> Plane:
        cloud = open3d.geometry.PointCloud(open3d.utility.Vector3dVector(remaining))
        model, _ = cloud.segment_plane(0.015, 3, 1000)
        return Plane(model[:3], model[3]).facing(np.zeros(3))

    fit = fit_largest_planes(points, segment)
    return placement.world_from_corner @ invert(fit.camera_from_corner)


def planes(scenes: int, random: np.random.Generator, is_cluttered: bool) -> None:
    methods = {"joint": partial(ours, "joint"), "hirai": partial(ours, "hirai")}
    if importlib.util.find_spec("open3d"):
        methods["Open3D"] = with_open3d
    rows = defaultdict(list)
    for number in range(scenes):
        quadrant = 1 + number % 4
        kinect = Kinect(random_camera(random, quadrant), seed=int(random.integers(2**32)))
        clutter = random_clutter(random, quadrant) if is_cluttered else []
        points = seen_points(kinect, boards(quadrant) + clutter)
        for name, method in methods.items():
            began = time.process_time()
            try:
                error = pose_error(kinect.camera.pose, method(points, Placement(quadrant)))
            except InputError:
                error = (np.nan, np.nan)
            rows[name].append((*error, time.process_time() - began))
    print("among furniture" if is_cluttered else "boards and hall")
    for name, row in rows.items():
        degrees, mm, seconds = np.array(row).T
        print(
            f"  {name:7} {np.mean((degrees < 0.05) & (mm < 3)):4.0%} within 0.05 deg and 3 mm, "
            f"{np.isnan(mm).mean():4.0%} refused; median and 90th percentile of the rest: "
            f"{np.nanpercentile(degrees, [50, 90]).round(3)} deg, "
            f"{np.nanpercentile(mm, [50, 90]).round(1)} mm; {np.median(seconds):.2f} s"
        )


def refine(scenes: int, random: np.random.Generator, is_plain: bool) -> None:
    rows = []
    for _ in range(scenes):
        views = field_views(random_scene(random, is_plain=is_plain).solids())
        result = refine_cameras(knocked_views(views, random))
        left_mm = disagreements_mm(views, result.cameras)
        rows.append((left_mm.mean(axis=-1).max(), left_mm.max(), bool(result.warnings)))
    *measures, warned = np.array(rows).T
    print(f"refine on six {'plain' if is_plain else 'articulated'} robots; {warned.sum():g} warned")
    for name, mm in zip(("mean over the field", "at the worst corner"), measures, strict=True):
        print(
            f"  the worst two cameras, {name}: median {np.median(mm):.1f} mm, "
            f"{np.mean(mm < 3):.0%} within 3 mm"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scenes", type=int, default=100)
    options = parse_with_seed(parser)
    generator = np.random.default_rng(options.seed)
    for choice in (False, True):
        planes(options.scenes, generator, is_cluttered=choice)
    for choice in (True, False):
        refine(options.scenes // 2, generator, is_plain=choice)
