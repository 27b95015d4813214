"""The small moves from which the Jacobian is learned."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from vision_core import InputError
from vision_core.arrays import Floats
from visual_servo.limits import JointLimits

SWAY_RATES = (7.0, 16.0)  # in rad/s
SWAY_SPEED = 0.12
SWAY_SHARE = 0.25  # of the speed and acceleration limits, at most


@dataclass(frozen=True)
class Exploration:
    """One joint after another turns by `size_rad`, which should move the marker by a few pixels.

    It does so as fast as its limits allow, but takes `least_s` or more: an arm that is slow to
    take a command would run quicker moves together.
    """

    size_rad: float = 0.016
    least_s: float = 0.0

    def __post_init__(self) -> None:
        if not (0 < self.size_rad <= 1 and 0 <= self.least_s <= 60):
            raise InputError(f"{self} is no small move; give up to 1 rad, in up to 60 s")

    def speeds(
        self, limits: JointLimits, q: Floats, dt: float, *, returning: bool
    ) -> Iterator[Floats]:
        """One step's joint speeds at a time. Each joint turns towards its farther limit.

        With `returning` it then turns back, so that the hand stays close to where it began.
        """
        size = self.size_rad
        moves = np.diag(np.where(limits.upper - q >= q - limits.lower, size, -size))
        duration_s = max(
            self.least_s,
            np.sqrt(size / limits.max_acceleration.min()),
            size / limits.max_speed.min(),
        )
        steps = int(np.ceil(duration_s / dt))
        if returning:
            # A joint turns back while the next turns out. In between, both come to rest.
            rest = np.zeros(limits.joints)
            turns = np.diff(moves, axis=0, prepend=[rest], append=[rest])
            moves = np.array([move for turn in turns for move in (turn, rest)])
        for move in moves:
            for _ in range(steps):
                yield move / (steps * dt)


def sway(limits: JointLimits, time_s: float) -> Floats:
    """Joint speeds that rock each joint by about half a degree, at a rate of its own.

    A smooth path moves the joints in one direction only, and the Jacobian goes stale in all the
    others. Swaying in the null space keeps it known, and hardly shows in the images.
    """
    rates = np.linspace(*SWAY_RATES, limits.joints)
    peaks = np.minimum(limits.max_speed, limits.max_acceleration / rates) * SWAY_SHARE
    return np.asarray(np.minimum(peaks, SWAY_SPEED) * np.sin(rates * time_s))
