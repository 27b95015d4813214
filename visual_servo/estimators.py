"""Online estimates of the Jacobian J in dx = J dq, from joint angles q and image features x."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from vision_core import InputError
from vision_core.arrays import Floats

JUMP_PX = 3.0  # a smaller surprise is never taken for a jump
JUMP_SIGMAS = 5.0


class Estimator(ABC):
    """A model of the features around the arm's pose. One instance serves one Servo."""

    features: Floats  # as of the last image
    jacobian: Floats  # (features, joints)
    covariance: Floats  # (joints, joints), of each row of `jacobian`; zero if not known
    needs_exploring = True

    @abstractmethod
    def start(self, q: Floats, features: Floats) -> None:
        """Forget the Jacobian, and begin at this observation."""

    @abstractmethod
    def update(self, q: Floats, features: Floats | None) -> bool:
        """Take one step's observation; None if it has no new image.

        Returns False, and learns nothing, if the features jumped as no move of the arm explains.
        """

    @abstractmethod
    def predict(self, q: Floats) -> Floats:
        """The features at joint angles near the last ones."""


class KalmanEstimator(Estimator):
    """A Kalman filter of the features and their Jacobian, which drifts as the arm travels.

    The noise is in the features and not in their differences, so the features are part of the
    state. All of them see the same moves, and so share one covariance. The pixel noise is learned.

    An image is often older than its time stamp says. One filter runs for each of LAGS by which
    the images may trail the joint angles, and the one that has predicted best is believed.
    """

    LAGS = np.arange(0, 5.1, 0.5)  # in steps
    LAG_PENALTY = 4.0  # the log-likelihood that a step of lag must earn
    PLAUSIBLE = 10.0  # a lag that is further behind the best cannot explain a jump away
    PRIOR_PX_PER_RAD = 2000.0
    DRIFT_PER_RAD = 0.3  # a column's variance grows by this share of its square, a radian
    DRIFT_STEP_RAD = 0.004  # trembling within this is no travel
    WANDER = 0.05  # the features' own variance a step, as a share of the noise's
    SURPRISE = 4.0  # past this multiple of the expected variance, the filter loosens to follow
    MEMORY_RAD = 2.0

    def __init__(self) -> None:
        self._noise_px2 = 0.5**2
        self._cost = np.zeros(len(self.LAGS))
        self._best, self._is_plausible = 0, np.ones(len(self.LAGS), bool)
        self._history: Floats | None = None

    @property
    def lag_steps(self) -> float:
        """By how many steps the images trail the joint angles that they come with."""
        return float(self.LAGS[self._best])

    def start(self, q: Floats, features: Floats) -> None:
        if self._history is None:
            self._history = np.tile(q, (int(self.LAGS[-1]) + 1, 1))  # newest first
            ages = np.arange(len(self._history))
            self._blend = np.maximum(1 - np.abs(self.LAGS[:, None] - ages), 0)
        self._q = self._blend @ self._history
        self._milestone = self._q
        # For each lag: the features in row 0, and below them the Jacobian's transpose.
        self._state = np.zeros((len(self.LAGS), 1 + len(q), len(features)))
        self._state[:, 0] = features
        variances = [self._noise_px2, *[self.PRIOR_PX_PER_RAD**2] * len(q)]
        self._covariance = np.tile(np.diag(variances), (len(self.LAGS), 1, 1))
        self._publish()

    def update(self, q: Floats, features: Floats | None) -> bool:
        assert self._history is not None, "start comes first"
        self._history = np.vstack([q, self._history[:-1]])
        if features is None:
            return True
        lagged = self._blend @ self._history
        motion = np.tile(np.eye(1 + len(q)), (len(self.LAGS), 1, 1))
        motion[:, 0, 1:] = lagged - self._q
        travel = np.linalg.norm(lagged - self._milestone, axis=1)
        travel[travel < self.DRIFT_STEP_RAD] = 0
        drift = (motion * self._drift(travel)[:, None]) @ motion.swapaxes(1, 2)
        state = motion @ self._state
        covariance = motion @ self._covariance @ motion.swapaxes(1, 2) + drift

        miss = features - state[:, 0]
        expected = covariance[:, 0, 0] + self._noise_px2
        has_jumped = np.abs(miss).max(axis=1) > JUMP_PX + JUMP_SIGMAS * np.sqrt(expected)
        if has_jumped[self._is_plausible].all():
            return False
        surprise = np.square(miss).mean(axis=1) / expected
        # A heavy-tailed likelihood, so that one odd image does not decide the lag.
        cost = self._cost + len(features) * (np.log(expected) / 2 + np.log1p(surprise))
        loosening = np.maximum(surprise / self.SURPRISE - 1, 0) * expected / drift[:, 0, 0]
        covariance += drift * loosening[:, None, None]
        gain = covariance[:, :, :1] / (covariance[:, :1, :1] + self._noise_px2)
        covariance -= gain * covariance[:, :1]
        # A longer lag has seen fewer moves. What it has yet to learn is charged to it now.
        unlearned = len(features) / 2 * np.linalg.slogdet(covariance)[1]
        score = cost + unlearned + self.LAG_PENALTY * self.LAGS
        best = int(score.argmin())
        self._state = state + gain * miss[:, None]
        self._covariance = (covariance + covariance.swapaxes(1, 2)) / 2
        self._q, self._milestone = lagged, np.where(travel[:, None] > 0, lagged, self._milestone)
        self._best, self._is_plausible = best, score < score[best] + self.PLAUSIBLE
        self._cost = (cost - cost[best]) * np.exp(-travel[best] / self.MEMORY_RAD)
        self._learn_noise(surprise[best], expected[best])
        self._publish()
        return True

    def predict(self, q: Floats) -> Floats:
        features: Floats = self.features + self.jacobian @ (q - self._q[self._best])
        return features

    def _drift(self, travel: Floats) -> Floats:
        """(lags, 1 + joints) variances that this step adds to the state."""
        columns = np.square(self._state[:, 1:]).mean(axis=2)
        columns += 0.05 * columns.max(axis=1, keepdims=True)  # an idle joint may come into play
        wander = np.full(len(travel), self.WANDER * self._noise_px2)
        return np.column_stack([wander, self.DRIFT_PER_RAD * travel[:, None] * columns])

    def _learn_noise(self, surprise: float, expected: float) -> None:
        """A miss speaks of the noise as far as the noise was expected to cause it."""
        rate = 0.15 * self._noise_px2 / expected
        self._noise_px2 *= np.exp(rate * (min(surprise, self.SURPRISE) - 1))
        self._noise_px2 = max(self._noise_px2, 0.1**2)

    def _publish(self) -> None:
        self.features, self.jacobian = self._state[self._best, 0], self._state[self._best, 1:].T
        self.covariance = self._covariance[self._best, 1:, 1:]


