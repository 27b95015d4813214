"""Real processes for tests: a name server, an rtcd, peers and the stock tools."""

import json
import logging
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from rtc.conf import read_conf
from rtc.idl import RTC, Img
from rtc.nameserver import Address, NameServer, free_port
from rtc.naming import Directory
from rtc.orb import from_nvlist, is_gone, running_orb, start_orb, to_nvlist

ROOT = Path(__file__).resolve().parents[2]
HARNESS = ROOT / "tests" / "harness"
BIN = Path(sys.executable).parent
OPENRTM_PYTHON = os.environ.get("RTVISION_OPENRTM_PYTHON", "")
STOCK_RTCD = "import OpenRTM_aist.utils.rtcd.rtcd_python as rtcd; rtcd.main()"

CAPTURE, SERVER = "CameraCapture0", "PointCloudServer0"


def wait_until(condition, timeout_s=60.0):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + timeout_s
    while not (value := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.02)
    return value


def has_ended(process: psutil.Process) -> bool:
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def unavailable(reason: str):
    """Skip a test for want of something that CI must have."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def program(*names: str) -> str:
    """The path of the first of these that is installed."""
    return next(filter(None, map(shutil.which, names)), None) or unavailable(
        f"{names[0]} is not installed"
    )


def run(*command, cwd=None, env=None) -> subprocess.CompletedProcess:
    """Run a program of this environment to its end."""
    environment = {**os.environ, "PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}", **(env or {})}
    return subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=environment,
        capture_output=True,
        text=True,
        timeout=150,
    )


class Process:
    """A child whose output goes to a file."""

    def __init__(self, command, output: Path, **options):
        self._output = output
        with output.open("wb") as file:
            self.popen = subprocess.Popen(
                list(map(str, command)), stdout=file, stderr=subprocess.STDOUT, **options
            )

    @property
    def output(self) -> str:
        return self._output.read_text(errors="replace")

    def wait_for(self, text: str) -> None:
        def has_said_it():
            has_ended = self.popen.poll() is not None
            assert text in self.output or not has_ended, self.output
            return text in self.output

        wait_until(has_said_it, timeout_s=90)

    def stop(self, number=signal.SIGTERM) -> int:
        self.popen.send_signal(number)
        return self.popen.wait(30)

    def kill(self) -> None:
        self.stop(signal.SIGKILL)


class Sink(Process):
    """sink.py. `messages` are its summaries of what came."""

    @property
    def messages(self) -> list[dict]:
        lines = self.output.splitlines(keepends=True)
        return [json.loads(line) for line in lines if line.startswith("{") and line.endswith("\n")]

    def wait_for_count(self, count: int) -> list[dict]:
        wait_until(lambda: len(self.messages) >= count)
        return self.messages


class System:
    def __init__(self, host: str, folder: Path):
        start_orb()
        self.host, self.folder = host, folder
        self.address = Address("127.0.0.1", free_port())
        self._processes = []
        self.nameserver = None
        self.start_nameserver()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self._processes:
            process.kill()
            logging.getLogger("tests").info("%s", process.output[-3000:])  # shown on a failure
        self.stop_nameserver()

    def start_nameserver(self):
        self.nameserver = NameServer(self.address)

    def stop_nameserver(self):
        if self.nameserver:
            self.nameserver.close()
        self.nameserver = None

    def spawn(self, *command, kind=Process, **options):
        output = self.folder / f"process{len(self._processes)}.txt"
        self._processes.append(kind(command, output, cwd=self.folder, **options))
        return self._processes[-1]

    def launch(self, conf=None, *, command=None, **options) -> Process:
        """Run the root rtc.conf, cut to two components, with the keys of `conf`. Do not wait."""
        lines = [
            (ROOT / "rtc.conf").read_text(),
            f"corba.nameservers: {self.address}",
            f"manager.modules.load_path: {ROOT / 'rtc' / 'modules'}, {HARNESS / 'modules'}",
            "manager.components.precreate: CameraCapture, PointCloudServer",
            *(f"{key}: {value}" for key, value in (conf or {}).items()),
        ]
        self.conf_file = self.folder / f"rtc{len(self._processes)}.conf"
        self.conf_file.write_text("\n".join([*lines, ""]))
        if command is None and self.host == "openrtm":
            command = [OPENRTM_PYTHON, "-c", STOCK_RTCD]
        command = command or [BIN / "rtvision", "rtcd", "--host", "embedded"]
        self.rtcd = self.spawn(*command, "-f", self.conf_file, **options)
        return self.rtcd

    def start(self, conf=None, *, last=SERVER, **options) -> Process:
        """`launch`, and wait until the component `last` answers."""
        rtcd = self.launch(conf, **options)

        def is_up():
            assert rtcd.popen.poll() is None, rtcd.output
            return self.address.is_serving() and (found := self.find(last)) and not is_gone(found)

        wait_until(is_up, timeout_s=120)
        for name in filter(
            None, read_conf(self.conf_file).get("manager.components.preactivation", "").split(",")
        ):
            wait_until(lambda name=name: self.state(name.strip()) != RTC.INACTIVE_STATE)
        return rtcd

    def path(self, name: str, port: str = "") -> str:
        return f"/{self.address}/{name}.rtc" + (f":{port}" if port else "")

    def tool(self, *command) -> str:
        """Run an rtshell command, which must succeed."""
        result = run(*command, cwd=self.folder)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def names(self) -> list[str]:
        return sorted(Directory(self.address).paths())

    def find(self, name: str):
        found = Directory(self.address).resolve(f"{name}.rtc")
        return found and found._unchecked_narrow(RTC.RTObject)

    def port(self, name: str, port: str):
        ports = self.find(name).get_ports()
        return next(each for each in ports if each.get_port_profile().name == f"{name}.{port}")

    def context(self, name: str):
        return self.find(name).get_owned_contexts()[0]

    def state(self, name: str):
        return self.context(name).get_component_state(self.find(name))

    def wait_for_state(self, name: str, state) -> None:
        wait_until(lambda: self.state(name) == state)

    def activate(self, *names: str) -> None:
        for name in names:
            self.context(name).activate_component(self.find(name))
            wait_until(lambda name=name: self.state(name) != RTC.INACTIVE_STATE)

    def deactivate(self, name: str) -> None:
        self.context(name).deactivate_component(self.find(name))
        self.wait_for_state(name, RTC.INACTIVE_STATE)

    def configure(self, name: str, **settings) -> None:
        configuration = self.find(name).get_configuration()
        active = configuration.get_active_configuration_set()
        active.configuration_data = to_nvlist({key: str(value) for key, value in settings.items()})
        assert configuration.set_configuration_set_values(active)
        assert configuration.activate_configuration_set(active.id)

    def try_connect(self, *ports, **properties):
        """(result, profile) of `connect`. `a__b` stands for the property `dataport.a.b`."""
        properties = {"dataflow_type": "push", "interface_type": "corba_cdr", **properties}
        named = {f"dataport.{key.replace('__', '.')}": value for key, value in properties.items()}
        return ports[0].connect(RTC.ConnectorProfile("test", "", list(ports), to_nvlist(named)))

    def connect_capture_to_server(self, **properties) -> None:
        ports = self.port(CAPTURE, "images"), self.port(SERVER, "images")
        assert self.try_connect(*ports, **properties)[0] == RTC.RTC_OK

    def capture_service(self):
        port = self.port(CAPTURE, "CameraCaptureService")
        result, profile = port.connect(RTC.ConnectorProfile("control", "", [port], []))
        assert result == RTC.RTC_OK
        ior = from_nvlist(profile.properties)["port.Img::CameraCaptureService.CameraCaptureService"]
        return running_orb().string_to_object(ior)._unchecked_narrow(Img.CameraCaptureService)

    def sink(self, name: str, port: str, *options, **properties) -> Sink:
        """A separate process that receives from an out port."""
        out_port = self.port(name, port)
        data_type = from_nvlist(out_port.get_port_profile().properties)["dataport.data_type"]
        sink = self.spawn(sys.executable, HARNESS / "sink.py", data_type, *options, kind=Sink)
        sink.wait_for("\n")
        result, _ = self.try_connect(
            out_port, corba_cdr__inport_ior=sink.output.split()[0], **properties
        )
        assert result == RTC.RTC_OK
        return sink
