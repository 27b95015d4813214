"""Two 1080p RGB images a message: CameraCapture on each host, against a stock component.

    RTVISION_OPENRTM_PYTHON=... python -m benchmarks.send_images

Each sender runs flat out in its own rtcd, and pushes over loopback (`flush`) to this process, which
counts whole messages. The senders take turns, so that they meet the same load.
"""

import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np

from rtc.idl import RTC, OpenRTM, OpenRTM__POA
from rtc.orb import running_orb
from tests.harness.recordings import write_image
from tests.harness.system import CAPTURE, OPENRTM_PYTHON, System

ROUNDS, SECONDS, WARM_UP_S = 5, 3.0, 1.0
PIXEL_BYTES = 2 * 1920 * 1080 * 3
REQUIRED_RATIO = 2.0
STOCK = "stock OpenRTM component"


class Counter(OpenRTM__POA.InPortCdr):
    count = 0

    def put(self, cdr):
        self.count += len(cdr) > PIXEL_BYTES
        return OpenRTM.PORT_OK


def messages_per_s(host: str, name: str, conf: dict, folder: Path) -> float:
    with System(host, folder) as system:
        system.start({**conf, "exec_cxt.periodic.rate": 1000}, last=name)
        counter = Counter()
        ior = running_orb().object_to_string(counter._this())
        result, _ = system.try_connect(
            system.port(name, "images"), corba_cdr__inport_ior=ior, subscription_type="flush"
        )
        assert result == RTC.RTC_OK
        system.activate(name)
        time.sleep(WARM_UP_S)
        count, started = counter.count, time.perf_counter()
        time.sleep(SECONDS)
        return (counter.count - count) / (time.perf_counter() - started)


def main(folder: Path) -> int:
    pixels = np.random.default_rng(0).integers(0, 256, (2, 1080, 1920, 3), np.uint8)
    files = [write_image(folder / f"{number}.bmp", image) for number, image in enumerate(pixels)]
    ours = {
        "manager.components.precreate": "CameraCapture",
        "Vision.CameraCapture0.conf.default.sources": ",".join(map(str, files)),
        "Vision.CameraCapture0.conf.default.frame_rate": 0,
    }
    stock = {
        "manager.modules.load_path": Path(__file__).resolve().parent,
        "manager.modules.preload": "StockCamera.py",
        "manager.components.precreate": "StockCamera",
    }
    senders = {
        STOCK: ("openrtm", "StockCamera0", stock),
        "CameraCapture on OpenRTM": ("openrtm", CAPTURE, ours),
        "CameraCapture, embedded": ("embedded", CAPTURE, ours),
    }
    rounds = [
        {label: messages_per_s(*how, folder) for label, how in senders.items()}
        for _ in range(ROUNDS)
    ]
    ratios = {label: [each[label] / each[STOCK] for each in rounds] for label in senders}
    for label, spread in ratios.items():
        print(
            f"{label:26} {median(each[label] for each in rounds):6.1f} messages/s  "
            f"{median(spread):.1f}x ({min(spread):.1f} to {max(spread):.1f})"
        )
    return int(any(median(ratios[label]) < REQUIRED_RATIO for label in senders if label != STOCK))


if __name__ == "__main__":
    if not OPENRTM_PYTHON:
        sys.exit(
            "the peer needs OpenRTM: set RTVISION_OPENRTM_PYTHON to an interpreter that has it"
        )
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(scratch)))
