"""Serial arms of revolute joints."""

from dataclasses import dataclass
from math import cos, pi, sin

import numpy as np
from numpy.typing import ArrayLike

from vision_core.arrays import Floats


@dataclass(frozen=True)
class Arm:
    """`links` are Denavit-Hartenberg rows (d, a, alpha); `marker` is in the last link's frame."""

    links: tuple[tuple[float, float, float], ...]
    marker: tuple[float, float, float]
    home: tuple[float, ...]

    @property
    def joints(self) -> int:
        return len(self.links)

    def skeleton(self, q: ArrayLike) -> Floats:
        """(joints + 2, 3) world points: the base, the end of each link, and the marker."""
        world_from_link, points = np.eye(4), [np.zeros(3)]
        for angle, (d, a, alpha) in zip(np.asarray(q).tolist(), self.links, strict=True):
            c, s, ca, sa = cos(angle), sin(angle), cos(alpha), sin(alpha)
            world_from_link = world_from_link @ np.array(
                [
                    [c, -s * ca, s * sa, a * c],
                    [s, c * ca, -c * sa, a * s],
                    [0, sa, ca, d],
                    [0, 0, 0, 1],
                ]
            )
            points.append(world_from_link[:3, 3])
        return np.array([*points, world_from_link[:3] @ (*self.marker, 1)])

    def marker_position(self, q: ArrayLike) -> Floats:
        return np.asarray(self.skeleton(q)[-1])


UR5 = Arm(
    links=(
        (0.089159, 0, pi / 2),
        (0, -0.425, 0),
        (0, -0.39225, 0),
        (0.10915, 0, pi / 2),
        (0.09465, 0, -pi / 2),
        (0.0823, 0, 0),
    ),
    marker=(0, 0, 0.1),
    home=(0, -1.2, 1.5, -1.87, -1.57, 0),
)


def random_arm(joints: int, random: np.random.Generator) -> Arm:
    """An arm about a metre long, of random build, whose home pose is well bent."""
    lengths = random.dirichlet(np.full(joints, 4.0))
    twists = [pi / 2, *random.choice([0, pi / 2, -pi / 2], joints - 1)]
    links = [
        (0.3 * a * random.random(), a, twist) for a, twist in zip(lengths, twists, strict=True)
    ]
    bends = random.uniform(0.8, 1.4, joints) * (-1.0) ** np.arange(joints)
    return Arm(tuple(links), (0.02, 0, 0.05), tuple(bends))
