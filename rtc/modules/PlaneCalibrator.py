"""What rtcd loads for `manager.modules.preload: PlaneCalibrator.py`."""

from rtc.components.plane_calibrator import PlaneCalibrator
from rtc.hosts import register
from rtc.profile import spec_list

plane_calibrator_spec = spec_list(PlaneCalibrator)


def PlaneCalibratorInit(manager: object) -> None:
    register(manager, PlaneCalibrator)
