"""The soak's verdicts. The soak itself is too long for a test."""

import threading

import numpy as np

from benchmarks import soak
from tests.harness.system import wait_until


def test_a_slow_leak_fails_though_warming_up_and_bursts_do_not():
    samples = np.tile([120.0, 14, 24], (2400, 2, 1))
    samples[:500] /= 2
    samples[2000:2100] *= 2
    assert soak.growths(["camera", "client"], samples) == []

    samples[:, 1, 0] += np.linspace(0, 10, 2400)  # 10 kB for each connection
    samples[:, 1, 2] += np.arange(2400) // 120  # a socket for each server that was killed
    assert soak.growths(["camera", "client"], samples) == [
        "client grew from 124 to 129 MB",
        "client grew from 31 to 42 descriptors",
    ]


def test_a_step_that_hangs_or_raises_fails(monkeypatch):
    release = threading.Event()
    hanging = soak.Worker([("connecting", release.wait)], 0, 0, least=1)
    raising = soak.Worker([("restarting", lambda: 1 / 0)], 0, 0, least=1)
    raising.run()
    assert "ZeroDivisionError" in raising.failure

    monkeypatch.setattr(soak, "HANG_S", 0)
    monkeypatch.setattr(soak.faulthandler, "dump_traceback", lambda: None)
    hanging.start()
    assert wait_until(lambda: hanging.failure) == "connecting hangs"
    release.set()


def test_only_a_traceback_through_our_code_fails():
    theirs = 'Traceback (most recent call last):\n  File "/lib/OpenRTM_aist/PortBase.py"\nTRANSIENT'
    ours = theirs.replace("\nTRANSIENT", '\n  File "/lib/rtc/ports.py"\nKeyError')
    assert soak.our_tracebacks(f"INFO\n{theirs}\n{ours}\nINFO\n") == [ours]
