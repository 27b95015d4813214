"""The field system that soak.py runs, and the things that it does to it.

Each of those returns once data flows again, and raises Stuck if that takes too long.
"""

import time
from collections.abc import Callable
from typing import Any

import psutil
from omniORB import CORBA

from pointcloud_server.udp import Endpoint, free_addresses
from rtc.client import Receiver
from rtc.idl import RTC
from rtc.orb import is_gone
from tests.harness.system import System
from vision_core import VisionError

PATIENCE_S = 180.0  # a loaded machine may need a minute to start a process
SILENCE_S = 2.0  # after which a client gives a server up
OBJECTS = 7  # six robots and the ball

CAMERAS, SERVERS = ([f"{kind}{number}" for number in range(4)] for kind in ("camera", "server"))
# A process has the name of its first component. `blue` and `yellow` are the two teams' clients.
PROCESSES = {
    "camera0": dict.fromkeys(CAMERAS, "CameraCapture"),
    **{server: {server: "PointCloudServer"} for server in SERVERS},
    "blue": {"blue": "PointCloudClient", "blue_tracker": "ObjectTracker"},
    "yellow": {"yellow": "PointCloudClient", "yellow_tracker": "ObjectTracker"},
    "viewer": {"viewer": "Viewer"},
}
LONG_LIVED = ["camera0", "server0", "blue", "viewer"]
# Each is the sender, its port, and the receiver, whose port has the same name.
WIRES = [
    *((camera, "images", server) for camera, server in zip(CAMERAS, SERVERS, strict=True)),
    *((team, "pc", f"{team}_tracker") for team in ("blue", "yellow")),
    *((f"{team}_tracker", "objects", "viewer") for team in ("blue", "yellow")),
    ("blue", "pc", "viewer"),
    ("blue", "status", "viewer"),
    ("camera0", "images", "viewer"),
]


class Stuck(Exception):
    pass


def eventually(what: str, attempt: Callable[[], Any]) -> Any:
    """The first true value of `attempt()`, which may fail while the name server is away."""
    deadline, cause = time.monotonic() + PATIENCE_S, None
    while time.monotonic() < deadline:
        try:
            if value := attempt():
                return value
        except (VisionError, CORBA.SystemException) as error:
            cause = error
        time.sleep(0.1)
    raise Stuck(f"waited {PATIENCE_S:.0f} s for {what}; the last error was {cause!r}")


