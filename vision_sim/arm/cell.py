"""The work cell: a UR5 on a table, a box in its way, and two cameras."""

import threading
from dataclasses import replace
from functools import cache

import numpy as np

from vision_core import InputError
from vision_core.arrays import Floats
from vision_core.parsing import choose
from vision_core.poses import level_pose
from vision_sim.arm.kinematics import UR5
from vision_sim.arm.trials import aimed_camera, turned
from vision_sim.obstacles import Box, ObstacleWorld, Rig
from visual_servo.planning import Scene

HOME = np.array([-0.72, -1.2, 1.85, -2.22, -1.57, 0.0])
GOAL_M = np.array([-0.56, -0.29, 0.08])
BOX = Box(
    level_pose((-0.55, 0.0, -0.55), 0.06),
    np.array([0.16, 0.06, 0.06]),
)
MARKER_RADIUS_M = 0.016
LINK_RADII_M = (0.06, 0.045, 0.038, 0.033, 0.033, 0.028, 0.005)  # the last is the marker's stalk
MARGIN_PX = 24.0
DRIVE_LAG_S = 0.02
FAULTS = ("hide", "knock", "jam", "freeze", "none")

_CENTER_M = np.array([-0.5, 0.0, 0.22])
_RIG = Rig(
    aimed_camera(np.array([-1.75, 0.3, 0.95]), _CENTER_M, 720.0, roll=0.05),
    aimed_camera(np.array([-1.8, -0.3, 0.8]), _CENTER_M, 680.0, roll=-0.12),
)
_KNOCK = (0.02, -0.04, 0.5)
_SAMPLES = np.linspace(0, 1, 24)[:, None, None]  # along each link, for its clearance


class Cell:
    """The truth. Any thread may call it; the arm moves as the times that it is given advance.

    `fault` is one of FAULTS: the marker is hidden, the left camera is knocked round, the arm is
    jammed, or the cameras repeat their last image.
    """

    home, joint_limit_rad, max_speed = HOME, 2 * np.pi, 3.0

    def __init__(self) -> None:
        self.is_powered = False
        self._lock = threading.Lock()
        self.reset()

    def reset(self) -> None:
        with self._lock:
            self.fault, self.rig = "none", _RIG
            self.least_clearance_m = clearance_m(HOME)
            self._q, self._command, self._time_s = HOME, HOME, -np.inf

    def set_fault(self, fault: str) -> None:
        self.fault = fault = choose(fault, FAULTS, "fault")
        self.rig = replace(_RIG, left=turned(_RIG.left, _KNOCK)) if fault == "knock" else _RIG

    def command(self, q: Floats, now: float) -> None:
        """The drives follow `q` with a short lag, up to their top speed."""
        if q.shape != HOME.shape or not (np.abs(q) <= self.joint_limit_rad).all():
            raise InputError(f"the arm takes {len(HOME)} angles within a turn of zero, not {q}")
        self.joints(now)
        if self.is_powered:
            self._command = q

    def halt(self, now: float) -> None:
        self._command = self.joints(now)

    def joints(self, now: float) -> Floats:
        with self._lock:
            dt, self._time_s = min(now - self._time_s, 1.0), max(now, self._time_s)
            if dt > 0 and self.fault != "jam" and self.is_moving(1e-7):
                move = (self._command - self._q) * -np.expm1(-dt / DRIVE_LAG_S)
                self._q = self._q + np.clip(move, -self.max_speed * dt, self.max_speed * dt)
                self.least_clearance_m = min(self.least_clearance_m, clearance_m(self._q))
            return self._q

    @property
    def marker_m(self) -> Floats:
        return UR5.marker_position(self._q)

    def is_moving(self, tolerance_rad: float = 2e-3) -> bool:
        return bool(np.abs(self._command - self._q).max() > tolerance_rad)


@cache
def shared_cell() -> Cell:
    """The one that SimArm moves and `sim:arm` films, which must therefore share a process."""
    return Cell()


def clearance_m(q: Floats) -> float:
    """From the box to the nearest part of the arm or its marker; 0 or less is contact."""
    points = UR5.skeleton(q)
    links = points[:-1] + _SAMPLES * np.diff(points, axis=0)
    gaps = BOX.distance(links) - LINK_RADII_M
    return float(min(gaps.min(), BOX.distance(points[-1:])[0] - MARKER_RADIUS_M))


def marked_scene(seed: int = 0) -> Scene:
    """The box and a goal beyond it, as someone would click them: each pixel a little off."""
    world = ObstacleWorld(_RIG, [BOX], np.array([UR5.marker_position(HOME), GOAL_M]))
    return world.mark(np.random.default_rng(seed), margin_px=MARGIN_PX)
