"""The rtcd processes of a demo, and waiting on them without hanging."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from rich.console import Console

from rtc.client import Receiver, find_faults
from rtc.modules import MODULES_FOLDER
from rtc.nameserver import Address, NameServer, free_port
from rtvision.systems import system_conf
from vision_core import MiddlewareError, VisionError
from vision_core.files import write_file

START_TIMEOUT_S = 90.0
SILENCE_TIMEOUT_S = 20.0
EXIT_TIMEOUT_S = 15.0

console = Console(stderr=True, markup=False, highlight=False, soft_wrap=True)


class Interrupted(VisionError):
    def __init__(self) -> None:
        super().__init__("the demo was stopped before it had measured anything")


class Processes:
    """Runs the system `name`: each group of `precreate` entries in an rtcd of its own, on a private
    name server. `folder` gets its rtc.conf and its log, and is its data folder.

    A wait raises Interrupted once `stop` is set, and MiddlewareError if a process has ended.
    """

    def __init__(
        self,
        name: str,
        folder: Path,
        groups: Sequence[Sequence[str]],
        host: str,
        stop: threading.Event,
    ) -> None:
        self.nameserver = Address("127.0.0.1", free_port())
        self._groups, self._host, self._stop = groups, host, stop
        self._conf, self._log_file = folder / f"demo-{name}.conf", folder / "rtcd.log"
        conf = system_conf(name, MODULES_FOLDER.as_posix())
        write_file(self._conf, conf.encode(), keep_previous=True)
        self._children: list[subprocess.Popen[bytes]] = []

    def __enter__(self) -> "Processes":
        with ExitStack() as started:
            started.enter_context(NameServer(self.nameserver))
            started.callback(self._end_children)
            self._log_file.unlink(missing_ok=True)
            environment = {**os.environ, "RTVISION_DATA": str(self._conf.parent)}
            with self._log_file.open("ab") as log:
                for group in self._groups:
                    options = ["-f", str(self._conf), "--host", self._host]
                    options += ["-o", f"corba.nameservers:{self.nameserver}"]
                    options += ["-o", f"manager.components.precreate:{','.join(group)}"]
                    command = [sys.executable, "-m", "rtvision", "rtcd", "--with-parent", *options]
                    child = subprocess.Popen(
                        command, stdin=subprocess.PIPE, stdout=log, stderr=log, env=environment
                    )
                    self._children.append(child)
            for _ in self._while_waiting(START_TIMEOUT_S, "the components did not appear"):
                if len(find_faults(self.nameserver)) == sum(map(len, self._groups)):
                    break
                time.sleep(0.2)
            self._started = started.pop_all()
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        self._started.close()
        if isinstance(error, VisionError) and self._stop.is_set():
            raise Interrupted from None  # Ctrl-C reaches the processes too, and they go first

    def rtshell(self, tool: str, file: Path) -> None:
        """Run one of rtshell's commands on a system file, and see that every component is well."""
        command = [sys.executable, "-m", f"rtshell.{tool}", str(file)]
        try:
            result = subprocess.run(
                command, capture_output=True, text=True, timeout=START_TIMEOUT_S
            )
        except subprocess.TimeoutExpired:
            raise self._failure(f"{tool} did not finish") from None
        self._check()
        faults = [
            f"{name} is {fault}" for name, fault in find_faults(self.nameserver).items() if fault
        ]
        if faults or result.returncode:
            raise MiddlewareError("; ".join(faults) or result.stderr.strip())

    def announce(self, subject: str, page_port: int) -> None:
        console.print(f"The {subject} is live at http://127.0.0.1:{page_port}/")
        console.print(f"See its components with: rtls -l {self.nameserver}/")

    def receiver(self, port: str, backlog: int = 1) -> Receiver:
        return Receiver(f"{self.nameserver}/{port}", backlog=backlog)

    def next_from(self, receiver: Receiver) -> Any:
        for _ in self._while_waiting(SILENCE_TIMEOUT_S, f"nothing comes from {receiver.path}"):
            if (value := receiver.read(timeout_s=0.1)) is not None:
                return value

    def _while_waiting(self, timeout_s: float, complaint: str) -> Iterator[None]:
        deadline = time.monotonic() + timeout_s
        while time.monotonic() < deadline:
            self._check()
            yield
        raise self._failure(complaint)

    def _check(self) -> None:
        if self._stop.is_set():
            raise Interrupted
        if any(child.poll() is not None for child in self._children):
            raise self._failure("an rtcd has stopped")

    def _failure(self, what: str) -> MiddlewareError:
        last_lines = self._log_file.read_text(errors="replace").splitlines()[-1:]
        return MiddlewareError(f"{what}; {self._log_file} ends with: {''.join(last_lines)}")

    def _end_children(self) -> None:
        for child in self._children:
            assert child.stdin is not None
            child.stdin.close()  # on Windows, `terminate` would leave no time to stop an arm
        for child in self._children:
            try:
                child.wait(EXIT_TIMEOUT_S)
            except subprocess.TimeoutExpired:
                child.kill()
