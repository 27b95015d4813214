"""Finds what is wrong with a survey before anything is fitted to it.

A fault of a whole table is refused. A single misread prism is set aside.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from calibration.survey.instrument import error_axes, level_from_instrument, measured_points
from calibration.survey.positioning import fit_rigid, is_triangle
from calibration.survey.readings import (
    ARCSECOND,
    Accuracy,
    Rejection,
    Sighting,
    Survey,
    grouped,
    place_of,
)
from calibration.survey.spacings import Spacings, accuracy_shown, measure_spacings
from vision_core import InputError
from vision_core.arrays import Floats

MAX_ROBOT_M = 20.0  # between two markers of one robot
MAX_DISTANCE_M = 5000.0
MAX_TILT_DEG = 30.0
MAX_SIGMAS = 4.5
MAX_TYPICAL_MISFIT_M, MAX_TYPICAL_SIGMAS = 0.01, 5.0  # past both, it is no mere inaccuracy
UPRIGHT_COSINE = np.cos(np.radians(5))
HANDEDNESS_SAMPLE = 40  # stops
MILLIMETRES = "millimetres seem to be given as metres; divide by 1000"


@dataclass(frozen=True, eq=False)
class Screened:
    """`accuracy` is the stated one, unless the sightings are clearly worse."""

    survey: Survey
    rejected: list[Rejection]
    accuracy: Accuracy


def screen(survey: Survey, accuracy: Accuracy) -> Screened:
    """The survey without the prisms that do not fit their robot's shape."""
    _check_names(survey)
    _check_ranges(survey)
    sightings, spacings = survey.sightings, measure_spacings(survey, accuracy)
    if not len(spacings.rows):
        raise InputError(
            "sightings.csv: too few prisms: no stop has two; sight three prisms at each stop"
        )
    _check_units(sightings, spacings)
    if (shown := accuracy_shown(spacings, accuracy)) != accuracy:
        spacings = measure_spacings(survey, shown)

    rejected: dict[int, Rejection] = {}
    misfits_m = spacings.misfits_m
    bad = (misfits_m > MAX_SIGMAS * spacings.sigmas_m).nonzero()[0].tolist()
    for numbers in grouped(bad, lambda number: spacings.setups[number]).values():
        ends = [set(pair) for pair in spacings.rows[numbers].tolist()]
        reason = (
            f"its distance from another prism is off by {1e3 * misfits_m[numbers].max():.0f} mm"
        )
        for row in set.intersection(*ends) or set.union(*ends):
            rejected[row] = Rejection(sightings[row], reason)
    kept = replace(survey, sightings=[s for row, s in enumerate(sightings) if row not in rejected])
    if (origin := survey.stations()[0]) not in kept.stations():
        raise InputError(
            f"sightings.csv: no reading of {origin}, which is the origin, fits the robots' "
            "shapes; check its rows"
        )
    level = _levelled(kept.sightings)
    _check_handedness(kept, level)
    _check_tilts(kept.sightings, level, shown)
    return Screened(kept, list(rejected.values()), shown)


def _check_names(survey: Survey) -> None:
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
    if np.median(np.abs(np.sin(np.radians([each.zenith_deg for each in survey.sightings])))) < 0.5:
        raise InputError(
            "sightings.csv: zenith_deg seems to be an elevation; a level sight must read 90"
        )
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


def _check_units(sightings: list[Sighting], spacings: Spacings) -> None:
    measured_m = spacings.measured_m
    for number in (measured_m > np.maximum(300 * spacings.listed_m, MAX_ROBOT_M)).nonzero()[0]:
        near, far = sorted(
            (sightings[r] for r in spacings.rows[number]), key=lambda s: s.distance_m
        )
        if far.distance_m > 300 * min(near.distance_m, 1):
            raise InputError(
                f"{place_of(far)}: {far.distance_m:g} m puts {far.marker} "
                f"{measured_m[number]:.0f} m from {near.marker} of the same robot; {MILLIMETRES}"
            )
    typical_m = np.median(spacings.misfits_m)
    if typical_m > max(
        MAX_TYPICAL_MISFIT_M, MAX_TYPICAL_SIGMAS * float(np.median(spacings.sigmas_m))
    ):
        ratio = np.median(measured_m / np.maximum(spacings.listed_m, 1e-9))
        raise InputError(
            f"sightings.csv: the distances between its prisms are typically {1e3 * typical_m:.0f} "
            f"mm off those of markers.csv, and {ratio:.3g} times as long; give both in metres and "
            "the angles in degrees, and check the markers' names"
        )


def _levelled(sightings: list[Sighting]) -> Floats:
    points = measured_points(sightings)
    for rows in grouped(range(len(sightings)), lambda row: sightings[row].station).values():
        points[rows] = points[rows] @ level_from_instrument([sightings[row] for row in rows]).T
    return points


def _check_tilts(sightings: list[Sighting], level: Floats, accuracy: Accuracy) -> None:
    """Once levelled, two stations must agree on the heights of the prisms that they share."""
    prisms = grouped(range(len(sightings)), lambda row: sightings[row][1:4]).values()
    pairs = [pair for rows in prisms for pair in pairwise(rows)]
    links = grouped(pairs, lambda pair: tuple(sightings[row].station for row in pair))
    axes, sigmas = error_axes(sightings, accuracy)
    height_sigmas, excesses = np.linalg.norm(axes[:, :, 2] * sigmas, axis=1), []
    for (first, second), shared in links.items():
        if first != second and len(shared) > 2:
            a, b = np.transpose(shared)
            rises = level[a, 2] - level[b, 2]
            reach = np.linalg.norm(level[a, :2].std(axis=0))
            sigma = np.hypot(reach * accuracy.tilt_arcsec * ARCSECOND, height_sigmas[shared].mean())
            excesses.append(np.median(np.abs(rises - np.median(rises))) / sigma)
    if excesses and np.mean(np.greater(excesses, MAX_SIGMAS)) > 0.5:
        raise InputError(
            "sightings.csv: levelled by their tilts, most stations disagree on the heights of the "
            "prisms that they share; check the tilts' signs, order and unit, or state a larger "
            "--tilt-arcsec"
        )


def _check_handedness(survey: Survey, level: Floats) -> None:
    """Three prisms fit their mirror image too, but only by tipping the robot over."""
    sightings, upright = survey.sightings, []
    setups = list(grouped(range(len(sightings)), lambda row: sightings[row][:2]).values())
    whole = [rows for rows in setups if len(rows) > 2]
    for rows in whole[:: len(whole) // HANDEDNESS_SAMPLE + 1]:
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
