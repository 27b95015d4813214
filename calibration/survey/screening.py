"""Finds what is wrong with a survey before anything is fitted to it.

A fault of a whole table is refused. A single misread prism is set aside.
"""

from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from calibration.survey.instrument import error_axes, level_from_instrument, measured_points
from calibration.survey.positioning import fit_rigid, is_triangle
from calibration.survey.readings import Accuracy, Rejection, Sighting, Survey, grouped, place_of
from vision_core import InputError

MAX_ROBOT_M = 20.0  # between two markers of one robot
MAX_DISTANCE_M = 5000.0
MAX_TILT_DEG = 30.0
MAX_SPACING_SIGMAS = 4.5
MAX_TYPICAL_MISFIT = 0.1  # of a spacing of prisms, as a share of it
MAX_SCATTER_BY_CHANCE = 3.5  # over the root of the number of spacings: 3 sigma of their median
UPRIGHT_COSINE = np.cos(np.radians(5))
MILLIMETRES = "millimetres seem to be given as metres; divide by 1000"


@dataclass(frozen=True, eq=False)
class Screened:
    """`scatter` is how many times less accurate than stated the sightings are; 1 if they agree."""

    survey: Survey
    rejected: list[Rejection]
    scatter: float


class _Spacing(NamedTuple):
    """The distance between two prisms of one stop, as one station measured it."""

    rows: tuple[int, int]
    measured_m: float
    listed_m: float
    sigma_m: float

    @property
    def misfit_m(self) -> float:
        return abs(self.measured_m - self.listed_m)


def screen(survey: Survey, accuracy: Accuracy) -> Screened:
    """The survey without the prisms that do not fit their robot's shape."""
    _check_names(survey)
    _check_ranges(survey)
    sightings = survey.sightings
    setups = list(grouped(range(len(sightings)), lambda row: sightings[row][:2]).values())
    spacings = _spacings(survey, setups, accuracy)
    every = [spacing for setup in spacings for spacing in setup]
    if not every:
        raise InputError(
            "sightings.csv: too few prisms: no stop has two; sight three prisms at each stop"
        )
    _check_units(sightings, every)
    scatter = float(np.median([each.misfit_m / each.sigma_m for each in every])) / 0.6745
    if scatter < 1 + MAX_SCATTER_BY_CHANCE / np.sqrt(len(every)):
        scatter = 1.0

    rejected: dict[int, Rejection] = {}
    for setup in spacings:
        limit = MAX_SPACING_SIGMAS * scatter
        if bad := [each for each in setup if each.misfit_m > limit * each.sigma_m]:
            ends = [set(each.rows) for each in bad]
            worst_mm = 1000 * max(each.misfit_m for each in bad)
            reason = f"its distance from another prism is off by {worst_mm:.0f} mm"
            for row in set.intersection(*ends) or set.union(*ends):
                rejected[row] = Rejection(sightings[row], reason)
    kept = replace(survey, sightings=[s for row, s in enumerate(sightings) if row not in rejected])
    _check_handedness(kept)
    return Screened(kept, list(rejected.values()), scatter)


def _check_names(survey: Survey) -> None:
    for table, rows in (("sightings.csv", survey.sightings), ("pixels.csv", survey.detections)):
        if not rows:
            raise InputError(f"{table}: too few readings: it has none; finish the survey first")
    robots: dict[str, str] = {}
    for sighting in survey.sightings:
        _check_marker(survey, sighting.robot, sighting.marker, place_of(sighting))
        if (first := robots.setdefault(sighting.stop, sighting.robot)) != sighting.robot:
            raise InputError(
                f"{place_of(sighting)}: {sighting.stop} is a stop of {first}, not of "
                f"{sighting.robot}; give each standpoint of each robot a name of its own"
            )
    for detection in survey.detections:
        if detection.camera not in survey.sizes:
            raise InputError(
                f"{place_of(detection)}: unknown camera {detection.camera}; add it to cameras.csv"
            )
        if detection.stop in robots:
            _check_marker(survey, robots[detection.stop], detection.marker, place_of(detection))


def _check_marker(survey: Survey, robot: str, marker: str, place: str) -> None:
    if robot not in survey.markers:
        raise InputError(f"{place}: unknown robot {robot}; add its markers to markers.csv")
    if marker not in survey.markers[robot]:
        raise InputError(
            f"{place}: unknown marker {marker}; add it to markers.csv, "
            f"which gives {robot} {', '.join(survey.markers[robot])}"
        )


