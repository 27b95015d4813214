"""What rtcd loads for `manager.modules.preload: SimArm.py`."""

from rtc.components.sim_arm import SimArm
from rtc.hosts import register
from rtc.profile import spec_list

simarm_spec = spec_list(SimArm)


def SimArmInit(manager: object) -> None:
    register(manager, SimArm)
