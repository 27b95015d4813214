"""Frames a second, latency and memory of CameraCapture on each host, against a stock component.

    RTVISION_OPENRTM_PYTHON=... python -m benchmarks.send_images [LOAD]...

Each sender has its own rtcd, and pushes RGB images over loopback (`flush`) to this process. The
senders take turns, so that they meet the same load. Frames a second are counted flat out. Latency
is from `captured_time` to the arrival of the whole message, at LATENCY_HZ. Memory is the rtcd's
resident size while it sends flat out.
"""

import struct
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import numpy as np
import psutil

from rtc.idl import RTC, OpenRTM, OpenRTM__POA
from rtc.orb import running_orb
from tests.harness.recordings import write_image
from tests.harness.system import CAPTURE, OPENRTM_PYTHON, System, wait_until

LOADS = {"VGA": (1, 480, 640), "1080p": (1, 1080, 1920), "4x1080p": (4, 1080, 1920)}
ROUNDS, SECONDS = 5, 0.7
FLAT_OUT_HZ, LATENCY_HZ = 100_000, 10
REQUIRED_RATIO = 2.0
STOCK = "stock OpenRTM component"


class Round(NamedTuple):
    frames_per_s: float
    latency_ms: float
    resident_mb: float
    cpu_ms: float


class Sender(OpenRTM__POA.InPortCdr):
    """A running rtcd, and the in port that it sends to."""

    def __init__(self, system: System, name: str, conf: dict, pixel_bytes: int) -> None:
        self._system, self._name, self._pixel_bytes = system, name, pixel_bytes
        self._process = psutil.Process(system.start(conf, last=name).popen.pid)
        self._arrivals: list[tuple[float, float]] = []
        ior = running_orb().object_to_string(self._this())
        result, _ = system.try_connect(
            system.port(name, "images"), corba_cdr__inport_ior=ior, subscription_type="flush"
        )
        assert result == RTC.RTC_OK

    def put(self, cdr: bytes) -> Any:
        assert len(cdr) > self._pixel_bytes
        seconds, nanoseconds = struct.unpack_from("<II", cdr, 12)  # the first captured_time
        self._arrivals.append((now := time.time(), now - seconds - nanoseconds / 1e9))
        return OpenRTM.PORT_OK

    def measure(self) -> Round:
        context = self._system.context(self._name)
        context.set_rate(FLAT_OUT_HZ)
        self._system.activate(self._name)
        self._collect(0)
        cpu_s = sum(self._process.cpu_times()[:2])
        times = [when for when, _ in self._collect(SECONDS)]
        cpu_s = sum(self._process.cpu_times()[:2]) - cpu_s
        resident = self._process.memory_info().rss
        context.set_rate(LATENCY_HZ)
        latencies = [latency for _, latency in self._collect(SECONDS)[-4:]]
        self._system.deactivate(self._name)
        rate = (len(times) - 1) / (times[-1] - times[0])
        return Round(rate, 1000 * median(latencies), resident / 1e6, 1000 * cpu_s / len(times))

    def _collect(self, seconds: float) -> list[tuple[float, float]]:
        self._arrivals = []
        time.sleep(seconds)
        wait_until(lambda: len(self._arrivals) >= 6)
        return list(self._arrivals)


def compare(shape: tuple[int, int, int], folder: Path) -> float:
    """Prints a row for each sender, and returns the lesser of our two ratios."""
    pixels = np.random.default_rng(0).integers(0, 256, (*shape, 3), np.uint8)
    files = [write_image(folder / f"{number}.bmp", image) for number, image in enumerate(pixels)]
    ours = {
        "manager.modules.preload": "CameraCapture.py",
        "manager.components.precreate": "CameraCapture",
        "Vision.CameraCapture0.conf.default.sources": ",".join(map(str, files)),
        "Vision.CameraCapture0.conf.default.frame_rate": 0,
    }
    stock = {
        "manager.modules.load_path": Path(__file__).resolve().parent,
        "manager.modules.preload": "StockCamera.py",
        "manager.components.precreate": f"StockCamera?shape={'x'.join(map(str, shape))}",
    }
    plans = {
        STOCK: ("openrtm", "StockCamera0", stock),
        "CameraCapture on OpenRTM": ("openrtm", CAPTURE, ours),
        "CameraCapture, embedded": ("embedded", CAPTURE, ours),
    }
    with ExitStack() as running:
        senders = {}
        for label, (host, name, conf) in plans.items():
            system = running.enter_context(System(host, Path(tempfile.mkdtemp(dir=folder))))
            senders[label] = Sender(system, name, conf, pixels.nbytes)
        rounds = [{label: each.measure() for label, each in senders.items()} for _ in range(ROUNDS)]
    ratios = {}
    for label in senders:
        spread = [each[label].frames_per_s / each[STOCK].frames_per_s for each in rounds]
        ratios[label] = median(spread)
        middle = Round(*np.median([each[label] for each in rounds], axis=0))
        print(
            f"  {label:25}{middle.frames_per_s:6.0f} frames/s "
            f"{ratios[label]:4.1f}x ({min(spread):.1f} to {max(spread):.1f}) "
            f"{middle.latency_ms:6.1f} ms latency {middle.cpu_ms:6.2f} ms CPU a frame "
            f"{middle.resident_mb:4.0f} MB",
            flush=True,
        )
    return min(ratio for label, ratio in ratios.items() if label != STOCK)


if __name__ == "__main__":
    if not OPENRTM_PYTHON:
        sys.exit(
            "the peer needs OpenRTM: set RTVISION_OPENRTM_PYTHON to an interpreter that has it"
        )
    least = []
    for load in sys.argv[1:] or LOADS:
        print(load)
        with tempfile.TemporaryDirectory() as scratch:
            least.append(compare(LOADS[load], Path(scratch)))
    sys.exit(int(min(least) < REQUIRED_RATIO))