class Field:
    def __init__(self, system: System, frame_rate: float) -> None:
        self._system = system
        self._processes, self._ports = {}, {}
        # Both teams hear the servers, by multicast that stays on the loopback interface.
        groups = [f"239.255.0.1:{Endpoint.parse(each).port}" for each in free_addresses(4)]
        settings = {
            "CameraCapture": {"frame_rate": frame_rate},
            "PointCloudServer": {"interface": "127.0.0.1", "ttl": 0, "remove_flying": 1},
            "PointCloudClient": {
                "interface": "127.0.0.1",
                "addresses": ",".join(groups),
                "timeout_s": SILENCE_S,
                "wait_s": min(1 / frame_rate, 1),
            },
            "ObjectTracker": {"address": ""},
            "Viewer": {"port": 0},
        }
        for number, (camera, server) in enumerate(zip(CAMERAS, SERVERS, strict=True)):
            settings[camera] = {"sources": f"sim:field{number + 1}"}
            settings[server] = {"address": groups[number], "server_id": number + 1}
        self._settings, self._cycles_per_s = settings, max(4 * frame_rate, 20)

    def start(self) -> dict[str, psutil.Process]:
        """Returns the processes that are never killed."""
        self._launch(*PROCESSES)
        self.see_everything()
        return {name: psutil.Process(self._processes[name].popen.pid) for name in LONG_LIVED}

    def see_everything(self) -> None:
        for name in (name for components in PROCESSES.values() for name in components):
            eventually(f"{name} to be active", lambda name=name: self._is_active(name))
        for team in ("blue", "yellow"):
            self._await(team, "status", lambda statuses: all(each.is_live for each in statuses))
            self._await(f"{team}_tracker", "objects", lambda seen: len(seen.objects) == OBJECTS)

    def kill_server(self, name: str) -> None:
        number = SERVERS.index(name)
        self._processes[name].kill()
        self._await("blue", "status", lambda statuses: not statuses[number].is_live)
        self._launch(name)

    def kill_client(self) -> None:
        self._processes["yellow"].kill()
        self._await("blue_tracker", "objects")
        self._launch("yellow")

    def kill_nameserver(self) -> None:
        with self._receiver("blue_tracker", "objects") as sightings:
            self._system.stop_nameserver()
            for _ in range(10):
                eventually("objects without a name server", lambda: sightings.read(1))
        self._system.start_nameserver()
        count = sum(map(len, PROCESSES.values()))
        eventually("every name to return", lambda: len(self._system.names()) == count)

    def receive_once(self, name: str, port: str, subscription: str) -> None:
        """Connect this process to an out port, take one value, and disconnect."""
        self._await(name, port, subscription=subscription)

    def rewire(self, sender: str, port: str, receiver: str, subscription: str) -> None:
        """Break a connection between two components from the receiver's end, and make it again."""
        in_port = self._ports[receiver, port]
        for profile in in_port.get_connector_profiles():
            if any(each._is_equivalent(self._ports[sender, port]) for each in profile.ports):
                in_port.disconnect(profile.connector_id)
        self._connect(sender, port, receiver, subscription)

    def connections(self) -> int:
        """How many the out ports list, less those that should be there."""
        out_ports = {(sender, port) for sender, port, _ in WIRES}
        return sum(len(self._ports[key].get_connector_profiles()) for key in out_ports) - len(WIRES)

    def _launch(self, *processes: str) -> None:
        names = [name for process in processes for name in PROCESSES[process]]
        for process in processes:
            self._processes[process] = self._system.launch(self._conf(PROCESSES[process]))
        for name in names:
            eventually(f"{name} to start", lambda name=name: self._answers(name))
        for sender, port, receiver in WIRES:
            for name in {sender, receiver}.intersection(names):
                self._ports[name, port] = self._system.port(name, port)
            if sender in names or receiver in names:
                self._connect(sender, port, receiver, "new")
        self._system.activate(*names)

    def _conf(self, components: dict[str, str]) -> dict[str, object]:
        entries = (f"{kind}?instance_name={name}" for name, kind in components.items())
        conf = {"manager.components.precreate": ", ".join(entries)}
        conf["manager.modules.preload"] = ", ".join({f"{kind}.py" for kind in components.values()})
        for name, kind in components.items():
            conf[f"Vision.{kind}.exec_cxt.periodic.rate"] = self._cycles_per_s
            for key, value in (self._settings[kind] | self._settings.get(name, {})).items():
                conf[f"Vision.{name}.conf.default.{key}"] = value
        return conf

    def _answers(self, name: str) -> bool:
        return (found := self._system.find(name)) is not None and not is_gone(found)

    def _is_active(self, name: str) -> bool:
        return self._answers(name) and self._system.state(name) == RTC.ACTIVE_STATE

    def _connect(self, sender: str, port: str, receiver: str, subscription: str) -> None:
        ports = self._ports[sender, port], self._ports[receiver, port]
        result, _ = self._system.try_connect(*ports, subscription_type=subscription)
        if result != RTC.RTC_OK:
            raise Stuck(f"{sender}.{port} does not connect to {receiver}: {result}")

    def _receiver(self, name: str, port: str, subscription: str = "new") -> Receiver:
        path = self._system.path(name, port)
        return eventually(path, lambda: Receiver(path, subscription=subscription))

    def _await(
        self,
        name: str,
        port: str,
        holds: Callable[[Any], bool] = lambda _: True,
        subscription: str = "new",
    ) -> None:
        with self._receiver(name, port, subscription) as values:
            eventually(
                f"the right data from {name}.{port}",
                lambda: (value := values.read(1)) is not None and holds(value),
            )
