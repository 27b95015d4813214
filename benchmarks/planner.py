"""How many fresh random scenes the planner solves, beside the algorithm of Kii, Hosoda and Asada.

    OMP_NUM_THREADS=1 python -m benchmarks.planner [--scenes 100] [--seed N]

Paths are triangulated with the true cameras and held against the true boxes. The paper's is judged
as its algorithm gives it, before the check by which `plan` refuses an unsafe one.
"""

import argparse
import sys
import time
from contextlib import suppress
from dataclasses import replace

import numpy as np

from benchmarks.common import parse_with_seed
from vision_core import InputError
from vision_sim.obstacles import ObstacleWorld, random_world
from visual_servo.planning import Scene, plan
from visual_servo.planning.kii import kii_points
from visual_servo.planning.reconstruction import reconstruct
from visual_servo.planning.workspace import is_in_view

REQUIRED_SHARE, LONGEST_MEDIAN = 0.98, 1.6
WRONG_MARK_PX = 30
# The noise in pixels, and the options of the worlds. The first two must meet the figures above.
KINDS = {
    "a box": (0.3, {}),
    "a box that hides an end": (0.3, {"hidden_end": True}),
    "a box, baseline also straight ahead": (0.3, {"most_forward": 1.0}),
    "a box, clicked to 1 px": (1.0, {}),
    "a box with two faces seen": (0.3, {"faces": (2,)}),
    "a plate": (0.3, {"faces": (1,)}),
    "two boxes and a plate": (0.3, {"faces": (3, 3, 1)}),
}


def is_solved_by_paper(world: ObstacleWorld, scene: Scene) -> bool:
    with suppress(InputError):
        points = kii_points(scene, reconstruct(scene, noise_px=1.0).frame.right_camera)
        return is_in_view(points, scene.image_size).all() and not world.judge(points).collides
    return False


def measure(name: str, scenes: int, random: np.random.Generator) -> tuple[bool, int]:
    """Prints a row. Returns whether it meets the figures, and how many paths collide."""
    noise_px, options = KINDS[name]
    verdicts, seconds, by_paper = [], [], 0
    for _ in range(scenes):
        world = random_world(random, **options)
        scene = world.mark(random, noise_px)
        by_paper += is_solved_by_paper(world, scene)
        began = time.process_time()
        with suppress(InputError):
            path = plan(scene)
            seconds.append(time.process_time() - began)
            verdicts.append(world.judge(path.points))
    collisions = sum(verdict.collides for verdict in verdicts)
    solved = len(verdicts) - collisions
    length = np.median([verdict.length_ratio for verdict in verdicts])
    clearance_mm = 1000 * min(verdict.clearance_m for verdict in verdicts)
    mismatch_px = np.percentile([verdict.mismatch_px for verdict in verdicts], 95)
    print(
        f"| {name} | {solved} | {scenes - len(verdicts)} | {collisions} | {length:.2f} "
        f"| {clearance_mm:.0f} mm | {mismatch_px:.1f} px | {np.median(seconds):.2f} s "
        f"| {by_paper} |",
        flush=True,
    )
    return solved >= REQUIRED_SHARE * scenes and length <= LONGEST_MEDIAN, collisions


def measure_wrong_marks(scenes: int, random: np.random.Generator) -> None:
    verdicts = []
    for _ in range(scenes):
        world = random_world(random)
        scene = world.mark(random)
        name, bearing = random.choice(list(scene.vertices)), random.uniform(0, 2 * np.pi)
        shift = WRONG_MARK_PX * np.array([0, 0, np.cos(bearing), np.sin(bearing)])
        with suppress(InputError):
            vertices = {**scene.vertices, name: scene.vertices[name] + shift}
            verdicts.append(world.judge(plan(replace(scene, vertices=vertices)).points))
    print(
        f"one corner {WRONG_MARK_PX} px off in one image: {scenes - len(verdicts)} refused, "
        f"{sum(verdict.collides for verdict in verdicts)} collide"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--scenes", type=int, default=100, help="of each kind")
    options = parse_with_seed(parser)
    print(f"{options.scenes} scenes of each kind")
    print(
        "| scene | solved | refused | collide | median length | least clearance "
        "| mismatch, 95 % | CPU time | solved by kii |"
    )
    random = np.random.default_rng(options.seed)
    meets, collisions = zip(*(measure(name, options.scenes, random) for name in KINDS), strict=True)
    measure_wrong_marks(options.scenes, random)
    if not all(meets[:2]) or any(collisions):
        sys.exit("too few boxes are solved, their paths are too long, or a path collides")


if __name__ == "__main__":
    main()
