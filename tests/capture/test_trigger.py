import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from camera_capture import Trigger
from camera_capture.trigger import Shot


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


def shots_at(times, trigger, clock):
    taken = []
    for clock.now in times:
        taken += [clock.now] if trigger.due() else []
    return taken


@given(st.lists(st.tuples(st.integers(-3, 9), st.integers(0, 5))))
def test_every_request_is_served_once(steps):
    trigger, served = Trigger(continuous=False, frame_rate=0), []
    for count, polls in [*steps, (0, 9 * len(steps) + 1)]:
        trigger.request(count)
        served += filter(None, (trigger.due() for _ in range(polls)))
    assert served == [Shot.REQUESTED] * sum(max(count, 0) for count, _ in steps)


@pytest.mark.parametrize(
    ("poll_hz", "frames"), [(1000, 300), (200, 300), (45, 300), (30, 300), (10, 100)]
)
def test_the_frame_rate_holds_whatever_the_polling(poll_hz, frames):
    clock = Clock()
    jitter = np.random.default_rng(0).uniform(-4e-4, 4e-4, 10 * poll_hz)
    times = np.arange(10 * poll_hz) / poll_hz + jitter
    taken = shots_at(times, Trigger(continuous=True, frame_rate=30, clock=clock), clock)
    assert len(taken) == pytest.approx(frames, abs=1)


def test_a_pause_is_not_made_up_for():
    clock = Clock()
    trigger = Trigger(continuous=True, frame_rate=10, clock=clock)
    assert shots_at([0, 5, 5.01, 5.02, 5.11], trigger, clock) == [0, 5, 5.11]
