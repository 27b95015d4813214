"""Real multicast, between network namespaces that the test makes. Nothing leaves them."""

import json
import sys
from functools import partial

import pytest

from tests.harness.multicast_peer import FRAMES, GROUPS
from tests.harness.network import network
from tests.harness.system import HARNESS, program

HOSTS = {"server": "10.77.0.1", "blue": "10.77.0.2", "yellow": "10.77.0.3"}
PEER = [sys.executable, HARNESS / "multicast_peer.py"]
DROP_ONE_IN_TWENTY = (
    "add table ip lossy; add chain ip lossy in { type filter hook input priority 0; }; "
    "add rule ip lossy in meta l4proto udp numgen inc mod 20 0 drop"
)


@pytest.fixture
def machines(tmp_path):
    with network(HOSTS, tmp_path) as made:
        yield made


def test_two_clients_track_one_match_though_one_loses_datagrams(machines):
    assert machines["yellow"].run(program("nft"), DROP_ONE_IN_TWENTY).returncode == 0
    watchers = [machines[team].spawn(*PEER, "watch", HOSTS[team]) for team in ("blue", "yellow")]
    for watcher in watchers:
        watcher.wait_for("listening")
    sent = json.loads(machines["server"].run(*PEER, "serve", HOSTS["server"]).stdout)
    assert [watcher.popen.wait(60) for watcher in watchers] == [0, 0]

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


def test_a_silent_group_gives_a_hint_about_interfaces(machines):
    listen = partial(machines["blue"].run, "rtvision", "listen", GROUPS[0], "--seconds", "1")
    assert "several interfaces, set the interface" in listen("--interface", HOSTS["blue"]).stderr
    assert "No such device; set the interface" in listen().stderr  # no route picks one


@pytest.mark.parametrize(
    ("interface", "message"),
    [
        ("", "Network is unreachable; add a route"),
        (HOSTS["blue"], "use an address that this machine has"),
    ],
)
def test_a_failed_send_gives_its_true_cause(machines, interface, message):
    assert message in machines["server"].run(*PEER, "serve", interface).stderr.splitlines()[-1]
