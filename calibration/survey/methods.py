"""From a survey's readings to its cameras."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, replace

import numpy as np

from calibration.survey.adjustment import Adjustment
from calibration.survey.chained import chain
from calibration.survey.readings import Accuracy, Sighting, Survey, grouped
from calibration.survey.result import SurveyResult
from calibration.survey.screening import screen
from vision_core import Camera, InputError
from vision_core.parsing import choose

METHODS = ("joint", "chained", "yokoya")  # the last is another name for the second


def calibrate_survey(
    survey: Survey,
    method: str = "joint",
    *,
    accuracy: Accuracy | None = None,
    intrinsics: Mapping[str, Camera] | None = None,
    advance: Callable[[str], None] = lambda stage: None,
) -> SurveyResult:
    """Every camera that the readings determine; the others are in the result's `failed`.

    intrinsics: lenses that are known already, by camera. Only those cameras' poses are fitted.
    advance: called with the name of the stage, once for each camera and then a few times more.
    """
    method = choose(method, METHODS, "method")
    for table, rows in (("sightings.csv", survey.sightings), ("pixels.csv", survey.detections)):
        if not rows:
            raise InputError(f"{table}: too few readings: it has none; finish the survey first")
    accuracy, notes = accuracy or Accuracy(), list(survey.notes)
    screened = screen(survey, accuracy)
    kept = _centered(screened.survey)
    if shown := [
        f"{name} {value:.2g}"
        for name, value in asdict(screened.accuracy).items()
        if value != getattr(accuracy, name)
    ]:
        notes.append(
            "the sightings scatter more than the stated accuracies allow, and are weighted with "
            f"{' and '.join(shown)}; state your instrument's, and check markers.csv"
        )
    if method != "joint":
        result = chain(kept, intrinsics or {})
    else:
        result = Adjustment(kept, screened.accuracy, intrinsics or {}, advance).run()
    rejected = screened.rejected + result.rejected
    rejected.sort(key=lambda each: (not isinstance(each.reading, Sighting), each.reading.row))
    result = replace(result, rejected=rejected)
    return replace(result, notes=notes + result.notes + _weakened_links(survey, result))


def _centered(survey: Survey) -> Survey:
    """With each robot's origin among its markers, however far off the table has it."""
    markers = {}
    for robot, own in survey.markers.items():
        center = np.mean(list(own.values()), axis=0)
        markers[robot] = {name: at - center for name, at in own.items()}
    return replace(survey, markers=markers)


def _weakened_links(survey: Survey, result: SurveyResult) -> list[str]:
    at_stop = grouped(survey.sightings, lambda each: each.stop)
    stops = (each.reading.stop for each in result.rejected if isinstance(each.reading, Sighting))
    links = (
        (stop, dict.fromkeys(s.station for s in at_stop[stop])) for stop in dict.fromkeys(stops)
    )
    return [
        f"{stop} links {' and '.join(stations)}, and has rejected sightings. If a child moved "
        "between the two, the readings may not tell which one; what lies beyond may be as far off"
        for stop, stations in links
        if len(stations) > 1
    ]
