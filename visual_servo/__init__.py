"""Steering an arm by sight, with cameras that nobody calibrated (Kii, Hosoda and Asada)."""

from visual_servo.estimators import Estimator, KalmanEstimator, KiiEstimator
from visual_servo.exploring import Exploration
from visual_servo.laws import DampedLaw, KiiLaw, Law
from visual_servo.limits import JointLimits
from visual_servo.log import Step, StepLog
from visual_servo.servo import Servo
from visual_servo.status import State, Status, Stop

__all__ = [
    "DampedLaw",
    "Estimator",
    "Exploration",
    "JointLimits",
    "KalmanEstimator",
    "KiiEstimator",
    "KiiLaw",
    "Law",
    "Servo",
    "State",
    "Status",
    "Step",
    "StepLog",
    "Stop",
]
