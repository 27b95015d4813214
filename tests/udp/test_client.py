"""Sender, client and recording through real sockets on loopback."""

import json
import struct
import time
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pointcloud_server import CloudClient, CloudSender
from pointcloud_server.recording import Recording
from pointcloud_server.udp import Endpoint, Transmitter, free_addresses
from tests.harness.frames import EPOCH, datagrams_of, numbered_cloud, tags
from tests.harness.system import BIN, ROOT, Process, program, run, wait_until
from vision_core import Cloud, InputError, NetworkError


def receive_until(client, condition):
    return wait_until(
        lambda: (
            [cloud] if (cloud := client.receive(0.05)) is not None and condition(cloud) else None
        )
    )[0]


def test_two_servers_become_one_cloud():
    addresses = free_addresses(3)
    with (
        CloudClient(addresses, timeout_s=30) as client,
        CloudSender(addresses[0], server=1) as first,
        CloudSender(addresses[1], server=2) as second,
    ):
        assert client.receive(0.02) is None
        captured = time.time() - 0.5
        first.send(replace(numbered_cloud(3000, tag=1), captured_time=captured))
        second.send(Cloud(np.array([[0, 0.002, 0], [40, 0, 0], [0, 0, -33]])))
        cloud = receive_until(client, lambda cloud: len(cloud) == 3001)
        assert [tags(cloud.select(cloud.servers == server)) for server in (1, 2)] == [{1}, {2}]
        assert captured <= cloud.captured_time <= time.time() - 0.5
        assert [each.server for each in client.status()] == [1, 2, None]
        assert client.status()[1].counts["out_of_range"] == second.out_of_range == 2
        assert client.hints() == [
            f"nothing comes to {addresses[2]}; check that a server is active and sends there"
        ]


def test_a_taken_port_and_a_bad_address_are_named():
    (address,) = free_addresses(1)
    with (
        CloudClient([address]),
        pytest.raises(NetworkError, match=f"{address}: .*in use; .*multicast"),
    ):
        CloudClient([address])
    for bad in ("127.0.0.1", "127.0.0.1:0", "127.0.0.300:5", "field:11001"):
        with pytest.raises(InputError, match="no IPv4 address and port"):
            CloudSender(bad)


def test_the_cpp_example_reads_the_datagrams(tmp_path):
    assert (
        run(
            program("g++"),
            "-std=c++17",
            "-Wall",
            "-Werror",
            ROOT / "examples" / "udp_client.cpp",
            "-o",
            tmp_path / "client",
        ).returncode
        == 0
    )
    endpoint = Endpoint.parse(*free_addresses(1))
    client, transmitter = (
        Process([tmp_path / "client", *endpoint], tmp_path / "out.txt"),
        Transmitter(endpoint),
    )
    try:
        client.wait_for("listening")
        for datagram in [*datagrams_of(7)[1:], b"noise", *datagrams_of(8, 1001)]:
            transmitter.send(datagram)
        client.wait_for("frame 8: 1001 points (whole), mean 0.500 0.008 0.000 m, red 255, blue 132")
        assert "frame 7: 333 points (partial)" in client.output
    finally:
        client.kill()
        transmitter.close()


def version_1_recording(address: str, frames: int = 5) -> bytes:
    """Built from the manual's description, so that the format cannot drift."""
    data = b"RTVR" + struct.pack("<HdH", 1, EPOCH, len(address)) + address.encode()
    for frame in range(1, frames + 1):
        for datagram in datagrams_of(frame):
            data += struct.pack("<QHH", round(frame / 30 * 1e6), 0, len(datagram)) + datagram
    return data


def test_a_stored_recording_gives_its_clouds_even_when_cut_short(tmp_path):
    (file := tmp_path / "match.rtvr").write_bytes(version_1_recording("127.0.0.1:11001")[:-10])
    clouds = list(Recording(file).clouds())
    assert [(tags(cloud), len(cloud)) for cloud in clouds] == [({n}, 500) for n in (1, 2, 3, 4)] + [
        ({5}, 334)
    ]
    assert clouds[2].captured_time == pytest.approx(EPOCH + 0.096, abs=1e-5)


def test_groups_that_shared_a_port_replay_to_ports_of_their_own(tmp_path):
    (file := tmp_path / "match.rtvr").write_bytes(
        version_1_recording("239.255.0.1:5,239.255.0.2:5")
    )
    assert list(map(str, Recording(file).targets("localhost"))) == ["127.0.0.1:5", "127.0.0.1:6"]


@given(st.integers(0, 80), st.binary(min_size=1, max_size=4))
def test_a_damaged_recording_plays_or_is_refused(tmp_path, place, junk):
    data = version_1_recording("127.0.0.1:11001", frames=2)
    (file := tmp_path / "match.rtvr").write_bytes(data[:place] + junk + data[place + len(junk) :])
    with suppress(InputError):
        assert all(len(cloud) <= 1000 for cloud in Recording(file).clouds())


def test_record_and_replay_by_the_commands(tmp_path):
    (address,), first, second = free_addresses(1), tmp_path / "前半.rtvr", tmp_path / "again.rtvr"
    first.write_bytes(version_1_recording(address, frames=20))
    assert "needs a new name" in run("rtvision", "listen", address, "--record", first).stderr
    listener = Process(
        [BIN / "rtvision", "listen", address, "--record", second, "--json"], tmp_path / "out.txt"
    )
    try:
        wait_until((tmp_path / "again.rtvr.part").exists)
        started = time.time()
        assert (
            run("rtvision", "replay", first).stdout == f"Sending to {address}\nSent 60 datagrams\n"
        )
        assert listener.stop() == 0
    finally:
        listener.kill()
    (status,) = json.loads(listener.output.splitlines()[-1])["servers"]
    assert (status["server"], status["counts"]["frames"]) == (1, 20)
    clouds = [cloud for cloud in Recording(second).clouds() if len(cloud) == 500]
    assert tags(clouds[-1]) == {20}
    assert clouds[0].captured_time > started  # it was played as a live match
    assert clouds[-1].captured_time - clouds[0].captured_time > 0.3  # and at its own pace


def test_listening_to_silence_gives_a_hint_and_status_1():
    result = run("rtvision", "listen", *free_addresses(1), "--seconds", "1")
    assert (result.returncode, "nothing comes to" in result.stderr, "silent" in result.stdout) == (
        1,
        True,
        True,
    )
