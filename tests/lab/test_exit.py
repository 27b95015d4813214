"""Processes and connections that end at a bad moment."""

import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from rtc.client import Receiver
from tests.harness.system import CAPTURE, OPENRTM_PYTHON, SERVER, STOCK_RTCD, System, wait_until

# It draws out Python's shutdown, as a loaded machine does, until the receiver has gone.
SLOW_SHUTDOWN = """
import builtins, os, time

class Slow:
    def __del__(self, write=os.write, sleep=time.sleep):
        write(1, b"shutting down")
        sleep(3)

builtins.slow = Slow()
"""


def test_a_call_that_returns_late_does_not_abort_the_exit(embedded):
    (embedded.folder / "sitecustomize.py").write_text(SLOW_SHUTDOWN)
    conf = {
        "manager.components.precreate": "CameraCapture",
        "manager.components.preactivation": CAPTURE,
        f"Vision.{CAPTURE}.conf.default.frame_rate": 2,
    }
    environment = {**os.environ, "PYTHONPATH": str(embedded.folder)}
    rtcd = embedded.start(conf, last=CAPTURE, env=environment)
    stalled = embedded.sink(CAPTURE, "images", "--delay", "100")
    stalled.wait_for_count(1)
    rtcd.popen.terminate()
    wait_until(lambda: "shutting down" in rtcd.output or rtcd.popen.poll() is not None)
    stalled.kill()
    assert rtcd.popen.wait(30) == 0, rtcd.output
    assert embedded.names() == []


@pytest.mark.usefixtures("openrtm_python")
def test_an_openrtm_port_forgets_a_killed_sender_at_the_first_look(tmp_path):
    with System("openrtm", tmp_path) as stock:
        sender = stock.start({"manager.components.precreate": "CameraCapture"}, last=CAPTURE)
        stock.start({"manager.components.precreate": "PointCloudServer"})
        stock.connect_capture_to_server()
        in_port = stock.port(SERVER, "images")
        assert len(in_port.get_connector_profiles()) == 1  # this leaves it a socket to the sender
        sender.kill()
        assert in_port.get_connector_profiles() == []


@pytest.mark.usefixtures("openrtm_python")
def test_an_openrtm_port_is_listed_while_its_connections_come_and_go(tmp_path):
    def connect_and_leave(_):
        Receiver(stock.path(CAPTURE, "images")).close()

    with System("openrtm", tmp_path) as stock, ThreadPoolExecutor(4) as pool:
        restless = f"import sys; sys.setswitchinterval(1e-4); {STOCK_RTCD}"
        stock.start(command=[OPENRTM_PYTHON, "-c", restless])
        list(pool.map(connect_and_leave, range(800)))
        assert stock.port(CAPTURE, "images").get_connector_profiles() == []