class KiiEstimator(Estimator):
    """Equation (3) of Kii, Hosoda and Asada, with the factor that the print lacks:

        J += (dx - J dq) dq' W / (rho + dq' W dq)

    `weights` is W: a number, a diagonal or a matrix. A move much shorter than sqrt(rho / W)
    teaches little, which keeps noise out; `rho` near 0 believes each observation.
    """

    def __init__(self, weights: ArrayLike = 3e4, rho: float = 0.9) -> None:
        if not 0 <= rho <= 1:
            raise InputError(f"rho is {rho}; give a number from 0 to 1")
        self._given_weights, self._rho = weights, rho

    def start(self, q: Floats, features: Floats) -> None:
        self._weights = positive_definite("W", self._given_weights, len(q))
        self._q, self.features = q, features
        self._explored = np.zeros(len(q), bool)
        self.jacobian = np.zeros((len(features), len(q)))
        self.covariance = np.zeros((len(q), len(q)))

    def update(self, q: Floats, features: Floats | None) -> bool:
        if features is None:
            return True
        move, miss = q - self._q, features - self.predict(q)
        # It keeps no covariance, so a jump is what even a reversed Jacobian would not explain.
        explicable = 2 * (JUMP_PX + np.linalg.norm(self.jacobian) * np.linalg.norm(move))
        if self._explored.all() and np.abs(miss).max() > explicable:
            return False
        weighted = move @ self._weights
        if (scale := self._rho + weighted @ move) > 0:
            self.jacobian = self.jacobian + np.outer(miss, weighted) / scale
        self._explored |= np.abs(move) > np.abs(move).max() / 2
        self._q, self.features = q, features
        return True

    def predict(self, q: Floats) -> Floats:
        return self.features + self.jacobian @ (q - self._q)


def positive_definite(name: str, given: ArrayLike, joints: int) -> Floats:
    """The (joints, joints) matrix that a number, a diagonal or a matrix stands for."""
    matrix = np.array(given, dtype=float)
    if matrix.ndim < 2 and matrix.size in (1, joints):
        matrix = np.diag(np.resize(matrix, joints))
    if not (
        matrix.shape == (joints, joints)
        and np.isfinite(matrix).all()
        and np.linalg.eigvalsh(matrix + matrix.T)[0] > 0
    ):
        raise InputError(
            f"{name} must be a number above 0, {joints} of them, "
            f"or a positive definite {joints}x{joints} matrix"
        )
    return matrix
