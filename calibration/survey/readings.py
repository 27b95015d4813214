"""What a survey consists of. The names and units are those of its four tables."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, fields
from typing import NamedTuple, TypeVar

from vision_core import InputError
from vision_core.arrays import Floats

T = TypeVar("T")
K = TypeVar("K")

ARCSECOND = math.radians(1 / 3600)

Markers = dict[str, dict[str, Floats]]
"""robot -> marker -> (3,) position in that robot's frame."""


class Sighting(NamedTuple):
    """One prism as the total station read it. `row` is its line in the file, or 0."""

    station: str
    stop: str
    robot: str
    marker: str
    distance_m: float
    azimuth_deg: float
    zenith_deg: float
    tilt_x_deg: float
    tilt_y_deg: float
    row: int = 0

    def __str__(self) -> str:
        return f"{self.marker} of {self.stop} from {self.station}"

    @property
    def table(self) -> str:
        return "sightings.csv"


class Detection(NamedTuple):
    """One LED as a camera saw it. `row` is its line in the file, or 0."""

    camera: str
    stop: str
    marker: str
    u: float
    v: float
    row: int = 0

    def __str__(self) -> str:
        return f"{self.marker} of {self.stop} in {self.camera}"

    @property
    def table(self) -> str:
        return "pixels.csv"


def place_of(reading: Sighting | Detection) -> str:
    return f"{reading.table}: row {reading.row}" if reading.row else reading.table


class Rejection(NamedTuple):
    """A reading that had no part in the result, and why."""

    reading: Sighting | Detection
    reason: str


@dataclass(frozen=True, eq=False)
class Survey:
    """`sizes` has each camera's (width, height). `notes` are what its reader had to assume."""

    markers: Markers
    sizes: dict[str, tuple[int, int]]
    sightings: list[Sighting] = field(default_factory=list)
    detections: list[Detection] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def stations(self) -> list[str]:
        """In the order of the route: by number if they differ in nothing else, or as listed."""
        names = list(dict.fromkeys(sighting.station for sighting in self.sightings))
        stems = {name.rstrip("0123456789") for name in names}
        if len(stems) == 1 and all(re.search("[0-9]$", name) for name in names):
            stem = stems.pop()
            return sorted(names, key=lambda name: float(name.removeprefix(stem)))
        return names

    def robots(self) -> dict[str, str]:
        """The robot that stood at each stop."""
        return {sighting.stop: sighting.robot for sighting in self.sightings}


@dataclass(frozen=True)
class Accuracy:
    """One standard deviation of each kind of reading. The defaults are the paper's instrument.

    tilt_arcsec: of a station's tilt, which is one reading however many rows repeat it.
    prism_mm: of a prism's place, in every direction: its centring, and the table of markers.
    pixel_px: of a detection, in u and in v. None estimates it for each camera.
    """

    distance_mm: float = 2.0
    distance_ppm: float = 2.0
    angle_arcsec: float = 5.0
    tilt_arcsec: float = 60.0
    prism_mm: float = 0.0
    pixel_px: float | None = None

    def __post_init__(self) -> None:
        for name in (each.name for each in fields(self)):
            lowest = 0.0 if name in ("distance_ppm", "prism_mm") else 0.01
            if (value := getattr(self, name)) is not None and not lowest <= value <= 1e4:
                raise InputError(
                    f"an accuracy of {value:g} for {name} cannot be; give {lowest:g} to 10000"
                )


def grouped(items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    """The items under their keys, both in the order given."""
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)
