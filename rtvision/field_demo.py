"""The field demo: the components run in an rtcd of their own, and this process receives."""

import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from rich.console import Console

from rtc.client import Receiver
from rtc.daemon import Host, stop_signals
from rtc.modules import MODULES_FOLDER
from rtc.nameserver import Address, NameServer, free_port
from rtvision.systems import system_conf
from vision_core import Cloud, Frame, MiddlewareError, VisionError, save_cloud
from vision_core.files import write_file
from vision_view import plot_field_cloud

START_TIMEOUT_S = 60.0
SILENCE_TIMEOUT_S = 10.0
EXIT_TIMEOUT_S = 10.0
MEDIAN_WINDOW = 10_000  # clouds


class Result(NamedTuple):
    frames_per_s: float
    frames: int
    seconds: float
    points: int
    latency_ms: float
    cloud: str
    picture: str


def run_field_demo(folder: Path, seconds: float, host: Host) -> Result:
    console = Console(stderr=True, markup=False, highlight=False, soft_wrap=True)
    cloud_file, picture_file = folder / "cloud.pcd", folder / "cloud.png"
    address = Address("127.0.0.1", free_port())  # so that a lab's own name server is left alone
    with (
        stop_signals() as stop,
        console.status("starting the components") as status,
        NameServer(address),
        _System(folder, address, host, stop).running() as system,
        system.receiver("PointCloudServer0.rtc:pc") as clouds,
    ):
        with system.receiver("CameraCapture0.rtc:images") as frames:
            frame, cloud = system.matching_pair(frames, clouds)
        console.print(f"CameraCapture0 feeds PointCloudServer0. See them with: rtls -l {address}/")
        meter = _Meter()
        with suppress(_Interrupted):
            while meter.seconds < seconds:
                meter.add(system.next_from(clouds))
                status.update(f"{meter.frames_per_s:.1f} frames/s. Ctrl-C ends the demo.")
    if not meter.frames:
        raise _Interrupted

    save_cloud(cloud, cloud_file)
    plot_field_cloud(cloud, frame, picture_file)
    return Result(
        frames_per_s=meter.frames_per_s,
        frames=meter.frames,
        seconds=meter.seconds,
        points=round(median(meter.sizes)),
        latency_ms=1000 * median(meter.latencies_s),
        cloud=str(cloud_file),
        picture=str(picture_file),
    )


class _Meter:
    """Counts clouds as they arrive. Its clock starts at the first that was captured after it was
    made, since those that had queued up would flatter the rate.
    """

    def __init__(self) -> None:
        self.frames, self.seconds, self.frames_per_s = 0, 0.0, 0.0
        self.sizes: deque[int] = deque(maxlen=MEDIAN_WINDOW)
        self.latencies_s: deque[float] = deque(maxlen=MEDIAN_WINDOW)
        self._made = time.time()
        self._started: float | None = None

    def add(self, cloud: Cloud) -> None:
        if self._started is None:
            self._started = time.perf_counter() if cloud.captured_time >= self._made else None
            return
        self.frames += 1
        self.seconds = time.perf_counter() - self._started
        self.frames_per_s = self.frames / self.seconds
        self.sizes.append(len(cloud))
        self.latencies_s.append(time.time() - cloud.captured_time)


class _Interrupted(VisionError):
    def __init__(self) -> None:
        super().__init__("the demo was stopped before it had measured anything")


class _System:
    """The `field` system in a child process. Its rtc.conf and its log stay in `folder`."""

    def __init__(self, folder: Path, address: Address, host: Host, stop: threading.Event) -> None:
        self._address, self._stop = address, stop
        self._log_file, conf = folder / "rtcd.log", folder / "field.conf"
        write_file(
            conf, system_conf("field", MODULES_FOLDER.as_posix()).encode(), keep_previous=True
        )
        options = ["-f", str(conf), "-o", f"corba.nameservers:{address}", "--host", host.value]
        self._command = [sys.executable, "-m", "rtvision", "rtcd", *options]

    @contextmanager
    def running(self) -> Iterator["_System"]:
        with self._log_file.open("wb") as log:
            self._process = subprocess.Popen(self._command, stdout=log, stderr=subprocess.STDOUT)
        try:
            yield self
        finally:
            self._process.terminate()
            try:
                self._process.wait(EXIT_TIMEOUT_S)
            except subprocess.TimeoutExpired:
                self._process.kill()

    def receiver(self, port: str) -> Receiver:
        for _ in self._while_waiting(START_TIMEOUT_S):
            try:
                return Receiver(f"{self._address}/{port}")
            except VisionError:
                time.sleep(0.1)  # it is not registered yet
        raise self._failure(f"{port} did not appear")

    def next_from(self, receiver: Receiver) -> Any:
        for _ in self._while_waiting(SILENCE_TIMEOUT_S):
            if (value := receiver.read(timeout_s=0.1)) is not None:
                return value
        raise self._failure(f"nothing comes from {receiver.path}")

    def matching_pair(self, frames: Receiver, clouds: Receiver) -> tuple[Frame, Cloud]:
        """A frame, and the cloud that was made of it."""
        frame, cloud = self.next_from(frames), self.next_from(clouds)
        for _ in self._while_waiting(SILENCE_TIMEOUT_S):
            lead_s = cloud.captured_time - frame.images[0].captured_time
            if abs(lead_s) < 1e-5:
                return frame, cloud
            if lead_s > 0:
                frame = self.next_from(frames)
            else:
                cloud = self.next_from(clouds)
        raise self._failure("no cloud matches a frame")

    def _while_waiting(self, timeout_s: float) -> Iterator[None]:
        deadline = time.monotonic() + timeout_s
        while time.monotonic() < deadline:
            if self._stop.is_set():
                raise _Interrupted
            if self._process.poll() is not None:
                raise self._failure("the components have stopped")
            yield

    def _failure(self, what: str) -> MiddlewareError:
        last_lines = self._log_file.read_text(errors="replace").splitlines()[-1:]
        return MiddlewareError(f"{what}; {self._log_file} ends with: {''.join(last_lines)}")
