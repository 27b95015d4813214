"""What rtcd loads for `manager.modules.preload: VisualServo.py`."""

from rtc.components.visual_servo import VisualServo
from rtc.hosts import register
from rtc.profile import spec_list

visualservo_spec = spec_list(VisualServo)


def VisualServoInit(manager: object) -> None:
    register(manager, VisualServo)
