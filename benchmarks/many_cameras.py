"""How the cost of one round of frames grows from 4 cameras to 40, in one process.

    python -m benchmarks.many_cameras

The cameras stand in a ring round the field, and send over loopback to one client. The times are
processor time, as ratios to the four cameras of the same run.
"""

import time
from contextlib import ExitStack

import numpy as np

from pointcloud_server import CloudClient, CloudSender, FieldFilter
from pointcloud_server.objects import Tracker
from pointcloud_server.udp import free_addresses
from vision_core import FIELD_BOUNDS
from vision_core.poses import look_at
from vision_sim import Kinect, kinect_v2, match_at

COUNTS, ROUNDS = (4, 8, 16, 40), 100


def measure(count: int) -> tuple[np.ndarray, int, int]:
    """Median ms of the servers, the client and the tracker; the points; the objects."""
    angles = 2 * np.pi * (np.arange(count) + 0.5) / count
    cameras = [
        kinect_v2(look_at((3.9 * np.cos(a), 2.8 * np.sin(a), 1.0), (0, 0, 0))) for a in angles
    ]
    frames = [
        Kinect(camera, seed=seed).render(match_at(5).solids())
        for seed, camera in enumerate(cameras)
    ]
    filters = [FieldFilter(camera, FIELD_BOUNDS) for camera in cameras]
    addresses, tracker, times = free_addresses(count), Tracker(), []
    with ExitStack() as opened:
        client = opened.enter_context(CloudClient(addresses, timeout_s=10))
        senders = [opened.enter_context(CloudSender(address)) for address in addresses]
        for _ in range(ROUNDS):
            marks = [time.process_time()]
            for sender, field_filter, frame in zip(senders, filters, frames, strict=True):
                sender.send(field_filter(*frame))
            marks.append(time.process_time())
            cloud = client.receive(timeout_s=1)
            marks.append(time.process_time())
            objects = tracker.update(cloud)
            times.append(np.diff([*marks, time.process_time()]))
    return 1000 * np.median(times, axis=0), len(cloud), len(objects)


if __name__ == "__main__":
    results = {count: measure(count) for count in COUNTS}
    print("cameras   points  objects     all servers          client         tracker")
    for count, (times_ms, points, objects) in results.items():
        ratios = times_ms / results[COUNTS[0]][0]
        costs = "".join(
            f"{ms:7.1f} ms {ratio:4.1f}x" for ms, ratio in zip(times_ms, ratios, strict=True)
        )
        print(f"{count:7}{points:9,}{objects:9}{costs}")
