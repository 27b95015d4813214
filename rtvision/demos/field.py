"""The field demo. It starts the system from its system file with stock rtshell, and then receives
from it as a team's program would.
"""

import time
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from pointcloud_server import ServerStatus
from pointcloud_server.udp import free_addresses
from rtc.daemon import stop_signals
from rtc.nameserver import free_port
from rtc.wire import Sighting
from rtvision.demos.processes import Interrupted, Processes, console
from rtvision.layouts import field as layout
from vision_core import MiddlewareError, save_cloud
from vision_core.files import write_file
from vision_view.cloud_plot import plot_field_cloud

CAMERAS = 4
LATENCY_WINDOW = 10_000  # clouds
SETTLING_STATUSES = 120  # about half a minute of them

_SUMMARY = """\
{frames_per_s:.1f} frames/s from the slowest of {count} servers, over {seconds:.1f} s
{points:,} points and {objects} objects a cloud
{latency_ms:.0f} ms from capture to objects, and {latency_p95_ms:.0f} ms at the 95th percentile
cloud:   {cloud}
picture: {picture}"""


def run(folder: Path, seconds: float, host: str, page_port: int) -> tuple[dict[str, Any], str]:
    system_file = folder / "demo-field.xml"
    # As at a real field, each camera has a process. Free ports leave a lab's own system alone.
    groups = [
        [f"{kind}?instance_name={kind}{number}" for kind in ("CameraCapture", "PointCloudServer")]
        for number in range(CAMERAS)
    ]
    groups += [["PointCloudClient", "ObjectTracker"], ["Viewer"]]
    page_port = page_port or free_port()

    with (
        stop_signals() as stop,
        console.status("starting the components") as status,
        Processes("field", folder, groups, host, stop) as system,
    ):
        *addresses, ssl_vision = free_addresses(CAMERAS + 1)
        write_file(
            system_file,
            layout.system_file(str(system.nameserver), addresses, ssl_vision, page_port).encode(),
        )
        system.rtshell("rtresurrect", system_file)
        system.rtshell("rtstart", system_file)
        with (
            system.receiver("PointCloudClient0.rtc:status") as health,
            system.receiver("ObjectTracker0.rtc:objects", backlog=64) as sightings,
        ):
            statuses = (system.next_from(health) for _ in range(SETTLING_STATUSES))
            if not any(all(each.is_live for each in latest) for latest in statuses):
                raise MiddlewareError(f"a server stays silent; see {folder / 'rtcd.log'}")
            with system.receiver("PointCloudClient0.rtc:pc") as clouds:
                cloud = system.next_from(clouds)
            with system.receiver("CameraCapture0.rtc:images") as frames:
                frame = system.next_from(frames)
            system.announce("field", page_port)

            meter = _Meter()
            with suppress(Interrupted):
                while meter.seconds < seconds:
                    meter.add_sighting(system.next_from(sightings))
                    if (latest := health.read(timeout_s=0)) is not None:
                        meter.add_statuses(latest)
                        rates = ", ".join(f"{each.rate_hz:.1f}" for each in latest)
                        status.update(f"{rates} frames/s. Ctrl-C ends the demo.")
    if not meter.seconds:
        raise Interrupted

    cloud_file, picture_file = folder / "cloud.pcd", folder / "cloud.png"
    save_cloud(cloud, cloud_file)
    plot_field_cloud(cloud, frame, picture_file)
    result = {**meter.summary(), "cloud": str(cloud_file), "picture": str(picture_file)}
    return result, _SUMMARY.format(count=CAMERAS, **result)


class _Meter:
    """Counts the frames that reach the client, and times objects from capture to here."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self._made = time.time()
        self._first: tuple[float, Sequence[ServerStatus]] | None = None
        self._last: Sequence[ServerStatus] = ()
        self._latencies_s: deque[float] = deque(maxlen=LATENCY_WINDOW)
        self._object_counts: deque[int] = deque(maxlen=LATENCY_WINDOW)

    def add_sighting(self, sighting: Sighting) -> None:
        if sighting.captured_time >= self._made:  # and not one that has been waiting
            self._latencies_s.append(time.time() - sighting.captured_time)
            self._object_counts.append(len(sighting.objects))

    def add_statuses(self, statuses: Sequence[ServerStatus]) -> None:
        if self._first is not None:
            self.seconds, self._last = time.perf_counter() - self._first[0], statuses
        elif self._latencies_s:  # by then, a status that had been waiting has gone by too
            self._first = time.perf_counter(), statuses

    def summary(self) -> dict[str, Any]:
        assert self._first is not None  # as `seconds` is not 0
        pairs = zip(self._first[1], self._last, strict=True)
        frames = [last.counts["frames"] - first.counts["frames"] for first, last in pairs]
        median_ms, p95_ms = (1000 * np.percentile(self._latencies_s, [50, 95])).tolist()
        return {
            "frames_per_s": min(frames) / self.seconds,
            "frames": min(frames),
            "seconds": self.seconds,
            "servers": [count / self.seconds for count in frames],
            "points": sum(status.points for status in self._last),
            "objects": int(np.median(self._object_counts)),
            "latency_ms": median_ms,
            "latency_p95_ms": p95_ms,
        }
