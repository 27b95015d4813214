"""JARA_ARM's two services, in front of the simulated arm."""

import time
from typing import TYPE_CHECKING, Any

import numpy as np

from rtc.idl import stubs
from rtc.wire.jara_arm import JARA_ARM, MOVING, SERVO_ON
from vision_core import InputError

if TYPE_CHECKING:  # the simulator is slow to import, and only SimArm needs it
    from vision_sim.arm.cell import Cell

_CommonSkeleton: Any = stubs("JARA_ARM__POA").ManipulatorCommonInterface_Common
_MiddleSkeleton: Any = stubs("JARA_ARM__POA").ManipulatorCommonInterface_Middle
_OK = JARA_ARM.RETURN_ID(JARA_ARM.OK, "")
_LACKING = JARA_ARM.RETURN_ID(JARA_ARM.NOT_IMPLEMENTED, "the simulated arm has joint moves only")
_NO_POSE = np.eye(3, 4).tolist()


class _Service:
    radians_per_unit = 1.0

    def __init__(self, cell: "Cell") -> None:
        self._cell, self._joints = cell, len(cell.home)

    def _in_units(self, radians: Any) -> Any:
        return (np.asarray(radians) / self.radians_per_unit).tolist()

    def _lacking(self, *_: object) -> Any:
        return _LACKING


def _lacks(*out_values: object) -> Any:
    """An operation that is not implemented must still fill its out parameters."""
    return lambda _: (_LACKING, *out_values)


class CommonService(_Service, _CommonSkeleton):
    def clearAlarms(self) -> Any:
        return _OK

    def getActiveAlarm(self) -> Any:
        return _OK, []

    def getFeedbackPosJoint(self) -> Any:
        return _OK, self._in_units(self._cell.joints(time.time()))

    def getManipInfo(self) -> Any:
        return _OK, JARA_ARM.ManipInfo("rtvision", "simulated UR5", self._joints, 10, False)

    def getSoftLimitJoint(self) -> Any:
        limit = self._in_units(self._cell.joint_limit_rad)
        return _OK, [JARA_ARM.LimitValue(upper=limit, lower=-limit)] * self._joints

    def getState(self) -> Any:
        self._cell.joints(time.time())
        return _OK, SERVO_ON * self._cell.is_powered | MOVING * self._cell.is_moving()

    def servoOFF(self) -> Any:
        self._cell.halt(time.time())
        self._cell.is_powered = False
        return _OK

    def servoON(self) -> Any:
        self._cell.is_powered = True
        return _OK

    setSoftLimitJoint = _Service._lacking


class MiddleService(_Service, _MiddleSkeleton):
    """A move returns at once, and replaces the one before."""

    def movePTPJointAbs(self, angles: list[float]) -> Any:
        if not self._cell.is_powered:
            return JARA_ARM.RETURN_ID(JARA_ARM.NOT_SV_ON_ERR, "the servos are off")
        try:
            self._cell.command(np.array(angles) * self.radians_per_unit, time.time())
        except InputError as error:
            return JARA_ARM.RETURN_ID(JARA_ARM.VALUE_ERR, str(error))
        return _OK

    def stop(self) -> Any:
        self._cell.halt(time.time())
        return _OK

    def getHome(self) -> Any:
        return _OK, self._in_units(self._cell.home)

    def goHome(self) -> Any:
        return self.movePTPJointAbs(self._in_units(self._cell.home))

    def getMaxSpeedJoint(self) -> Any:
        return _OK, self._in_units([self._cell.max_speed] * self._joints)

    getBaseOffset = _lacks(_NO_POSE)
    getFeedbackPosCartesian = _lacks(JARA_ARM.CarPosWithElbow(_NO_POSE, 0, 0))
    getMaxSpeedCartesian = _lacks(JARA_ARM.CartesianSpeed(0, 0))
    getMinAccelTimeCartesian = getMinAccelTimeJoint = _lacks(0.0)
    getSoftLimitCartesian = _lacks(*[JARA_ARM.LimitValue(0, 0)] * 3)
    closeGripper = openGripper = moveGripper = pause = resume = setHome = _Service._lacking
    moveLinearCartesianAbs = moveLinearCartesianRel = movePTPJointRel = _Service._lacking
    movePTPCartesianAbs = movePTPCartesianRel = _Service._lacking
    moveCircularCartesianAbs = moveCircularCartesianRel = _Service._lacking
    setAccelTimeCartesian = setAccelTimeJoint = _Service._lacking
    setBaseOffset = setControlPointOffset = setSoftLimitCartesian = _Service._lacking
    setMaxSpeedCartesian = setMaxSpeedJoint = setSpeedCartesian = setSpeedJoint = _Service._lacking
    setMinAccelTimeCartesian = setMinAccelTimeJoint = _Service._lacking
