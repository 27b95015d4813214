"""`calibrate points` and `calibrate board` beside Tsai's method alone and OpenCV.

    OMP_NUM_THREADS=1 python -m benchmarks.points [--tables 100] [--seed N] [--data ../shared/data]

OpenCV needs a start for points that are not coplanar, and gets Tsai's; it fits k1 and k2. On
boards it runs cornerSubPix with a half-window of 5, and fits five lens terms.
"""

import argparse
import time
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np

from benchmarks.common import DATA, parse_with_seed
from calibration.board import Board, calibrate_board, calibrate_pair, find_board
from calibration.points import PointCalibration, calibrate_points
from calibration.points.fitting import to_camera, to_vector
from tests.points.support import SIZE, random_camera
from vision_core import Camera, load_image
from vision_core.arrays import Floats
from vision_sim.boards import scatter_points

# The file, the image's size, the columns, and the sign that makes X right-handed.
TABLES = {
    "Heikkila's cube": ("calib3d-heikkila-cube/data3d.txt", (768, 576), [0, 1, 2, 3, 4], 1),
    "Bailey's, left": ("calib3d-stereo-cube-b/points.csv", (3000, 3000), [0, 1, 2, 3, 4], -1),
    "Bailey's, right": ("calib3d-stereo-cube-b/points.csv", (3000, 3000), [0, 1, 2, 5, 6], -1),
    "Willson's": ("calib3d-willson-synthetic/ncc_cd.dat", (576, 384), [0, 1, 2, 3, 4], 1),
}
K1_K2 = cv2.CALIB_USE_INTRINSIC_GUESS | cv2.CALIB_ZERO_TANGENT_DIST | cv2.CALIB_FIX_K3
THOROUGH = (cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 500, 1e-12)
CHI_SQUARE_95 = 3.84


def three_ways(
    world: Floats, pixels: Floats, size: tuple[int, int]
) -> tuple[PointCalibration, dict[str, Camera]]:
    """The default's result, and the cameras of the default, of Tsai alone and of OpenCV."""
    ours = calibrate_points(world, pixels, size)
    tsai = calibrate_points(world, pixels, size, method="tsai").camera
    center = world.mean(axis=0)
    lists = [(world - center).astype(np.float32)], [pixels.astype(np.float32)]
    _, matrix, lens, turns, shifts = cv2.calibrateCamera(
        *lists, size, tsai.camera_matrix.copy(), None, flags=K1_K2, criteria=THOROUGH
    )
    rotation = cv2.Rodrigues(turns[0])[0]
    peer = to_camera(
        to_vector(rotation, shifts[0].ravel() - rotation @ center, matrix, lens.ravel())
    )
    return ours, {"default": ours.camera, "Tsai alone": tsai, "OpenCV": replace(peer, size=size)}


def public_tables(data: Path) -> None:
    print("RMS over all points, px")
    for name, (file, size, columns, sign) in TABLES.items():
        rows = np.loadtxt(data / file, delimiter="," if file.endswith("csv") else None)[:, columns]
        world, pixels = rows[:, :3] * (sign, 1, 1), rows[:, 3:]
        ours, cameras = three_ways(world, pixels, size)
        figures = (
            f"{method} {np.sqrt(2 * np.mean((camera.project(world) - pixels) ** 2)):.4f}"
            for method, camera in cameras.items()
        )
        print(f"  {name:16}", *figures, f"({ours.lens})", sep="  ")


def fresh_tables(count: int, random: np.random.Generator) -> None:
    print("Median over tables of the mean distance from unseen points to their rays, mm")
    for false in (0, 5):
        misses, covered, mistakes = defaultdict(list), [], 0
        for _ in range(count):
            truth = random_camera(random, lens=(random.uniform(-0.3, -0.1), 0.05, 0, 0, 0))
            world, pixels = scatter_points(truth, 50, random, noise_px=0.5)
            pixels[:false] = random.uniform((0, 0), SIZE, (false, 2))
            ours, cameras = three_ways(world, pixels, SIZE)
            unseen, exact = scatter_points(truth, 200, random, noise_px=0)
            for method, camera in cameras.items():
                rays = camera.unproject(exact) @ camera.pose[:3, :3].T
                rays /= np.linalg.norm(rays, axis=1, keepdims=True)
                apart = np.linalg.norm(np.cross(unseen - camera.pose[:3, 3], rays), axis=1)
                has_rays = np.isfinite(apart).any()  # a wild lens has none
                misses[method].append(1000 * np.nanmean(apart) if has_rays else np.inf)
            ratios = (ours.camera.pose - truth.pose)[:3, 3] / ours.uncertainty.position
            covered.append(ratios**2 < CHI_SQUARE_95)
            mistakes += np.sum(ours.inliers != (np.arange(50) >= false))
        figures = (f"{method} {np.median(each):.2f}" for method, each in misses.items())
        print(f"  {false} of 50 false", *figures, sep="  ")
        print(f"    95 % intervals hold {np.mean(covered):.0%}; points misjudged: {mistakes}")


def photographs(folder: Path) -> None:
    board, size = Board(9, 6, 0.025), (640, 480)
    sides = [
        [load_image(file) for file in sorted(folder.glob(f"{side}*.jpg"))]
        for side in ("left", "right")
    ]
    began = time.process_time()
    views = [[find_board(image, board) for image in side] for side in sides]
    pair = calibrate_pair(*views)
    ours_s = time.process_time() - began
    ours = [calibrate_board(side).rms_px for side in views]

    began = time.process_time()
    corners = [
        [
            cv2.cornerSubPix(
                image, cv2.findChessboardCorners(image, (9, 6))[1], (5, 5), (-1, -1), (3, 40, 1e-3)
            )
            for image in side
        ]
        for side in sides
    ]
    points = [board.corners.astype(np.float32)] * len(corners[0])
    left, right = (cv2.calibrateCamera(points, side, size, None, None) for side in corners)
    both = cv2.stereoCalibrate(
        points, *corners, *left[1:3], *right[1:3], size, flags=cv2.CALIB_USE_INTRINSIC_GUESS
    )
    ratio = ours_s / (time.process_time() - began)
    line = "  {:8} left {:.3f}  right {:.3f}  pair {:.3f} px, baseline {:.2f} mm"
    print(f"OpenCV's chessboard photographs, in {ratio:.1f} times OpenCV's time")
    print(line.format("default", *ours, pair.rms_px, 1000 * pair.baseline_m))
    print(line.format("OpenCV", left[0], right[0], both[0], 1000 * np.linalg.norm(both[6])))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", type=int, default=100)
    parser.add_argument("--data", type=Path, default=DATA)
    options = parse_with_seed(parser)
    fresh_tables(options.tables, np.random.default_rng(options.seed))
    if options.data.is_dir():
        public_tables(options.data)
        photographs(options.data / "chessboard-opencv")
    else:
        print(f"{options.data} is not there, so the public sets are left out")


if __name__ == "__main__":
    main()
