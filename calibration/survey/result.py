"""What a survey gives, with its evidence."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, NamedTuple

from calibration.survey.readings import Rejection
from calibration.survey.uncertainty import Uncertainty
from vision_core import Camera
from vision_core.arrays import Floats
from vision_core.poses import transform
from vision_core.residuals import rms

Covariance = Callable[[Mapping[str, Floats]], Floats]
"""Of linear functions of cameras' unknowns, given as a (k, CAMERA) matrix under each one's name."""


@dataclass(frozen=True, eq=False)
class SurveyedCamera:
    """leds: (n, 3) in the world, of the detections that were used.
    pixels, residuals_px: (n, 2), those detections, and from each to where the camera puts it.
    """

    camera: Camera
    leds: Floats
    pixels: Floats
    residuals_px: Floats
    visits: int
    uncertainty: Uncertainty | None = None

    @property
    def rms_px(self) -> float:
        return rms(self.residuals_px)

    def to_dict(self) -> dict[str, Any]:
        return self.camera.to_dict() | {
            "rms_px": self.rms_px,
            "detections": len(self.pixels),
            "visits": self.visits,
            "uncertainty": self.uncertainty and asdict(self.uncertainty),
        }


class Residuals(NamedTuple):
    """Root mean squares over the instrument's readings that were used."""

    distance_mm: float
    angle_arcsec: float
    tilt_arcsec: float


@dataclass(frozen=True, eq=False)
class SurveyResult:
    """failed: why each camera that is not in `cameras` has no result.
    stations, stops: the poses of the instrument, and of the centre of a child's markers.
    notes: what the user should know before trusting the result.
    """

    method: str
    cameras: dict[str, SurveyedCamera]
    failed: dict[str, str]
    stations: Mapping[str, Floats]
    stops: Mapping[str, Floats]
    rejected: list[Rejection]
    notes: list[str] = field(default_factory=list)
    residuals: Residuals | None = None
    covariance: Covariance | None = None

    @property
    def warnings(self) -> list[str]:
        return [f"{name} has no result: {why}" for name, why in self.failed.items()] + self.notes

    def placed(self, map_from_world: Floats) -> "SurveyResult":
        """In another frame, such as the building's. It can then no longer be compared."""
        cameras = {
            name: replace(
                each,
                camera=replace(each.camera, world_from_camera=map_from_world @ each.camera.pose),
                leds=transform(map_from_world, each.leds),
            )
            for name, each in self.cameras.items()
        }
        stations, stops = (
            {name: map_from_world @ pose for name, pose in poses.items()}
            for poses in (self.stations, self.stops)
        )
        return replace(self, cameras=cameras, stations=stations, stops=stops, covariance=None)

    def to_dict(self) -> dict[str, Any]:
        return {
            "method": self.method,
            "cameras": {name: each.to_dict() for name, each in self.cameras.items()},
            "failed": self.failed,
            "origin": next(iter(self.stations)),
            "stations": {name: pose[:3, 3].tolist() for name, pose in self.stations.items()},
            "residuals": self.residuals and self.residuals._asdict(),
            "rejected": [
                {"table": reading.table, **reading._asdict(), "reason": reason}
                for reading, reason in self.rejected
            ],
            "notes": self.notes,
        }
