"""How far the automatic procedure has come. Places are in the robots' frame of navigation."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from vision_core.arrays import Floats


class CameraProgress(NamedTuple):
    """pixels: (n, 2), where it has seen LEDs.
    pose, focal_px: None and 0 while nothing is known, and rough until the survey is adjusted.
    rms_px, bound_mm: 0 until then.
    """

    name: str
    spot: Floats
    size: tuple[int, int]
    pixels: Floats
    pose: Floats | None = None
    focal_px: float = 0.0
    rms_px: float = 0.0
    bound_mm: float = 0.0


class Progress(NamedTuple):
    """walls: (n, 2, 2). stations, stops: (n, 3), so far. robots: each one's (x, y, heading)."""

    activity: str
    is_finished: bool
    visits_done: int
    visits: int
    walls: Floats
    stations: Floats
    stops: Floats
    robots: Mapping[str, Floats]
    cameras: Sequence[CameraProgress]
