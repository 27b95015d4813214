"""Reaching trials on exact projections: random cameras, a random goal, noise and delay."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial.transform import Rotation

from vision_core import Camera
from vision_core.arrays import Floats
from vision_core.poses import look_at, make_pose
from vision_sim.arm.kinematics import UR5, Arm

SIZE = (640, 480)
RATE_HZ = 30.0
DISTANCE_M = 1.5
GOAL_RAD = 0.4

Controller = Callable[[Floats, Floats, Floats, float], Floats]


def aimed_camera(position: Floats, center: Floats, focal_px: float, roll: float = 0.0) -> Camera:
    matrix = np.array([[focal_px, 0, SIZE[0] / 2], [0, focal_px, SIZE[1] / 2], [0, 0, 1]])
    return turned(Camera(matrix, np.zeros(5), SIZE, look_at(position, center)), (0, 0, roll))


def turned(camera: Camera, rotation_vector: tuple[float, float, float]) -> Camera:
    """`camera`, turned about its own axes."""
    turn = make_pose(Rotation.from_rotvec(rotation_vector).as_matrix(), np.zeros(3))
    return replace(camera, world_from_camera=camera.pose @ turn)


@dataclass
class Trial:
    """The truth of one trial. `q` moves as it runs, and a camera may be swapped between runs."""

    arm: Arm
    cameras: list[Camera]
    q: Floats
    target: Floats
    random: np.random.Generator

    @classmethod
    def at_random(
        cls, random: np.random.Generator, arm: Arm = UR5, cameras: int = 2, focal_px: float = 600.0
    ) -> "Trial":
        """Cameras 1.5 m from the hand, 15 to 90 degrees apart, and rolled by any angle."""
        q = arm.home + random.uniform(-0.3, 0.3, arm.joints)
        goal = q + random.uniform(-GOAL_RAD, GOAL_RAD, arm.joints)
        center = (arm.marker_position(q) + arm.marker_position(goal)) / 2
        azimuths = (
            random.uniform(0, 2 * np.pi) + np.radians(random.uniform(15, 90, cameras)).cumsum()
        )
        placed = []
        for azimuth in azimuths:
            turn = Rotation.from_euler("yz", [-random.uniform(0, 0.9), azimuth])
            position = center + turn.apply([DISTANCE_M, 0, 0])
            placed.append(aimed_camera(position, center, focal_px, random.uniform(-np.pi, np.pi)))
        trial = cls(arm, placed, q, np.zeros(0), random)
        trial.target = trial.features(goal)
        return trial

    def features(self, q: Floats) -> Floats:
        """The marker's exact pixels: x and y in each camera in turn."""
        position = self.arm.marker_position(q)
        return np.concatenate([camera.project(position) for camera in self.cameras])

    def jacobian(self, q: Floats) -> Floats:
        here, nudges = self.features(q), 1e-6 * np.eye(len(q))
        return np.column_stack([self.features(q + nudge) - here for nudge in nudges]) / 1e-6

    def run(
        self,
        controller: Controller,
        frames: int,
        *,
        noise_px: float = 0.3,
        delay: int = 0,
        image_lag: int = 0,
        dt: float = 1 / RATE_HZ,
    ) -> Floats:
        """The true distance from the target after each frame, in pixels over all the features.

        Images and joint angles come `delay` frames late, and the images `image_lag` more.
        """
        past = deque([(self.q, self.features(self.q))], maxlen=1 + delay + image_lag)
        errors = []
        for _ in range(frames):
            q, exact = past[max(len(past) - 1 - delay, 0)][0], past[0][1]
            seen = exact + self.random.normal(0, noise_px, len(exact))
            self.q = self.q + controller(q, seen, self.target, dt) * dt
            past.append((self.q, self.features(self.q)))
            errors.append(np.linalg.norm(past[-1][1] - self.target))
        return np.array(errors)


def settling_frames(errors_px: Floats, tolerance_px: float = 1.0, stay: int = 30) -> float:
    """The frames until the error is within tolerance for good. Infinite unless `stay` follow."""
    outside = np.flatnonzero(~(errors_px <= tolerance_px))
    frames = outside[-1] + 2 if len(outside) else 1
    return float(frames) if frames + stay <= len(errors_px) else np.inf
