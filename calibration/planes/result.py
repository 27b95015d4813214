"""What a plane calibration gives, with the evidence for it."""

from dataclasses import dataclass, replace
from typing import Any

from calibration.planes.corners import Corner, angles_deg
from vision_core import Camera
from vision_core.arrays import Array, Floats


@dataclass(frozen=True, eq=False)
class PlaneCalibration:
    """points: (n, 3) in the camera's frame; `labels` says which plane each is on, or -1, and
        `residuals_mm` how far in front of it.

    planes_rms_mm, angles_deg: by the names of the planes, which are those of the field: yz, xz, xy.
    uncertainty_mm, uncertainty_deg: the root mean square error to expect in the camera's place and
        direction, from this view's noise and skew; None from the paper's method.
    corners: all that were found, of which `corner`, from 1, was used.
    """

    world_from_camera: Floats
    rms_mm: float
    planes_rms_mm: dict[str, float]
    angles_deg: dict[str, float]
    uncertainty_mm: float | None
    uncertainty_deg: float | None
    warnings: list[str]
    corners: list[Corner]
    corner: int | None
    points: Floats
    labels: Array
    residuals_mm: Floats
    plane_names: tuple[str, str, str]

    def applied_to(self, camera: Camera) -> Camera:
        return replace(camera, world_from_camera=self.world_from_camera)

    def summary(self) -> str:
        position = "({:.4f}, {:.4f}, {:.4f}) m".format(*self.world_from_camera[:3, 3])
        if self.uncertainty_mm is not None:
            position += f", to {self.uncertainty_mm:.1f} mm and {self.uncertainty_deg:.3f} degrees"
        planes = ", ".join(f"{name} {mm:.1f}" for name, mm in self.planes_rms_mm.items())
        return (
            f"The camera is at {position}.\n"
            f"The points lie {self.rms_mm:.1f} mm RMS from their planes ({planes}).\n"
            "The walls meet at {:.2f} degrees, and the floor at {:.2f} and {:.2f}."
        ).format(*self.angles_deg.values())

    def to_dict(self) -> dict[str, Any]:
        keys = ("rms_mm", "planes_rms_mm", "angles_deg", "uncertainty_mm", "uncertainty_deg")
        corners = [
            {
                "point": corner.point.tolist(),
                "distance_m": corner.distance_m,
                "angle_deg": angles_deg(corner.planes)[0],
                "fault": corner.fault or None,
            }
            for corner in self.corners
        ]
        return {
            "world_from_camera": self.world_from_camera.tolist(),
            **{key: getattr(self, key) for key in (*keys, "warnings", "corner")},
            "corners": corners,
        }
