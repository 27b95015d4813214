"""`match` beside Open3D's global registration, on the milk carton and on its neighbours.

    pip install open3d && python -m benchmarks.recognition_match [TRIALS]

Each model is thinned to 3,000 points, given 1 mm of noise and moved at random. Both sides start
from the bare points, and are timed in CPU seconds. Open3D runs its tutorial's pipeline (FPFH,
RANSAC, point-to-plane ICP) on 10 mm voxels, and its answer counts as found above half overlap.
"""

import sys
import time
from functools import partial
from typing import Any

import numpy as np
import open3d as o3d

from benchmarks.common import DATA
from object_recognition.shapes import ShapeModel, match_shape
from vision_core import load_cloud
from vision_core.arrays import Floats
from vision_sim.tabletop.trials import disturbed, pose_error

TABLE_PLANE = np.array([0.005, -0.821, -0.571, 0.465])
BOTTLES_X_M = {"bleach bottle": (0.1, 0.26), "detergent bottle": (-0.3, -0.16)}
VOXEL_M = 0.01
registration = o3d.pipelines.registration


def ours(model: Floats, scene: Floats) -> Floats | None:
    match = match_shape(ShapeModel(model), scene)
    return match and match.scene_from_model


def open3d(voxel_m: float, model: Floats, scene: Floats) -> Floats | None:
    def described(points: Floats) -> tuple[Any, Any, Any]:
        cloud = o3d.geometry.PointCloud(o3d.utility.Vector3dVector(points))
        thinned = cloud.voxel_down_sample(voxel_m)
        thinned.estimate_normals(o3d.geometry.KDTreeSearchParamHybrid(2 * voxel_m, 30))
        search = o3d.geometry.KDTreeSearchParamHybrid(5 * voxel_m, 100)
        return cloud, thinned, search

    (source, small_source, search), (target, small_target, _) = described(model), described(scene)
    # FPFH needs the normals' signs to agree: outwards on the model, to the camera in the scene.
    small_source.orient_normals_towards_camera_location(model.mean(axis=0))
    small_source.normals = o3d.utility.Vector3dVector(-np.asarray(small_source.normals))
    small_target.orient_normals_towards_camera_location()
    features = [
        registration.compute_fpfh_feature(each, search) for each in (small_source, small_target)
    ]
    rough = registration.registration_ransac_based_on_feature_matching(
        small_source, small_target, *features, True, 1.5 * voxel_m,
        registration.TransformationEstimationPointToPoint(), 3,
        [
            registration.CorrespondenceCheckerBasedOnEdgeLength(0.9),
            registration.CorrespondenceCheckerBasedOnDistance(1.5 * voxel_m),
        ],
        registration.RANSACConvergenceCriteria(100_000, 0.999),
    )  # fmt: skip
    # Normals at full density are needed only round the answer.
    near = o3d.geometry.PointCloud(source).transform(rough.transformation)
    box = near.get_axis_aligned_bounding_box()
    target = target.crop(box.scale(1.3, box.get_center()))
    if not target.has_points():
        return None
    target.estimate_normals(o3d.geometry.KDTreeSearchParamHybrid(2 * voxel_m, 30))
    fine = registration.registration_icp(
        source, target, voxel_m, rough.transformation,
        registration.TransformationEstimationPointToPlane(),
    )  # fmt: skip
    return fine.transformation if fine.fitness > 0.5 else None


def compare(
    name: str, points: Floats, scene: Floats, trials: int, *, is_present: bool = True
) -> None:
    print(f"{name}, {trials} trials")
    for contender, find in {"match": ours, "Open3D": partial(open3d, VOXEL_M)}.items():
        random, errors, seconds = np.random.default_rng(0), [], []
        o3d.utility.random.seed(0)
        for _ in range(trials):
            model, truth = disturbed(points, random)
            started = time.process_time()
            if (pose := find(model, scene)) is not None:
                errors.append(pose_error(pose, truth, model.mean(axis=0)))
            seconds.append(time.process_time() - started)
        text = f"{len(errors)} found"
        if is_present and errors:
            degrees, metres = np.median(errors, axis=0)
            text += (
                f", {(np.array(errors) < (1, 0.002)).all(axis=1).sum()} within 1 degree and 2 mm"
            )
            text += f", median {degrees:.2f} degrees and {1000 * metres:.2f} mm"
        print(f"  {contender:14} {np.median(seconds):5.2f} CPU s  {text}", flush=True)


def main(trials: int = 20) -> None:
    o3d.utility.set_verbosity_level(o3d.utility.VerbosityLevel.Error)
    carton, table, office = (
        load_cloud(DATA / file).points.astype(float)
        for file in (
            "clouds/milk_color.pcd",
            "no-corner/milk_cartoon_all_small_clorox.pcd",
            "clouds/office1.pcd",
        )
    )
    compare("carton on its table", carton, table, trials)
    standing = table[(table @ TABLE_PLANE[:3] + TABLE_PLANE[3] > 0.012) & (table[:, 2] < 1)]
    for name, (low, high) in BOTTLES_X_M.items():
        bottle = standing[(standing[:, 0] > low) & (standing[:, 0] < high)]
        compare(name, bottle, table, max(trials // 4, 1))
    compare("carton, absent from the office", carton, office, max(trials // 4, 1), is_present=False)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
