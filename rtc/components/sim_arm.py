import time

import numpy as np

from rtc import settings
from rtc.component import Component
from rtc.ports import InPort, OutPort, ProvidedPort
from rtc.wire.jara_arm import COMMON, JARA_ARM, MIDDLE, RADIANS_PER_UNIT
from rtc.wire.jara_arm_services import CommonService, MiddleService
from rtc.wire.standard import Timed, TimedDoubleSeq, TimedString


class SimArm(Component):
    """A simulated UR5 with a red marker on its hand, beside a box.

    A CameraCapture in the same rtcd films it as the source `sim:arm`. Activation puts it at home
    and switches its servos on.
    """

    qRef = InPort(TimedDoubleSeq(), "The six joint angles to go to, in radians.", backlog=1)
    fault = InPort(
        TimedString(),
        "Trouble to try a servo with: `hide` the marker, `knock` a camera, `jam` the arm, "
        "`freeze` the images, or `none`.",
    )
    q = OutPort(TimedDoubleSeq(), "The joint angles in radians, each cycle.")
    truth = OutPort(
        TimedDoubleSeq(),
        "The marker's x, y and z, then the least clearance so far between the box and any part "
        "of the arm, in metres. 0 or less is contact.",
    )
    common = ProvidedPort(getattr(JARA_ARM, COMMON), "State and joint angles.", name=COMMON)
    middle = ProvidedPort(getattr(JARA_ARM, MIDDLE), "Absolute joint moves, and stop.", name=MIDDLE)

    jara_units = settings.choice("radians", RADIANS_PER_UNIT, "The services' unit of angle.")

    def __init__(self, name: str) -> None:
        from vision_sim.arm.cell import shared_cell

        super().__init__(name)
        self._cell = shared_cell()
        self.common.servant = CommonService(self._cell)
        self.middle.servant = MiddleService(self._cell)

    def on_activate(self) -> None:
        for port in (self.common, self.middle):
            port.servant.radians_per_unit = self.jara_units
        self._cell.reset()
        self._cell.is_powered = True

    def on_execute(self) -> None:
        now, cell = time.time(), self._cell
        for fault in self.fault.read_all():
            cell.set_fault(fault.data)
        if (command := self.qRef.read()) is not None:
            cell.command(command.data, now)
        self.q.write(Timed(cell.joints(now), now))
        if self.truth.connected:
            self.truth.write(Timed(np.append(cell.marker_m, cell.least_clearance_m), now))

    def on_deactivate(self) -> None:
        self.common.servant.servoOFF()
