"""Four server processes on recorded frames, with the client and the tracker in a fifth.

    python -m benchmarks.field_system [SECONDS] [--awake]

All are RT-Components on the embedded host. The recordings are of one simulated moment, with fresh
noise in each frame, as four recordings of a moving match would drift apart. They are short enough
to be decoded only once; a camera's driver gives raw frames too.

Latency runs from when a server takes a frame until its objects reach this process. Of the frames
that are new in a merged cloud, the earliest counts. The peer is Hirai and Masutani's own system,
which reached 6 to 9 frames/s.

On a virtual machine, mind the stolen time: a core that has gone idle may wait milliseconds for the
host to wake it, at every stage. `--awake` keeps the cores from going idle.
"""

import argparse
import os
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil

from pointcloud_server.udp import free_addresses
from rtc.client import Receiver
from tests.harness.recordings import write_image
from tests.harness.system import System
from vision_core import save_camera
from vision_core.arrays import Array, Floats
from vision_sim import Kinect, field_camera, match_at

RECORDED_FRAMES, WARM_UP_S = 30, 5
REQUIRED_RATE = 29.5
CLIENT, TRACKER = "PointCloudClient0", "ObjectTracker0"


def record(folder: Path, quadrant: int) -> Path:
    kinect = Kinect(field_camera(quadrant), seed=quadrant)
    save_camera(kinect.camera, folder / "camera.yaml")
    for frame in range(RECORDED_FRAMES):
        depth, color = kinect.render(match_at(5).solids())
        write_image(folder / f"{frame}.depth.png", depth)
        write_image(folder / f"{frame}.color.png", color)
    return folder


def start(system: System) -> list[psutil.Process]:
    *addresses, ssl_vision = free_addresses(5)
    processes = []
    for number, address in enumerate(addresses, start=1):
        name = f"server{number}"
        conf = {
            "manager.components.precreate": f"PointCloudServer?instance_name={name}",
            f"Vision.{name}.conf.default.source": f"rgbd:{record(system.folder / name, number)}",
            f"Vision.{name}.conf.default.address": address,
        }
        processes.append(system.start(conf, last=name))
    conf = {
        "manager.components.precreate": "PointCloudClient, ObjectTracker",
        "manager.components.preconnect": f"{CLIENT}.pc?port={TRACKER}.pc&subscription_type=new",
        "manager.components.preactivation": f"{TRACKER}, {CLIENT}",
        f"Vision.{CLIENT}.conf.default.addresses": ",".join(addresses),
        f"Vision.{TRACKER}.conf.default.address": ssl_vision,
    }
    processes.append(system.start(conf, last=TRACKER))
    system.activate(*(f"server{number}" for number in (1, 2, 3, 4)))
    return [psutil.Process(process.popen.pid) for process in processes]


def snapshot(
    system: System, processes: list[psutil.Process]
) -> tuple[float, Array, Floats, Floats]:
    with Receiver(system.path(CLIENT, "status")) as statuses:
        frames = np.array([status.counts["frames"] for status in statuses.read()])
    cpu_s = np.array([sum(process.cpu_times()[:2]) for process in processes])
    memory_mb = np.array([process.memory_info().rss / 1e6 for process in processes])
    return time.perf_counter(), frames, cpu_s, memory_mb


def main(system: System, seconds: float) -> int:
    processes = start(system)
    time.sleep(WARM_UP_S)
    started, frames_before, cpu_before, memory_before = snapshot(system, processes)
    latencies_ms, counts = [], []
    psutil.cpu_times_percent()
    with Receiver(system.path(TRACKER, "objects"), subscription="flush", backlog=100) as sightings:
        while time.perf_counter() - started < seconds:
            captured_time, objects = sightings.read()
            latencies_ms.append(1000 * (time.time() - captured_time))
            counts.append(len(objects))
    ended, frames, cpu_s, memory_mb = snapshot(system, processes)

    rates = (frames - frames_before) / (ended - started)
    np.set_printoptions(precision=2, suppress=True)
    print(
        f"frames/s over {ended - started:.0f} s: {rates}; {rates.min() / 9:.1f}x the paper's best"
    )
    print(
        f"object lists/s: {len(counts) / seconds:.1f}; "
        f"{np.mean(np.equal(counts, 7)):.2%} have all 7 and no more"
    )
    print(f"latency in ms at 50, 95 and 99 %: {np.percentile(latencies_ms, [50, 95, 99])}")
    print(f"cores (servers, then client and tracker): {(cpu_s - cpu_before) / (ended - started)}")
    print(f"MB: {memory_before} to {memory_mb}; {memory_mb.sum() / memory_before.sum():.3f}x")
    print(
        f"stolen by the host: {getattr(psutil.cpu_times_percent(), 'steal', 0):.1f} % of the time"
    )
    return int(rates.min() < REQUIRED_RATE)


def keep_awake(system: System, seconds: float) -> None:
    """Fill each core's idle time with a loop that yields to everything else. Linux only."""
    loop = f"import time\nend = time.time() + {seconds + 120}\nwhile time.time() < end: pass"
    for core in os.sched_getaffinity(0):
        pid = system.spawn(sys.executable, "-c", loop).popen.pid
        os.sched_setaffinity(pid, {core})
        os.sched_setscheduler(pid, os.SCHED_IDLE, os.sched_param(0))


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("seconds", type=float, nargs="?", default=600)
    parser.add_argument("--awake", action="store_true")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, System("embedded", Path(scratch)) as running:
        if arguments.awake:
            keep_awake(running, arguments.seconds)
        sys.exit(main(running, arguments.seconds))
