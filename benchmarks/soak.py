"""Runs the field system for a long time, while its parts are killed and its connections broken.

    python -m benchmarks.soak [--minutes 20] [--connections 1000] [--frame-rate 30] [--host HOST]

One thread kills and restarts a server, a client or the name server. Another makes and breaks
connections meanwhile. It fails if a step hangs or does not recover, if our code logs a traceback,
or if the memory, threads or descriptors of a long-lived process grow. See docs/long-runs.md.
"""

import argparse
import faulthandler
import re
import sys
import tempfile
import threading
import time
import traceback
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from itertools import cycle, product
from pathlib import Path

import numpy as np
import psutil

from benchmarks.soak_field import PATIENCE_S, SERVERS, Field, eventually
from tests.harness.system import OPENRTM_PYTHON, System, has_ended

KILL_PERIOD_S = 20.0
HANG_S = 2 * PATIENCE_S
SAMPLE_PERIOD_S = 0.5
MEASURES = ("MB", "threads", "descriptors")
# What a process may gain. One thread or socket for each kill or connection is far more.
ALLOWED_GROWTH = np.array([4.0, 2, 3])

TAPS = [
    ("camera0", "images"),
    ("camera1", "images"),
    ("server0", "pc"),
    ("blue", "pc"),
    ("blue", "status"),
    ("blue_tracker", "objects"),
]
REWIRED = [
    ("camera0", "images", "server0"),
    ("blue", "pc", "blue_tracker"),
    ("blue", "pc", "viewer"),
    ("camera0", "images", "viewer"),
]

Steps = Iterable[tuple[str, Callable[[], None]]]


class Worker(threading.Thread):
    """Goes round the (name, action) `steps`, one each `period_s` if it can keep up, until `seconds`
    have passed and it has taken the `least` number.
    """

    def __init__(self, steps: Steps, period_s: float, seconds: float, least: int) -> None:
        super().__init__(daemon=True)
        self._steps, self._period_s, self._seconds, self._least = steps, period_s, seconds, least
        self.took_s = defaultdict(list)
        self._doing = None
        self._error = ""

    def run(self) -> None:
        started = time.monotonic()
        for number, (name, action) in enumerate(cycle(self._steps)):
            time.sleep(max(started + number * self._period_s - time.monotonic(), 0))
            if number >= self._least and time.monotonic() - started >= self._seconds:
                return
            self._doing = name, (began := time.monotonic())
            try:
                action()
            except Exception:
                self._error = f"{name} failed:\n{traceback.format_exc()}"
                return
            self._doing = None
            self.took_s[name].append(time.monotonic() - began)

    @property
    def failure(self) -> str:
        if not self._error and (doing := self._doing) and time.monotonic() - doing[1] > HANG_S:
            faulthandler.dump_traceback()
            self._error = f"{doing[0]} hangs"
        return self._error


def kills(field: Field) -> Steps:
    def and_recover(kill: Callable[..., None], *arguments: str) -> None:
        kill(*arguments)
        field.see_everything()

    for server in SERVERS[1:]:
        yield "server killed", partial(and_recover, field.kill_server, server)
        yield "client killed", partial(and_recover, field.kill_client)
        yield "name server killed", partial(and_recover, field.kill_nameserver)


def connections(field: Field) -> Steps:
    for subscription, ends in product(("new", "flush", "periodic"), TAPS + REWIRED):
        if ends in TAPS:
            yield "receiver connected", partial(field.receive_once, *ends, subscription)
        else:
            yield "components rewired", partial(field.rewire, *ends, subscription)


def measure(process: psutil.Process) -> tuple[float, int, int]:
    descriptors = process.num_handles() if psutil.WINDOWS else process.num_fds()
    return process.memory_info().rss / 1e6, process.num_threads(), descriptors


def levels(samples: np.ndarray) -> np.ndarray:
    """The medians of each quarter of (time, ...) samples. The first quarter is for warming up."""
    return np.array([np.median(quarter, axis=0) for quarter in np.array_split(samples, 4)])


def growths(names: list[str], samples: np.ndarray) -> list[str]:
    """What has grown from the second quarter to the last, in (time, process, measure) samples."""
    _, before, _, after = levels(samples)
    return [
        f"{names[row]} grew from {before[row, column]:.0f} to {after[row, column]:.0f} "
        f"{MEASURES[column]}"
        for row, column in np.argwhere(after - before > ALLOWED_GROWTH)
    ]


def our_tracebacks(log: str) -> list[str]:
    """OpenRTM logs one of its own whenever it finds a peer dead, which is no fault."""
    return [
        each
        for each in re.findall(r"Traceback .*\n(?:  .*\n)+.*", log)
        if re.search(r'File "(?![^"]*(OpenRTM_aist|omniORB))', each)
    ]


def report(workers: list[Worker], names: list[str], samples: np.ndarray) -> None:
    for name, took_s in (item for worker in workers for item in worker.took_s.items()):
        print(
            f"{name}: {len(took_s)} times, "
            f"taking {np.median(took_s):.2f} s at the median and {max(took_s):.2f} s at most"
        )
    print(f"\nmedians of each quarter\n{'':10}" + "".join(f"{each:>28}" for each in MEASURES))
    for name, rows in zip(names, levels(samples).transpose(1, 2, 0), strict=True):
        print(f"{name:10}" + "".join(f"{value:7.1f}" for row in rows for value in row))


def soak(system: System, seconds: float, count: int, frame_rate: float) -> list[str]:
    """Returns the failures."""
    field = Field(system, frame_rate)
    watched = field.start() | {"receiver": psutil.Process()}
    workers = [
        Worker(kills(field), KILL_PERIOD_S, seconds, least=3),
        Worker(connections(field), seconds / count, seconds, least=count),
    ]
    started, samples = time.monotonic(), []
    for worker in workers:
        worker.start()
    while any(map(Worker.is_alive, workers)) and not any(each.failure for each in workers):
        if ended := [name for name, process in watched.items() if has_ended(process)]:
            return [f"{name} has crashed" for name in ended]
        samples.append([measure(process) for process in watched.values()])
        time.sleep(SAMPLE_PERIOD_S)
    if failures := [worker.failure for worker in workers if worker.failure]:
        return failures

    field.see_everything()
    eventually("the broken connections to leave the ports' lists", lambda: not field.connections())
    minutes = (time.monotonic() - started) / 60
    print(f"{minutes:.1f} minutes on the {system.host} host at {frame_rate:g} frames/s")
    report(workers, list(watched), np.array(samples))
    return growths(list(watched), np.array(samples))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--minutes", type=float, default=20)
    parser.add_argument("--connections", type=int, default=1000)
    parser.add_argument("--frame-rate", type=float, default=30, help="5 suits a small machine")
    parser.add_argument("--host", choices=["embedded", "openrtm"], default="embedded")
    parser.add_argument("--logs", type=Path, help="a folder in which to keep the processes' logs")
    arguments = parser.parse_args()
    if arguments.host == "openrtm" and not OPENRTM_PYTHON:
        parser.error("set RTVISION_OPENRTM_PYTHON to an interpreter that has OpenRTM")
    with tempfile.TemporaryDirectory() as scratch:
        folder = (arguments.logs or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        with System(arguments.host, folder) as system:
            seconds = 60 * arguments.minutes
            failures = soak(system, seconds, arguments.connections, arguments.frame_rate)
        for log in sorted(folder.glob("process*.txt")):
            found = our_tracebacks(log.read_text(errors="replace"))
            failures += [f"{log.name} has:\n{each}" for each in found[:1]]
    print("\n".join(f"FAILED: {failure}" for failure in failures) or "passed")
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
