"""Four server processes on recorded frames, with the client and the tracker in a fifth.

    python -m benchmarks.field_system [SECONDS]

All are RT-Components on the embedded host. The recordings are of a simulated match, and short
enough to be decoded only once; a camera's driver gives raw frames too. Latency runs from when a
server takes a frame until its objects reach this process; of the frames that are new in a merged
cloud, the earliest counts.
The peer is Hirai and Masutani's own system, which reached 6 to 9 frames/s.

On a virtual machine, mind the stolen time: while the host runs others, every stage waits.
"""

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
from vision_sim import Kinect, field_camera, match_at

RECORDED_FRAMES, WARM_UP_S = 56, 5
REQUIRED_RATE = 29.5
CLIENT, TRACKER = "PointCloudClient0", "ObjectTracker0"


def record(folder: Path, quadrant: int) -> Path:
    kinect = Kinect(field_camera(quadrant), seed=quadrant)
    save_camera(kinect.camera, folder / "camera.yaml")
    for frame in range(RECORDED_FRAMES):
        # There and back, so that the loop has no jump.
        depth, color = kinect.render(match_at(min(frame, RECORDED_FRAMES - frame) / 30).solids())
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


def snapshot(system: System, processes: list[psutil.Process]):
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


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, System("embedded", Path(scratch)) as running:
        sys.exit(main(running, float(sys.argv[1]) if len(sys.argv) > 1 else 600))
