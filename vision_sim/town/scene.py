"""The paper's hall of 60 by 15 m, and its total station.

The world's origin is the instrument where the parent starts, so the floor is below zero.
"""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from calibration.survey.readings import ARCSECOND, Accuracy
from calibration.survey.rig import Reading
from calibration.survey.site import Site
from vision_core import Camera
from vision_core.arrays import Floats
from vision_core.poses import invert, look_at, make_pose, transform

FLOOR_Z, CAMERA_Z = -0.9, 2.1
IMAGE_SIZE = (320, 240)
PRISMS = {
    "P1": np.array([0.2, 0.0, 0.45]),
    "P2": np.array([-0.15, 0.2, 0.5]),
    "P3": np.array([-0.15, -0.2, 1.25]),
}
LEDS = {f"L{n + 1}": np.array([0.05, 0.0, round(0.2 + 0.25 * n, 2)]) for n in range(5)}
CHILDREN = ("child1", "child2")
# Each camera's x and y, and whether it faces along y or against it.
MOUNTS = {"cam1": (-3.3, 10.6, -1.0), "cam2": (12.5, -1.1, 1.0), "cam3": (42.9, 9.3, -1.0)}
STARTS = {"parent": (0.0, 0.0, 0.0), "child1": (1.5, 1.5, 0.0), "child2": (-2.0, -0.5, 0.0)}
_WALLS = (
    [(-7, -2), (53, -2), (53, 13), (-7, 13), (-7, -2)],
    [(3, 13), (3, 3), (8, 3), (8, 13)],
    [(18, -2), (18, 7), (24, 7), (24, -2)],
    [(30, 13), (30, 4), (36, 4), (36, 13)],
)
_PITCH_DEG, _PARENT_TILT_DEG = 22.0, 0.7


@dataclass(frozen=True, eq=False)
class Town:
    """`site` is what a surveyor would be told, and `cameras` the truth."""

    site: Site
    cameras: dict[str, Camera]


def hall(seed: int = 0) -> Town:
    """Three blocks keep any one place from seeing into all three views."""
    rng = np.random.default_rng(seed)
    cameras = {name: wall_camera(*mount, rng) for name, mount in MOUNTS.items()}
    spots = {
        name: np.array([round(x), round(y + 6 * way)], float)
        for name, (x, y, way) in MOUNTS.items()
    }
    walls = [np.array(wall, dtype=float) for wall in _WALLS]
    prisms, leds = dict.fromkeys(CHILDREN, PRISMS), dict.fromkeys(CHILDREN, LEDS)
    return Town(Site(walls, spots, prisms, leds), cameras)


def wall_camera(x: float, y: float, way: float, rng: np.random.Generator) -> Camera:
    """Like the paper's, and mounted a few degrees askew."""
    ahead = (x, y + way, CAMERA_Z - np.tan(np.radians(_PITCH_DEG)))
    askew = Rotation.from_rotvec(np.radians(rng.uniform(-1, 1, 3) * (2.5, 5, 2))).as_matrix()
    focal, (cx, cy) = rng.normal(765, 5), rng.normal((160, 120), 3)
    return Camera(
        np.array([[focal, 0, cx], [0, focal, cy], [0, 0, 1]]),
        np.array([rng.uniform(-0.25, -0.1), 0, 0, 0, 0]),
        IMAGE_SIZE,
        look_at((x, y, CAMERA_Z), ahead) @ make_pose(askew, (0, 0, 0)),
    )


def parent_tilt(rng: np.random.Generator) -> Floats:
    """How the parent happens to lean, about x and y in degrees."""
    return rng.normal(0, _PARENT_TILT_DEG, 2)


class TotalStation:
    """Set up with its centre at `world_from_level`, leaning by `tilt_deg`. It reads that once."""

    def __init__(
        self,
        world_from_level: Floats,
        tilt_deg: Floats,
        noise: Accuracy,
        rng: np.random.Generator,
    ) -> None:
        tilt = Rotation.from_euler("XY", tilt_deg, degrees=True).as_matrix()
        self._from_world = invert(world_from_level @ make_pose(tilt, (0, 0, 0)))
        self._tilt_deg = rng.normal(tilt_deg, noise.tilt_arcsec / 3600).round(4).tolist()
        self._noise, self._rng = noise, rng

    def read(self, marker: str, point: Floats) -> Reading:
        """Of a prism at `point` in the world, rounded as the instrument shows it."""
        noise, normal = self._noise, self._rng.normal
        x, y, z = normal(transform(self._from_world, point), noise.prism_mm / 1000)
        distance = np.sqrt(x * x + y * y + z * z)
        distance += normal(0, noise.distance_mm / 1e3 + noise.distance_ppm / 1e6 * distance)
        angles = np.arctan2([-y, np.hypot(x, y)], [x, z])
        angles_deg = np.degrees(normal(angles, noise.angle_arcsec * ARCSECOND)) % 360
        return Reading(
            marker, round(float(distance), 4), *angles_deg.round(5).tolist(), *self._tilt_deg
        )
