"""What waits for a receiver that is stuck, and what a slow reader misses."""

import logging
import threading

import numpy as np
import pytest

from rtc.hosts.delivery import Fanout
from rtc.idl import OpenRTM, OpenRTM__POA
from rtc.orb import retire, start_orb
from rtc.ports import InPort, OutPort
from rtc.wire import MultiCameraImage
from tests.harness.system import wait_until
from vision_core import Frame, Image


class Stuck(OpenRTM__POA.InPortCdr):
    def __init__(self):
        self.numbers, self.gate = [], threading.Event()

    def put(self, cdr):
        self.numbers.append(MultiCameraImage().unpack(cdr).camera_set_id)
        self.gate.wait()
        return OpenRTM.PORT_OK


@pytest.mark.parametrize(
    ("counted", "length", "expected"),
    [(False, "", [0, 4, 5]), (True, "", [*range(6)]), (False, "9", [*range(6)])],
)
def test_large_frames_pile_up_only_if_that_was_asked_for(monkeypatch, counted, length, expected):
    monkeypatch.setattr("rtc.hosts.connector.DEFAULT_BUFFER_BYTES", 25_000)
    orb, receiver, port = start_orb(), Stuck(), OutPort(MultiCameraImage(), "")
    port.outlet = fanout = Fanout(logging.getLogger("tests"), print)
    ior = orb.object_to_string(receiver._this())
    fanout.add("id", "test", {"corba_cdr.inport_ior": ior, "buffer.length": length})
    for number in range(6):
        port.write(Frame((Image(np.zeros((100, 100), np.uint8)),), number), counted=counted)
        wait_until(lambda: receiver.numbers)
    receiver.gate.set()
    wait_until(lambda: receiver.numbers[-1] == 5)
    fanout.remove("id")
    retire(receiver)
    assert receiver.numbers == expected


def test_an_in_port_counts_what_it_skips():
    port = InPort(MultiCameraImage(), "", backlog=2)
    for number in range(7):
        port.deliver(MultiCameraImage().pack(Frame((), number)), True)
    assert (port.read().camera_set_id, port.read(), port.skipped) == (6, None, 6)
