"""Control laws: from the error in the images to joint speeds."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vision_core import InputError
from vision_core.arrays import Floats
from visual_servo.estimators import positive_definite
from visual_servo.limits import within


class Demand(NamedTuple):
    """What a law is asked, for n joints and m features."""

    q: Floats  # (n,)
    jacobian: Floats  # (m, n); the column of a joint that is held at a limit is zero
    covariance: Floats  # (n, n), of each row of `jacobian`
    error: Floats  # (m,) target minus features
    target_velocity: Floats  # (m,)
    spare: Floats  # (n,) speeds for the null space, such as away from the joint limits
    max_acceleration: Floats  # (n,)
    dt: float
    may_probe: bool = False  # not at the goal, and not along a path


class Law(ABC):
    patience = 1.0  # how many times as long as usual the error may take to shrink

    @abstractmethod
    def speeds(self, demand: Demand) -> Floats:
        """(n,) joint speeds. The servo brings them within its limits."""


class DampedLaw(Law):
    """Least squares, damped by the uncertainty P of the Jacobian.

    The expected miss of speeds v is |J v - wanted|^2 + m v'Pv. So a direction that was not explored
    is not used, and nor is the fourth direction that noise invents for two views of one point.
    On a long way it is damped evenly too, or it would keep to the joints that it has used so far.
    """

    CAUTION = 0.1  # the weight of v'Pv; below 1, because a move also teaches
    DAMPING = (0.01, 0.06)  # as shares of the Jacobian's norm: at the goal, and far from it
    FAR_PX = 40.0
    MAX_SHARE = 0.5  # of the error, corrected in one step
    BRAKING = 0.75  # the share of the acceleration limit that the approach counts on
    PROBING_PX = 0.5  # for more error than this that no known direction corrects, it probes
    PROBING_GAIN = 3.0  # a probe may show as this many times that excess
    PROBING_RAD = 0.04

    def __init__(self, time_constant_s: float = 0.06) -> None:
        if not 0 < time_constant_s < np.inf:
            raise InputError(f"time_constant_s is {time_constant_s}; give a time above 0")
        self._time_constant_s = time_constant_s

    def speeds(self, demand: Demand) -> Floats:
        jacobian, error = demand.jacobian, demand.error
        features, joints = jacobian.shape
        way_px = np.inf if demand.target_velocity.any() else np.linalg.norm(error)
        share = np.interp(way_px, (0, self.FAR_PX), self.DAMPING)
        floor = (share * np.linalg.norm(jacobian)) ** 2 + 1e-9
        damping = self.CAUTION * features * demand.covariance + floor * np.eye(joints)
        inverse = np.linalg.solve(jacobian.T @ jacobian + damping, jacobian.T)
        rate = min(-np.expm1(-demand.dt / self._time_constant_s), self.MAX_SHARE) / demand.dt

        way = inverse @ error
        stoppable = np.sqrt(2 * self.BRAKING * demand.max_acceleration * np.abs(way))
        spare = demand.spare + rate * self._probe(demand, error - jacobian @ way)
        rest: Floats = spare + inverse @ (demand.target_velocity - jacobian @ spare)
        return within(rate * way, stoppable + 1e-12) + rest

    def _probe(self, demand: Demand, left: Floats) -> Floats:
        """A move in the least known direction, which may be the one that corrects `left`."""
        excess_px = np.linalg.norm(left) - self.PROBING_PX
        if excess_px <= 0 or not demand.may_probe or not demand.covariance.any():
            return np.zeros_like(demand.q)
        variances, directions = np.linalg.eigh(demand.covariance)
        size = min(self.PROBING_GAIN * excess_px / np.sqrt(variances[-1]), self.PROBING_RAD)
        helps = demand.error @ demand.jacobian @ directions[:, -1]
        return np.asarray(np.sign(helps) * size * directions[:, -1])


class KiiLaw(Law):
    """Equation (4) of Kii, Hosoda and Asada:  v = J+ xd' + (I - J+ J) k - K J' (x - xd).

    `gain` is K: a number, a diagonal or a matrix, of the joints' size. None takes, at each step,
    the number that corrects half of the error in the Jacobian's strongest direction.
    `redundancy` gives k from the joint angles. None takes the servo's own.
    """

    patience = 30.0  # the weakest direction converges with the square of its singular value
    RANK_TOLERANCE = 0.05  # J+ takes a singular value below this share of the largest for noise

    def __init__(
        self,
        gain: ArrayLike | None = None,
        redundancy: Callable[[Floats], ArrayLike] | None = None,
    ) -> None:
        self._gain, self._redundancy = gain, redundancy

    def speeds(self, demand: Demand) -> Floats:
        jacobian, descent = demand.jacobian, demand.jacobian.T @ demand.error
        if self._gain is None:
            correction = descent * 0.5 / (demand.dt * np.linalg.norm(jacobian, 2) ** 2 + 1e-9)
        else:
            correction = positive_definite("K", self._gain, len(descent)) @ descent
        k = demand.spare if self._redundancy is None else np.asarray(self._redundancy(demand.q))
        inverse = np.linalg.pinv(jacobian, self.RANK_TOLERANCE)
        return np.asarray(correction + k + inverse @ (demand.target_velocity - jacobian @ k))
