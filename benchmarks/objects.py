"""How many objects are right in fresh random scenes, and the tracker's time beside a peer's.

    OMP_NUM_THREADS=1 python -m benchmarks.objects [--scenes 200] [--seed N]

The peer only clusters: a SciPy KD-tree's pairs within 20 mm, then their connected components.
The two take turns on each cloud, so that they meet the same load.
"""

import argparse
import sys
import time
from collections import Counter
from collections.abc import Callable

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from benchmarks.common import parse_with_seed
from pointcloud_server.objects import Tracker, find_objects
from tests.objects.judging import error_m, judge, pair_up, truth_of
from vision_core import Cloud
from vision_sim import SensorNoise, match_at
from vision_sim.scenes import NO_FLAWS, Rig, random_scene

REQUIRED_SHARE = 0.97
PEER_RADIUS_M = 0.02
TIMED_CLOUDS = 60
NOISY = {"flaws": NO_FLAWS, "noise": SensorNoise(base_m=0.0015, growth_per_m=0.00035, flying=0.5)}
CONTACT = {"touching_pairs": 2, "ball_touches": True}
# The options of the rig, and of the scenes.
KINDS = {
    "boxes, noisy sensor": (NOISY, {"is_plain": True}),
    "boxes in contact, noisy sensor": (NOISY, {"is_plain": True, **CONTACT}),
    "articulated, live": ({}, {}),
    "articulated in contact, live": ({}, CONTACT),
    "each its own size, one pair in contact, live": (
        {},
        {"other_sizes": True, "touching_pairs": 1, "lies_on": ("back", "side")},
    ),
}


def accuracy(name: str, scenes: int, random: np.random.Generator) -> bool:
    rig_options, scene_options = KINDS[name]
    rig = Rig(int(random.integers(2**32)), **rig_options)
    verdicts, errors_mm = Counter(), {"robot": [], "ball": []}
    for _ in range(scenes):
        scene = random_scene(random, **scene_options)
        found, truth = find_objects(rig.cloud(scene)), truth_of(scene)
        verdicts += judge(found, truth)
        for thing, true in zip(pair_up(found, truth), truth, strict=True):
            if thing is not None:
                errors_mm[true.kind].append(1000 * error_m(thing, true))
    invented = verdicts.pop("invented", 0)
    total = verdicts.total()
    share = verdicts.pop("right", 0) / total
    robot_mm, ball_mm = (np.percentile(errors, 95) for errors in errors_mm.values())
    print(f"{name}: {share:.1%} of {total} right, {invented} invented")
    print(f"  95th percentile: robots {robot_mm:.1f} mm, ball {ball_mm:.1f} mm; {dict(verdicts)}")
    return share >= REQUIRED_SHARE and not invented


def cluster_with_kd_tree(cloud: Cloud) -> None:
    pairs = KDTree(cloud.points).query_pairs(PEER_RADIUS_M, output_type="ndarray")
    graph = coo_array((np.ones(len(pairs), bool), tuple(pairs.T)), shape=(len(cloud),) * 2)
    connected_components(graph, directed=False)


def milliseconds(work: Callable[[Cloud], object], cloud: Cloud) -> float:
    """The least of three runs, which leaves out other processes and the peer's cache misses."""
    runs = []
    for _ in range(3):
        start = time.perf_counter()
        work(cloud)
        runs.append(1000 * (time.perf_counter() - start))
    return min(runs)


def speed(name: str, clouds: list, *, with_peer: bool = True) -> None:
    tracker, ours, peer = Tracker(), [], []
    for cloud in clouds:
        ours.append(milliseconds(tracker.update, cloud))
        if with_peer:
            peer.append(milliseconds(cluster_with_kd_tree, cloud))
    text = f"{name}, {np.median([len(cloud) for cloud in clouds]):,.0f} points: "
    text += "{:.1f} ms, 95th percentile {:.1f} ms".format(*np.percentile(ours, [50, 95]))
    if with_peer:
        ratio = np.median(np.divide(peer, ours))
        text += f"; peer {np.median(peer):.1f} ms, {ratio:.1f} times as long"
    print(text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--scenes", type=int, default=200, help="of each kind; 0 for times alone")
    options = parse_with_seed(parser)
    random = np.random.default_rng(options.seed)
    passed = [accuracy(name, options.scenes, random) for name in KINDS if options.scenes > 0]

    rig, times = Rig(options.seed), np.arange(TIMED_CLOUDS) / 4
    speed("a match", [rig.cloud_at(match_at, time_s) for time_s in times])
    speed("two pairs in contact", [rig.cloud(random_scene(random, **CONTACT)) for _ in times])
    rig = Rig(options.seed, bounds=None)
    speed("unfiltered", [rig.cloud_at(match_at, time_s) for time_s in times[:8]], with_peer=False)
    if not all(passed):
        sys.exit(f"a kind of scene has under {REQUIRED_SHARE:.0%} right, or an invented object")


if __name__ == "__main__":
    main()