def _check_ranges(survey: Survey) -> None:
    for each in survey.sightings:
        if not 0 < each.distance_m <= MAX_DISTANCE_M:
            cure = MILLIMETRES if each.distance_m > 0 else "remove a reading that failed"
            raise InputError(f"{place_of(each)}: no distance is {each.distance_m:g} m; {cure}")
        if max(abs(each.tilt_x_deg), abs(each.tilt_y_deg)) > MAX_TILT_DEG:
            raise InputError(
                f"{place_of(each)}: the tilt is past {MAX_TILT_DEG:g} degrees; give it in degrees"
            )
    if max(abs(each.zenith_deg) for each in survey.sightings) < 2 * np.pi:
        raise InputError("sightings.csv: the angles seem to be in radians; give them in degrees")
    sighted = grouped(survey.sightings, lambda each: each.robot)
    for robot, markers in survey.markers.items():
        points = np.array(list(markers.values()))
        reach = np.abs(points - np.median(points, axis=0)).max(axis=1)
        if reach.max() > MAX_ROBOT_M:
            raise InputError(
                f"markers.csv: {list(markers)[reach.argmax()]} of {robot} is {reach.max():.0f} m "
                f"from its other markers; {MILLIMETRES}"
            )
        prisms = dict.fromkeys(each.marker for each in sighted.get(robot, ()))
        if len(prisms) > 2 and not is_triangle(np.array([markers[name] for name in prisms])):
            raise InputError(
                f"markers.csv: the prisms {', '.join(prisms)} of {robot} are collinear, so they "
                "cannot tell its pose; mount them as a wide triangle"
            )


def _spacings(survey: Survey, setups: list[list[int]], accuracy: Accuracy) -> list[list[_Spacing]]:
    sightings = survey.sightings
    points, (axes, sigmas) = measured_points(sightings), error_axes(sightings, accuracy)
    errors = axes * sigmas[:, :, None]
    listed = np.array([survey.markers[each.robot][each.marker] for each in sightings])

    def spacing(a: int, b: int) -> _Spacing:
        length = max(float(np.linalg.norm(points[a] - points[b])), 1e-9)
        sigma = np.linalg.norm(errors[[a, b]] @ (points[a] - points[b])) / length
        on_robot = float(np.linalg.norm(listed[a] - listed[b]))
        return _Spacing((a, b), length, on_robot, max(float(sigma), 1e-9))

    def pairs(rows: list[int]) -> list[tuple[int, int]]:
        """Repeated readings of a prism are paired with the last reading of each other prism."""
        last = {sightings[row].marker: row for row in rows}
        repeats = [row for row in rows if last[sightings[row].marker] != row]
        return [*combinations(last.values(), 2)] + [
            (row, other)
            for row in repeats
            for marker, other in last.items()
            if marker != sightings[row].marker
        ]

    return [[spacing(*pair) for pair in pairs(rows)] for rows in setups]


def _check_units(sightings: list[Sighting], spacings: list[_Spacing]) -> None:
    for spacing in spacings:
        near, far = sorted((sightings[row] for row in spacing.rows), key=lambda s: s.distance_m)
        if spacing.measured_m > max(300 * spacing.listed_m, MAX_ROBOT_M) and (
            near.distance_m > 300 or far.distance_m > 300 * near.distance_m
        ):
            raise InputError(
                f"{place_of(far)}: {far.distance_m:g} m puts {far.marker} "
                f"{spacing.measured_m:.0f} m from {near.marker} of the same robot; {MILLIMETRES}"
            )
    ratios = np.array([each.measured_m / max(each.listed_m, 1e-9) for each in spacings])
    if np.median(np.abs(ratios - 1)) > MAX_TYPICAL_MISFIT:
        raise InputError(
            f"sightings.csv: its prisms are typically {np.median(ratios):.3g} times as far apart "
            "as markers.csv says; give both in metres, angles in degrees, and check the names"
        )


def _check_handedness(survey: Survey) -> None:
    """Three prisms fit their mirror image too, but only by tipping the robot over."""
    upright = []
    for sightings in grouped(survey.sightings, lambda each: each.station).values():
        level = measured_points(sightings) @ level_from_instrument(sightings).T
        stops = [each.stop for each in sightings]
        rows = max(grouped(range(len(stops)), stops.__getitem__).values(), key=len)
        listed = np.array([survey.markers[sightings[r].robot][sightings[r].marker] for r in rows])
        if is_triangle(listed):
            fits = (fit_rigid(level[rows], listed * (1, side, 1)) for side in (1, -1))
            upright.append([abs(fit[2, 2]) > UPRIGHT_COSINE for fit in fits])
    if not upright:
        raise InputError(
            "sightings.csv: too few prisms: no stop has three; sight three prisms at each stop"
        )
    as_given, mirrored = np.mean(upright, axis=0)
    if mirrored > 0.5 > as_given:
        raise InputError(
            "sightings.csv or markers.csv is left-handed: the robots stand upright only in a "
            "mirror; use --flip azimuth if the azimuth runs anticlockwise, or --flip x, y or z "
            "for the axis of markers.csv that is reversed"
        )
