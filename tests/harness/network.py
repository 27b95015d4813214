"""Machines made of network namespaces. They share a switch, with no routes, so nothing leaves."""

import uuid
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from tests.harness.system import Process, program, run, unavailable


class Machine:
    """Its interface on the switch is called `field`."""

    def __init__(self, name: str, folder: Path, made: ExitStack):
        self.namespace = f"rtvision-{name}-{uuid.uuid4().hex[:8]}"
        self._folder, self._made = folder, made
        self._prefix = [ip := program("ip"), "netns", "exec", self.namespace]
        if run(ip, "netns", "add", self.namespace).returncode:
            unavailable("making network namespaces needs root")
        made.callback(run, ip, "netns", "delete", self.namespace)

    def run(self, *command):
        return run(*self._prefix, *command, cwd=self._folder)

    def spawn(self, *command) -> Process:
        """It is killed when the network is taken down."""
        output = self._folder / f"{uuid.uuid4().hex}.txt"
        process = Process([*self._prefix, *command], output, cwd=self._folder)
        self._made.callback(process.kill)
        return process

    def ip(self, line: str) -> None:
        result = run(program("ip"), "-netns", self.namespace, *line.split())
        assert result.returncode == 0, result.stderr


@contextmanager
def network(addresses: Mapping[str, str], folder: Path) -> Iterator[dict[str, Machine]]:
    """A machine for each name and address, and the `switch`, whose ports have those names."""
    with ExitStack() as made:
        machines = {name: Machine(name, folder, made) for name in ("switch", *addresses)}
        switch = machines["switch"]
        switch.ip("link add name bridge0 up type bridge mcast_snooping 0")
        for name, address in addresses.items():
            machine = machines[name]
            switch.ip(f"link add name {name} type veth peer name field netns {machine.namespace}")
            switch.ip(f"link set dev {name} master bridge0 up")
            machine.ip(f"address add {address}/24 dev field")
            machine.ip("link set dev field up")
            machine.ip("link set dev lo up")
        yield machines
