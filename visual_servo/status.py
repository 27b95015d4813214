"""What the servo is doing, and why it has stopped."""

from dataclasses import dataclass, field
from enum import Enum

import numpy as np

from vision_core.arrays import Floats


class State(Enum):
    IDLE = "idle"
    PLANNING = "planning"
    EXPLORING = "exploring"
    MOVING = "moving"
    REACHED = "reached"
    STOPPED = "stopped"


class Stop(Enum):
    """The value tells the operator what happened, and what to do."""

    LOST_MARKER = "the marker is lost; bring it into both images"
    STALE_IMAGES = "the images are stale; check the cameras and the tracker"
    STALE_JOINTS = "the joint angles are stale; check that the arm runs and reports them"
    NOT_A_NUMBER = "a joint angle, the target or the time step is not a usable number"
    GROWING_ERROR = "the error grows although the Jacobian was learned anew; check the tracker"
    CAMERA_MOVED = "the marker jumped in an image; a camera moved, or the tracker slipped"
    UNREACHABLE = "the goal is unreachable: out of the arm's range, or not one point in all images"
    OFF_PATH = "the marker left the planned path; lower the path's speed, or widen the margin"
    ARM_FAULT = "the arm cannot be moved"
    REFUSED = "the task was refused"
    CANCELLED = "the task was cancelled"
    DEACTIVATED = "the component was deactivated"

    @property
    def code(self) -> str:
        return self.name.lower()

    def told(self, particulars: str = "") -> str:
        """The message, with what is known of this case between its cause and its cure."""
        cause, semicolon, cure = self.value.partition(";")
        return cause + f": {particulars}" * bool(particulars) + semicolon + cure


@dataclass(frozen=True, eq=False)
class Status:
    """A pilot's report.

    task: counts the targets and scenes that it has been given.
    message: for the operator. A stop's cause and cure; while idle, what is missing, or "ready".
    error_px: from the features to `target`, the point that they are steered to now; NaN if unknown.
    progress: the share of the path that is behind, from 0 to 1.
    path: (n, 4), empty without a scene. scene: its YAML, with the start that was planned from.
    """

    state: State = State.IDLE
    stop: Stop | None = None
    message: str = ""
    task: int = 0
    error_px: float = np.nan
    progress: float = 0.0
    target: Floats = field(default_factory=lambda: np.empty(0))
    path: Floats = field(default_factory=lambda: np.empty((0, 4)))
    scene: str = ""
