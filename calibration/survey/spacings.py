"""The distances between the prisms of one stop, as measured and as listed.

They are known without any pose, so they test the readings and the stated accuracy from the start.
"""

from dataclasses import dataclass, replace
from itertools import combinations, product

import numpy as np

from calibration.survey.instrument import error_axes, measured_points
from calibration.survey.readings import Accuracy, Survey, grouped
from vision_core.arrays import Array, Floats

WILD_SHARE, WILD_SIGMAS = 0.02, 10.0
PRICE = 8.0  # in log-likelihood, of doubting the stated accuracy at all
MAX_SAMPLE = 600
_FACTORS = 1.25 ** np.arange(14)
_PRISM_ERRORS_MM = np.array([0, *(0.1 * 1.4 ** np.arange(14))])


@dataclass(frozen=True, eq=False)
class Spacings:
    """rows: (n, 2), the two sightings of each. setups: (n,), its (station, stop) as a number.
    variances: (n, 2), what the stated errors of distance and of angle put into it.
    """

    rows: Array
    setups: Array
    measured_m: Floats
    listed_m: Floats
    variances: Floats

    @property
    def misfits_m(self) -> Floats:
        return np.abs(self.measured_m - self.listed_m)

    @property
    def sigmas_m(self) -> Floats:
        return np.array(np.sqrt(self.variances.sum(axis=1)))


def measure_spacings(survey: Survey, accuracy: Accuracy) -> Spacings:
    sightings, pairs = survey.sightings, []
    setups = grouped(range(len(sightings)), lambda row: sightings[row][:2]).values()
    for setup, rows in enumerate(setups):
        # A prism that was read again is paired with the last reading of each other prism.
        last = {sightings[row].marker: row for row in rows}
        repeats = [row for row in rows if row not in last.values()]
        for a, b in [*combinations(last.values(), 2), *product(repeats, last.values())]:
            if sightings[a].marker != sightings[b].marker:
                pairs.append((a, b, setup))
    table = np.reshape(pairs, (-1, 3)).astype(int)
    ends = table[:, :2]

    listed = np.array([survey.markers[each.robot][each.marker] for each in sightings])
    between, on_robot = (
        np.diff(each[ends], axis=1)[:, 0] for each in (measured_points(sightings), listed)
    )
    lengths = np.maximum(np.linalg.norm(between, axis=1), 1e-9)
    axes, sigmas = error_axes(sightings, accuracy)
    shares = np.einsum("neij,nj->nei", axes[ends], between / lengths[:, None])
    parts = np.square(shares * sigmas[ends]).sum(axis=1)
    variances = np.column_stack([parts[:, 0], parts[:, 1:].sum(axis=1)]) + 1e-14
    return Spacings(ends, table[:, 2], lengths, np.linalg.norm(on_robot, axis=1), variances)


def accuracy_shown(spacings: Spacings, stated: Accuracy) -> Accuracy:
    """`stated`; or, if the spacings clearly contradict it, the likeliest that is no better."""
    sample = slice(None, None, len(spacings.rows) // MAX_SAMPLE + 1)
    options = np.array(list(product(_FACTORS, _FACTORS, _PRISM_ERRORS_MM)))
    variances = options[:, :2] ** 2 @ spacings.variances[sample].T + 2e-6 * options[:, 2:] ** 2
    squares = spacings.misfits_m[sample] ** 2 / variances
    normal = np.exp(-squares / 2) / np.sqrt(2 * np.pi)
    wild = 1 / (np.pi * WILD_SIGMAS * (1 + squares / WILD_SIGMAS**2))
    likelihoods = np.log((normal + WILD_SHARE * wild) / np.sqrt(variances)).sum(axis=1)
    doubts = (options != options[0]).any(axis=1)
    distance, angle, prism_mm = options[np.argmax(likelihoods - PRICE * doubts)].tolist()
    return replace(
        stated,
        distance_mm=min(distance * stated.distance_mm, 1e4),
        angle_arcsec=min(angle * stated.angle_arcsec, 1e4),
        prism_mm=min(float(np.hypot(prism_mm, stated.prism_mm)), 1e4),
    )
