import os

from tests.harness.system import CAPTURE, wait_until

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
