"""How a command shows its progress, its warnings and its result."""

import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from rich.console import Console
from rich.progress import Progress
from rich.status import Status

from vision_core.arrays import Floats


def progress_bar() -> Progress:
    """It shows on a terminal only."""
    console = Console(stderr=True)
    return Progress(console=console, transient=True, disable=not console.is_terminal)


def spinner(doing: str) -> Status:
    """For work of unknown length. It shows on a terminal only."""
    return Console(stderr=True).status(doing)


def written(*paths: Path | None) -> list[str]:
    """The last line of a result, if there is a file to tell of."""
    names = ", ".join(str(path) for path in paths if path is not None)
    return [f"Written to {names}"] if names else []


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"rtvision: warning: {warning}", file=sys.stderr)


def report(result: dict[str, Any], lines: Iterable[str], *, as_json: bool) -> None:
    print(json.dumps(result, allow_nan=False) if as_json else "\n".join(lines), flush=True)


def describe_pose(pose: Floats) -> str:
    """Its position, and the angles of Rz(yaw) Ry(pitch) Rx(roll) that a pose port carries."""
    angles = np.round(cv2.RQDecomp3x3(pose[:3, :3])[0], 1) + 0.0  # the sum turns -0.0 into 0.0
    place = "at ({:.4f}, {:.4f}, {:.4f}) m".format(*pose[:3, 3].round(4) + 0.0)
    return "{}, roll {:.1f}, pitch {:.1f}, yaw {:.1f} degrees".format(place, *angles)
