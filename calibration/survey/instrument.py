"""The total station: from its readings to points, and how far those can be trusted.

Its frame has z along its own vertical axis. Azimuth runs clockwise from x, seen from above.
"""

from collections.abc import Sequence

import numpy as np
from scipy.spatial.transform import Rotation

from calibration.survey.readings import ARCSECOND, Accuracy, Sighting
from vision_core.arrays import Floats

# Near the zenith, or very close by, an angle would otherwise fix a prism without any error.
LEAST_SIGMA_M = 5e-6


def measured_points(sightings: Sequence[Sighting]) -> Floats:
    """(n, 3) prisms in the instrument's frame."""
    distance, axes = _polar(sightings)
    return distance[:, None] * axes[:, 0]


def error_axes(sightings: Sequence[Sighting], accuracy: Accuracy) -> tuple[Floats, Floats]:
    """Each point's independent errors: (n, 3, 3) directions as rows, and (n, 3) sigmas in metres.

    They lie along the beam, across it, and up. At 10 m the first is 8 times the others.
    """
    distance, axes = _polar(sightings)
    along = accuracy.distance_mm * 1e-3 + accuracy.distance_ppm * 1e-6 * distance
    up = accuracy.angle_arcsec * ARCSECOND * distance
    across = up * np.hypot(axes[:, 0, 0], axes[:, 0, 1])
    floor = max(accuracy.prism_mm * 1e-3, LEAST_SIGMA_M)
    return axes, np.hypot(np.column_stack([along, across, up]), floor)


def level_from_instrument(sightings: Sequence[Sighting]) -> Floats:
    """The 3x3 tilt correction of one station, Rx(tilt_x) Ry(tilt_y)."""
    tilt = np.median([(each.tilt_x_deg, each.tilt_y_deg) for each in sightings], axis=0)
    return np.array(Rotation.from_euler("XY", tilt, degrees=True).as_matrix())


def _polar(sightings: Sequence[Sighting]) -> tuple[Floats, Floats]:
    rows = [(each.distance_m, each.azimuth_deg, each.zenith_deg) for each in sightings]
    distance, azimuth, zenith = np.reshape(rows, (-1, 3)).T
    sin_a, cos_a = np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))
    sin_z, cos_z = np.sin(np.radians(zenith)), np.cos(np.radians(zenith))
    axes = [
        [sin_z * cos_a, -sin_z * sin_a, cos_z],
        [sin_a, cos_a, np.zeros_like(sin_a)],
        [-cos_z * cos_a, cos_z * sin_a, sin_z],
    ]
    return distance, np.moveaxis(np.array(axes), -1, 0)
