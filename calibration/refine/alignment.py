"""One point-to-plane fit of all cameras' surfaces. Each may shift along the floor, and turn."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from calibration.refine.surfaces import Pairs, Surface, find_pairs
from vision_core.arrays import Floats
from vision_core.poses import level_pose, make_pose
from vision_core.residuals import robust_deviation, tukey_weights

# How far a partner may be, round by round. The first reach bounds the error that can be mended.
REACHES_M = np.repeat([0.25, 0.12, 0.06, 0.03, 0.015], (3, 3, 3, 3, 5))
SURVEY_REACH_M = 0.15
LEVER_M = 1.5  # a turn is counted as the shift that it makes this far from the centre
PAIRS_PER_MEASUREMENT = 10  # each pair is found from both sides, and neighbours share a bias
MIN_PAIRS = 40
DETERMINED_WITHIN_M = 0.02
LEAST_NOISE_M, MOST_NOISE_M = 2e-4, 1.5e-3  # of a near point; beyond, it is misalignment


@dataclass(frozen=True, eq=False)
class Alignment:
    """motions: for each surface, `new_from_old`. Together they leave the frame where it was.

    determined: (3 n, 3 n), the projection onto the combinations of each surface's x, y and turn
        that the scene fixes.
    covariance: (3 n, 3 n), of what is determined.
    """

    motions: list[Floats]
    determined: Floats
    covariance: Floats

    def deviation_m(self, places: Floats) -> float:
        """The greatest disagreement to expect of two cameras at (k, 2) places from the centre."""
        count = len(self.motions)
        blocks = self.covariance.reshape(count, 3, count, 3).transpose(0, 2, 1, 3)
        own = blocks[range(count), range(count)]
        between = own[:, None] + own - blocks - blocks.transpose(1, 0, 2, 3)
        shifts = np.array([[[1, 0, -y], [0, 1, x]] for x, y in places / LEVER_M])
        return float(np.sqrt(np.einsum("kij,abjl,kil->kab", shifts, between, shifts).max()))


def align(surfaces: Sequence[Surface], center: Floats) -> Alignment:
    """Moving all alike changes no gap, so that motion is among those that are left at zero."""
    unknowns = np.zeros(3 * len(surfaces))
    for reach_m in REACHES_M:
        moved = [s.moved(m) for s, m in zip(surfaces, _motions(unknowns, center), strict=True)]
        information, evidence, gradient, noise_m = _normal_equations(moved, center, reach_m)
        strengths, directions = np.linalg.eigh(evidence)
        variance = PAIRS_PER_MEASUREMENT * min(noise_m, MOST_NOISE_M) ** 2
        # Noisy normals lend a little strength to every direction, in proportion to the pairs.
        spurious = np.einsum("ij,ik,kj->j", directions, information - evidence, directions)
        basis = directions[:, strengths > np.maximum(variance / DETERMINED_WITHIN_M**2, spurious)]
        kept = basis.T @ unknowns
        gradient += information @ (basis @ kept - unknowns)
        inverse = np.linalg.inv(basis.T @ information @ basis)
        unknowns = basis @ (kept - inverse @ basis.T @ gradient)
    covariance = PAIRS_PER_MEASUREMENT * noise_m**2 * basis @ inverse @ basis.T
    return Alignment(_motions(unknowns, center), basis @ basis.T, covariance)


def disagreement_m(surfaces: Sequence[Surface]) -> float | None:
    """The median gap between upright faces that two cameras see; None if there are none."""
    found = [pairs for _, _, pairs in _all_pairs([s.smoothed() for s in surfaces], SURVEY_REACH_M)]
    gaps = np.concatenate([[], *(p.gaps[np.abs(p.normals[:, 2]) < 0.7] for p in found)])
    return float(np.median(np.abs(gaps))) if len(gaps) >= MIN_PAIRS else None


def _all_pairs(surfaces: Sequence[Surface], reach_m: float) -> Iterator[tuple[int, int, Pairs]]:
    for first, second in permutations(range(len(surfaces)), 2):
        if len(surfaces[first]) and len(surfaces[second]):
            yield first, second, find_pairs(surfaces[first], surfaces[second], reach_m)


def _normal_equations(
    surfaces: Sequence[Surface], center: Floats, reach_m: float
) -> tuple[Floats, Floats, Floats, float]:
    """The information, the evidence, the gradient, and a near point's noise.

    The evidence is the information with one camera's normals on each side of the product. Their
    noise is independent and cancels, so a lone wall is not taken to fix a shift along itself.
    """
    size = 3 * len(surfaces)
    information, evidence, gradient = np.zeros((size, size)), np.zeros((size, size)), np.zeros(size)
    found = list(_all_pairs(surfaces, reach_m))
    gaps = np.concatenate([[], *(pairs.gaps / pairs.noises for _, _, pairs in found)])
    noise_m = robust_deviation(gaps, LEAST_NOISE_M) if len(gaps) else LEAST_NOISE_M
    for first, second, pairs in found:
        columns = np.r_[3 * first : 3 * first + 3, 3 * second : 3 * second + 3]
        deviations = np.maximum(noise_m * pairs.noises, reach_m / 12)
        weights = pairs.weights * tukey_weights(pairs.gaps / deviations)
        ours, theirs, mean = (
            _jacobian(pairs.places - center, normals)
            for normals in (pairs.first_normals, pairs.second_normals, pairs.normals)
        )
        crossed = (ours.T * weights) @ theirs
        information[np.ix_(columns, columns)] += (mean.T * weights) @ mean
        evidence[np.ix_(columns, columns)] += (crossed + crossed.T) / 2
        gradient[columns] += (mean.T * weights) @ pairs.gaps
    return information, evidence, gradient, noise_m


def _jacobian(places: Floats, normals: Floats) -> Floats:
    turning = (places[:, 0] * normals[:, 1] - places[:, 1] * normals[:, 0]) / LEVER_M
    half = np.column_stack([normals[:, :2], turning])
    return np.hstack([half, -half])


def _motions(unknowns: Floats, center: Floats) -> list[Floats]:
    motions = []
    for x, y, turn in unknowns.reshape(-1, 3):
        rotation = level_pose((0, 0, turn / LEVER_M))[:3, :3]
        motions.append(make_pose(rotation, center - rotation @ center + (x, y, 0)))
    return motions
