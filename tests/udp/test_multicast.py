"""Real multicast, between network namespaces that the test makes. Nothing leaves them."""

import json
import os
import sys

import pytest

from tests.harness.multicast_peer import FRAMES, GROUPS
from tests.harness.system import BIN, HARNESS, Process, program, run, unavailable

HOSTS = {"server": "10.77.0.1", "blue": "10.77.0.2", "yellow": "10.77.0.3"}
DROP_ONE_IN_TWENTY = (
    "add table ip lossy; add chain ip lossy in { type filter hook input priority 0; }; "
    "add rule ip lossy in meta l4proto udp numgen inc mod 20 0 drop"
)


@pytest.fixture
def inside():
    """`inside(host)` starts a command line on that host. They share a switch, with no routes."""
    ip, prefix, made = program("ip"), f"rtvision{os.getpid()}", []

    def on(host):
        return [ip, "netns", "exec", f"{prefix}-{host}"]

    def configure(host, line):
        result = run(*on(host), ip, *line.split())
        assert result.returncode == 0, result.stderr

    try:
        for host in ("switch", *HOSTS):
            if run(ip, "netns", "add", f"{prefix}-{host}").returncode:
                unavailable("making network namespaces needs root")
            made.append(f"{prefix}-{host}")
        configure("switch", "link add name bridge0 up type bridge mcast_snooping 0")
        for host, address in HOSTS.items():
            configure(
                "switch", f"link add name {host} type veth peer name field netns {prefix}-{host}"
            )
            configure("switch", f"link set dev {host} master bridge0 up")
            configure(host, f"address add {address}/24 dev field")
            configure(host, "link set dev field up")
        yield on
    finally:
        for name in made:
            run(ip, "netns", "delete", name)


def test_two_clients_track_one_match_though_one_loses_datagrams(inside, tmp_path):
    assert run(*inside("yellow"), program("nft"), DROP_ONE_IN_TWENTY).returncode == 0
    peer = [sys.executable, HARNESS / "multicast_peer.py"]
    watchers = [
        Process([*inside(host), *peer, "watch", HOSTS[host]], tmp_path / host)
        for host in ("blue", "yellow")
    ]
    try:
        for watcher in watchers:
            watcher.wait_for("listening")
        sent = json.loads(run(*inside("server"), *peer, "serve", HOSTS["server"]).stdout)
        assert [watcher.popen.wait(60) for watcher in watchers] == [0, 0]
    finally:
        for watcher in watchers:
            watcher.kill()

    clean, lossy = (json.loads(watcher.output.splitlines()[-1]) for watcher in watchers)
    print("share of points:", clean["points"] / sent["points"], lossy["points"] / sent["points"])
    assert clean["frames"] == lossy["frames"] == [FRAMES] * 4
    assert clean["points"] / sent["points"] == pytest.approx(1, abs=0.005)
    assert lossy["points"] / sent["points"] == pytest.approx(0.95, abs=0.01)
    assert lossy["partial"] > 3 * FRAMES
    everyone = [
        "ball None 0",
        *(f"robot {team} {number}" for team in ("blue", "yellow") for number in range(3)),
    ]
    for watched in (clean, lossy):
        assert (
            watched["sightings"].count(everyone) >= 0.95 * len(watched["sightings"]) > 0.8 * FRAMES
        )


def test_a_silent_group_gives_a_hint_about_interfaces(inside):
    listen = [*inside("blue"), BIN / "rtvision", "listen", GROUPS[0], "--seconds", "1"]
    assert (
        "several interfaces, set the interface" in run(*listen, "--interface", HOSTS["blue"]).stderr
    )
    assert "No such device; set the interface" in run(*listen).stderr  # no route picks one


@pytest.mark.parametrize(
    ("interface", "message"),
    [
        ("", "Network is unreachable; add a route"),
        (HOSTS["blue"], "use an address that this machine has"),
    ],
)
def test_a_failed_send_gives_its_true_cause(inside, interface, message):
    result = run(
        *inside("server"), sys.executable, HARNESS / "multicast_peer.py", "serve", interface
    )
    assert message in result.stderr.splitlines()[-1]
