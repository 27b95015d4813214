"""The client's logic, on a clock that the test turns."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pointcloud_server import Merger
from tests.harness.frames import EPOCH, datagrams_of, tags


class Rig:
    def __init__(self, addresses="a"):
        self.merger, self.now = Merger(addresses), 0.0

    def feed(self, datagrams, address="a", at=None):
        self.now = self.now if at is None else at
        for datagram in datagrams:
            self.merger.add(address, datagram, self.now)
        return self.wait(0)

    def wait(self, seconds):
        self.now += seconds
        return self.merger.merge(self.now, EPOCH + self.now)

    def status(self, index=0):
        return self.merger.status(self.now, EPOCH + self.now)[index]

    def troubles(self):
        return {
            name: count
            for name, count in self.status().counts.items()
            if count and name != "frames"
        }


def test_the_newest_frame_of_each_server_is_merged():
    rig = Rig("ab")
    rig.feed(datagrams_of(1) + datagrams_of(2))
    assert rig.feed(datagrams_of(9, 200, server=2), "b") is None  # it waits for the other
    cloud = rig.feed(datagrams_of(3))
    assert [tags(cloud.select(cloud.servers == server)) for server in (1, 2)] == [{3}, {9}]
    assert len(cloud) == 700
    assert rig.wait(0.1) is None

    assert rig.feed(datagrams_of(4)) is None
    assert tags(rig.wait(0.011)) == {4, 9}  # but not for long


def test_a_frame_that_lost_datagrams_is_partial_and_evenly_thinned():
    rig, (first, _, last) = Rig(), datagrams_of(1)
    assert rig.feed([first, last]) is None
    numbers = np.rint(rig.wait(0.003).points[:, 0] * 1000)
    assert sorted(numbers) == [n for n in range(500) if n % 3 != 1]
    assert (rig.status().is_partial, rig.status().loss) == (True, pytest.approx(1 / 3))

    assert rig.feed(datagrams_of(2)[:2]) is None
    assert rig.wait(0.02) is None  # the server may only have been held up
    assert tags(rig.feed(datagrams_of(3)[:1])) == {2}
    assert tags(rig.wait(0.06)) == {3}


def test_each_kind_of_bad_datagram_is_counted_and_changes_nothing():
    rig, (a, b, c) = Rig(), datagrams_of(5)
    cloud = rig.feed([a, a[:100], c, b"hello", a, datagrams_of(4)[1], b, c])
    assert (len(cloud), tags(cloud)) == (500, {5})
    assert rig.troubles() == {
        "truncated": 1,
        "foreign": 1,
        "duplicated": 2,
        "reordered": 1,
        "late": 1,
    }
    assert rig.feed(datagrams_of(4)) is None


def test_a_silent_server_loses_its_points_and_is_picked_up_again():
    rig = Rig("ab")
    rig.feed(datagrams_of(1, server=2), "b")
    for frame in range(2, 15):
        cloud = rig.feed(datagrams_of(frame), at=frame / 30) or rig.wait(0.011)
    assert tags(cloud) == {14}
    assert [rig.status(index).is_live for index in (0, 1)] == [True, False]
    assert len(rig.wait(0.4)) == 0
    assert rig.wait(1) is None
    assert tags(rig.feed(datagrams_of(500, server=2), "b")) == {500}


def test_a_restart_is_picked_up_at_once_and_its_stragglers_are_late():
    rig = Rig()
    rig.feed(datagrams_of(900))
    assert tags(rig.feed(datagrams_of(1, session=8))) == {1}
    assert rig.feed(datagrams_of(901)) is None
    assert rig.troubles() == {"restarts": 1, "late": 3}


def test_frame_numbers_wrap_and_a_stray_one_blocks_only_briefly():
    rig = Rig()
    rig.feed(datagrams_of(2**32 - 1, sent=EPOCH))
    assert tags(rig.feed(datagrams_of(0))) == {0}
    rig.feed(datagrams_of(10**9, sent=EPOCH))
    seen = [rig.feed(datagrams_of(frame), at=frame / 30) for frame in range(1, 13)]
    assert tags(seen[-1]) == {12}


@pytest.mark.parametrize("jump_s", [3600, -3600, -0.2])
def test_rate_loss_age_and_offset_through_a_jump_of_the_clock(jump_s):
    rig, random = Rig(), np.random.default_rng(0)
    for frame in range(1, 121):
        ahead_s = 5 + jump_s * (frame > 90)
        if frame % 10 == 5:
            continue  # all three datagrams are lost
        trip_s = random.uniform(0, 0.002)
        cloud = rig.feed(
            datagrams_of(frame, sent=EPOCH + frame / 30 + ahead_s), at=frame / 30 + trip_s
        )
        assert cloud.captured_time == pytest.approx(EPOCH + frame / 30 - 0.004, abs=0.0021)
        assert rig.status().clock_offset_s == pytest.approx(ahead_s, abs=0.0021)
    status = rig.status()
    assert (status.rate_hz, status.loss) == (
        pytest.approx(27, abs=0.3),
        pytest.approx(0.1, abs=0.01),
    )
    assert status.age_s == pytest.approx(0.005, abs=0.002)


def test_an_empty_frame_is_an_empty_cloud_from_a_live_server():
    rig = Rig()
    assert rig.feed(datagrams_of(1, count=0)).points.shape == (0, 3)
    assert rig.status().is_live


POOL = [datagram for frame in range(1, 5) for datagram in datagrams_of(frame)]
mishaps = st.one_of(
    st.sampled_from(POOL),
    st.builds(
        lambda datagram, length: datagram[:length], st.sampled_from(POOL), st.integers(0, 1300)
    ),
    st.binary(max_size=60),
)


@given(st.lists(st.tuples(mishaps, st.sampled_from([0, 0.001, 0.004])), max_size=40))
def test_whatever_comes_a_cloud_is_part_of_one_frame_and_never_older(arrivals):
    rig, newest = Rig(), 0
    for datagram, pause_s in arrivals:
        for cloud in filter(None, (rig.feed([datagram]), rig.wait(pause_s))):
            (frame,) = tags(cloud)
            assert frame > newest
            assert len(np.unique(cloud.points[:, 0])) == len(cloud) <= 500
            newest = frame


@given(st.integers(0, 39), st.integers(0, 255))
def test_one_wrong_header_byte_never_raises_and_is_soon_forgotten(place, byte):
    rig, damaged = Rig(), bytearray(datagrams_of(1)[0])
    damaged[place] = byte
    rig.feed([bytes(damaged), *datagrams_of(1)[1:]])
    for frame in range(2, 15):
        cloud = rig.feed(datagrams_of(frame), at=frame / 30) or rig.wait(0.011)
    assert (len(cloud), tags(cloud)) == (500, {14})


def test_a_flood_cannot_make_memory_grow():
    rig, random, sizes = Rig(), np.random.default_rng(0), []
    for _ in range(3):
        for server, session, frame in random.integers(0, [256, 2**32, 10**6], (3000, 3)).tolist():
            rig.feed(
                datagrams_of(frame, 200, server=server, session=session)[:1], at=rig.now + 1e-3
            )
        sizes.append(len(pickle.dumps(rig.merger)))
    assert sizes[2] < 1.2 * sizes[0] < 2e6
    assert len(rig.merger.status(rig.now, 0)) == 64
