"""What bad receivers cost the simulated field system, in frames/s and in memory.

    python -m benchmarks.slow_receivers

A healthy receiver's rate is measured alone, then beside three that take a second a frame (`new`
and `flush`) or are frozen. Last, the frame rate is left uncapped, to show the simulator's headroom.
"""

import signal
import tempfile
import time
from pathlib import Path

import psutil

from tests.harness.system import CAPTURE, OPENRTM_PYTHON, SERVER, Sink, System

SHORT_S, LONG_S = 10, 60


def frames_per_s(sink: Sink, seconds: float) -> float:
    started = time.time()
    time.sleep(seconds)
    return sum(started < each["arrived"] <= started + seconds for each in sink.messages) / seconds


def measure(system: System) -> None:
    process = psutil.Process(system.start().popen.pid)
    system.connect_capture_to_server(subscription_type="new")
    healthy = system.sink(SERVER, "pc")
    system.activate(SERVER, CAPTURE)
    healthy.wait_for_count(30)
    alone = frames_per_s(healthy, SHORT_S)

    bad = [
        system.sink(CAPTURE, "images", "--delay", "1", subscription_type=kind)
        for kind in ("new", "flush", "flush")
    ]
    bad[-1].popen.send_signal(signal.SIGSTOP)
    time.sleep(SHORT_S)  # the queues fill
    before_mb = process.memory_info().rss / 1e6
    beside = frames_per_s(healthy, LONG_S)
    after_mb = process.memory_info().rss / 1e6
    age_ms = 1000 * max(each["arrived"] - each["tm"] for each in bad[0].messages)

    for sink in bad:
        sink.kill()
    system.deactivate(CAPTURE)
    system.configure(CAPTURE, frame_rate=0)
    system.activate(CAPTURE)
    uncapped = frames_per_s(healthy, SHORT_S)
    print(
        f"{system.host}: {alone:.1f} frames/s alone, {beside:.1f} beside bad receivers "
        f"({beside / alone:.2f}x); memory {before_mb:.0f} to {after_mb:.0f} MB in {LONG_S} s "
        f"({after_mb / before_mb:.2f}x); oldest frame on the slow `new` {age_ms:.0f} ms; "
        f"uncapped {uncapped:.0f} frames/s ({uncapped / alone:.1f}x)"
    )


if __name__ == "__main__":
    for host in ["embedded", "openrtm"] if OPENRTM_PYTHON else ["embedded"]:
        with tempfile.TemporaryDirectory() as scratch, System(host, Path(scratch)) as system:
            measure(system)
