"""The survey's accuracy, the honesty of its uncertainties, and how its cost grows.

OMP_NUM_THREADS=1 python -m benchmarks.survey [accuracy] [scale] [moves] [procedure] [--surveys 120]
"""

import argparse
import resource
import tempfile
import time
from collections.abc import Iterable, Mapping
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from calibration.survey.comparison import compare
from calibration.survey.methods import calibrate_survey
from calibration.survey.procedure import Procedure
from calibration.survey.result import SurveyResult
from vision_core import Camera
from vision_core.poses import make_pose
from vision_sim.town import Recipe, SimRig, camera_error_m, hall, simulate_survey

FIRST_SEED = 1000  # none of the tests'
Claims = list[tuple[float, float, float]]


def judged(result: SurveyResult, truth: Mapping[str, Camera]) -> Claims:
    """For each camera: its error, its expected error and its 95 % bound, in millimetres."""
    rows = []
    for name, each in result.cameras.items():
        stated = each.uncertainty
        claims = (stated.expected_mm, stated.bound_mm) if stated else (np.nan, np.nan)
        rows.append((1000 * camera_error_m(each.camera, truth[name]), *claims))
    return rows


def show(label: str, values: Iterable[float], form: str = "8.1f") -> None:
    print(f"  {label:<38}" + "".join(format(value, form) for value in values))


def show_claims(rows: list[Claims]) -> None:
    errors, expected, bounds = np.moveaxis(rows, -1, 0)
    show("mean error, mm", errors.mean(axis=0))
    show("mean error as stated, mm", expected.mean(axis=0))
    show("within the stated 95 % bound", (errors < bounds).mean(axis=0), "8.0%")


def accuracy(surveys: int) -> None:
    print(f"{surveys} surveys, half with five false detections: near, middle and far camera")
    joint, chained, found, lost = [], [], [], 0
    for number in range(surveys):
        sim = simulate_survey(FIRST_SEED + number, Recipe(false_detections=5 * (number % 2)))
        result = calibrate_survey(sim.survey)
        joint.append(judged(result, sim.cameras))
        chained.append(judged(calibrate_survey(sim.survey, "chained"), sim.cameras))
        rejected = {each.reading for each in result.rejected}
        found += [each in rejected for each in sim.false]
        lost += len(rejected.difference(sim.false))
    show_claims(joint)
    dozens = np.array(joint)[: surveys // 12 * 12, :, 0].reshape(-1, 12, 3).mean(axis=1)
    show(f"the worst of {len(dozens)} dozens, mm", dozens.max(axis=0, initial=0))
    show("chained: mean error, mm", np.mean(chained, axis=0)[:, 0])
    print(f"  rejected: {sum(found)} of {len(found)} false detections, and {lost} good readings")


def adjust_once(cameras: int) -> tuple[float, float, float]:
    sim = simulate_survey(FIRST_SEED, Recipe.corridors(cameras, false_detections=cameras))
    times = []
    for method in ("chained", "joint"):
        started = time.process_time()
        result = calibrate_survey(sim.survey, method)
        times.append(time.process_time() - started)
        assert len(result.cameras) == cameras
    return *times, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def scale(_: int) -> None:
    print("Corridors, out and back, each in a process of its own")
    print("  cameras   CPU s   s a camera   times the chain's   peak MB")
    for cameras in (25, 50, 100, 200, 400):
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            chained_s, joint_s, peak_mb = pool.submit(adjust_once, cameras).result()
        print(
            f"  {cameras:7}{joint_s:8.1f}{joint_s / cameras:13.3f}{joint_s / chained_s:20.1f}"
            f"{peak_mb:10.0f}"
        )


def moves(surveys: int) -> None:
    pairs = max(surveys // 6, 1)
    print(f"{pairs} pairs of surveys: how often the near, middle and far camera are named")
    rng, named = np.random.default_rng(0), {"still": [], "0.1": [], "0.3": []}
    for number in range(pairs):
        first = simulate_survey(FIRST_SEED + number)
        earlier, cameras = calibrate_survey(first.survey), first.cameras

        def moved(
            changes: dict[str, Camera],
            earlier: SurveyResult = earlier,
            cameras: dict[str, Camera] = cameras,
        ) -> list[str]:
            later = simulate_survey(int(rng.integers(2**31)), cameras=cameras | changes)
            return compare(calibrate_survey(later.survey), earlier).moved

        named["still"].append(np.isin(list(cameras), moved({})))
        for angle in ("0.1", "0.3"):
            named[angle].append([])
            for name, camera in cameras.items():
                way = rng.uniform(0, 2 * np.pi)
                turn = float(angle) * np.array([np.cos(way), np.sin(way), 0])
                turn = make_pose(Rotation.from_rotvec(turn, degrees=True).as_matrix(), (0, 0, 0))
                knocked = replace(camera, world_from_camera=camera.pose @ turn)
                named[angle][-1].append(moved({name: knocked}) == [name])
    show("none has moved", np.mean(named.pop("still"), axis=0), "8.0%")
    for angle, rows in named.items():
        show(f"it alone, when turned by {angle} degrees", np.mean(rows, axis=0), "8.0%")


def procedure(surveys: int) -> None:
    runs, rows, rms_px = max(surveys // 10, 1), [], []
    print(f"{runs} automatic surveys from rendered images: near, middle and far camera")
    for seed in range(FIRST_SEED, FIRST_SEED + runs):
        town = hall(seed)
        with tempfile.TemporaryDirectory() as folder:
            result = Procedure(town.site, SimRig(town, seed), Path(folder)).run()
        rows.append(judged(result, town.cameras))
        rms_px.append([each.rms_px for each in result.cameras.values()])
    show_claims(rows)
    show("RMS of the detections, px", np.mean(rms_px, axis=0), "8.3f")


def main() -> None:
    parts = {part.__name__: part for part in (accuracy, scale, moves, procedure)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(parts)}; by default all")
    parser.add_argument("--surveys", type=int, default=120)
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - parts.keys():
        parser.error(f"there is no part {unknown.pop()}")
    for name in arguments.parts or parts:
        parts[name](arguments.surveys)


if __name__ == "__main__":
    main()
