"""The example servo system in a real rtcd."""

from contextlib import ExitStack

import numpy as np

from rtc.client import Receiver
from rtc.conf import parse_conf
from rtc.wire.standard import Timed, TimedDoubleSeq, TimedString
from rtvision.layouts.servo import system_file
from rtvision.systems import system_conf
from tests.harness.ports import sender
from tests.harness.system import wait_until

SERVO, ARM = "VisualServo0", "SimArm0"
TIMEOUT_S = 1.5  # long enough for a busy machine


class Rig(ExitStack):
    """Connected from the system file by stock rtshell, and not yet active."""

    def __init__(self, system, frame_rate=15, page_port=0):
        super().__init__()
        self.system = system
        conf = {
            key: value
            for key, value in parse_conf(system_conf("servo", "")).items()
            if key.startswith(("Vision.", "manager.components"))
        }
        names = conf["manager.components.precreate"].split(",")
        conf["manager.modules.preload"] = ",".join(f"{name}.py" for name in names)
        conf["exec_cxt.periodic.rate"] = 60
        conf["Vision.CameraCapture.conf.default.frame_rate"] = frame_rate
        self.rtcd = system.start(conf, last="Viewer0")
        xml = system_file(str(system.address), page_port, timeout_s=str(TIMEOUT_S))
        (system.folder / "servo.xml").write_text(xml)
        system.tool("rtresurrect", "servo.xml")
        self.statuses = self.receiver(SERVO, "status")
        self._numbers = sender(system, SERVO, "target", TimedDoubleSeq())
        self._scene = sender(system, SERVO, "scene", TimedString())
        self._fault = sender(system, ARM, "fault", TimedString())
        self.status = None

    def receiver(self, name, port, **options):
        return self.enter_context(
            Receiver(self.system.path(name, port), **{"backlog": 1, **options})
        )

    def go_to(self, target):
        self._numbers(Timed(np.array(target, float)))

    def follow(self, text):
        self._scene(Timed(text))

    def set_fault(self, fault):
        self._fault(Timed(fault))

    def wait_for(self, condition):
        def look():
            self.status = self.statuses.read(1)
            return self.status is not None and condition(self.status)

        try:
            wait_until(look, timeout_s=90)
        except AssertionError:
            raise AssertionError(f"the last status was {self.status}") from None
        return self.status
