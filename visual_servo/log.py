"""A record of every step of a servo."""

from collections import deque
from itertools import chain
from typing import NamedTuple

import numpy as np

from vision_core.arrays import Floats
from vision_core.files import PathLike
from vision_core.tables import write_table
from visual_servo.status import State, Stop


class Step(NamedTuple):
    time_s: float
    state: State
    stop: Stop | None
    error_px: float  # the distance from the filtered features to the target; NaN if unknown
    q: Floats
    speeds: Floats
    features: Floats
    target: Floats
    jacobian: Floats  # (features, joints)


class StepLog(deque[Step]):
    """The newest `length` steps. `vision_view.servo_plot.plot_steps` draws them."""

    def __init__(self, length: int = 100_000) -> None:
        super().__init__(maxlen=length)

    def snapshot(self) -> "StepLog":
        """A copy for another thread to read while the servo goes on."""
        copy = StepLog(len(self))
        copy.extend(self)
        return copy

    def column(self, name: str) -> Floats:
        """One numeric field of every step, as an array with a row for each step."""
        return np.array([getattr(step, name) for step in self], dtype=float)

    def save(self, path: PathLike) -> None:
        """Write CSV with a header: time_s, state, stop, error_px, q_1, ..., jacobian_1_1, ..."""
        header = [list(_cells(self[0]))] if self else []
        write_table(path, chain(header, (list(_cells(step).values()) for step in self)))


def _cells(step: Step) -> dict[str, str]:
    cells = {
        "time_s": f"{step.time_s:.4f}",
        "state": step.state.value,
        "stop": step.stop.code if step.stop else "",
    }
    for name in Step._fields[len(cells) :]:
        for place, value in np.ndenumerate(getattr(step, name)):
            cells[name + "".join(f"_{index + 1}" for index in place)] = f"{value:.6g}"
    return cells
