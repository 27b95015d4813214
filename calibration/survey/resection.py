"""One camera from the LEDs that it saw, where the chain of stations puts them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from calibration.points import PointCalibration, calibrate_points
from calibration.points.checks import Refusal
from calibration.survey.positioning import Layout
from calibration.survey.readings import Detection, Rejection, Survey, grouped
from vision_core import Camera, InputError
from vision_core.arrays import Floats
from vision_core.poses import transform

FULL_VISIT = 20  # detections that can be expected to give a camera by themselves
MAX_OUTSIDE = 0.2  # of a camera's detections; more of them outside its image are no slips

_CURES = {
    "coplanar": "light LEDs at several heights and stops, or give its lens with --intrinsics",
    "left-handed": "use --flip v if pixels count upwards, --flip u if the images are mirrored, "
    "or --flip azimuth",
    "misplaced": "check its size in cameras.csv, and its stops and markers in pixels.csv",
}

LedPlacer = Callable[[Sequence[Detection]], Floats]
"""The (n, 3) world points of detections."""


def usable_detections(survey: Survey, layout: Layout) -> tuple[Survey, list[Rejection]]:
    """Without the detections whose LED has no known place, or that no camera can have made."""
    rejected = {}
    for name, seen in grouped(survey.detections, lambda each: each.camera).items():
        pixels = np.array([(each.u, each.v) for each in seen])
        outside = (np.abs((pixels + 0.5) / survey.sizes[name] - 0.5) > 0.52).any(axis=1)
        outside &= outside.mean() <= MAX_OUTSIDE
        for each, is_outside in zip(seen, outside, strict=True):
            if each.stop not in layout.visits:
                rejected[each] = "its stop has no three good sightings"
            elif is_outside:
                rejected[each] = "it lies outside the image"
    kept = replace(survey, detections=[each for each in survey.detections if each not in rejected])
    return kept, [Rejection(*item) for item in rejected.items()]


def visits_of(detections: Sequence[Detection], layout: Layout) -> list[list[Detection]]:
    """One camera's detections, station by station along the route."""
    visits = grouped(detections, lambda each: layout.visits[each.stop])
    return [visits[station] for station in layout.stations if station in visits]


def rigid_placer(survey: Survey, layout: Layout) -> LedPlacer:
    """From each stop's pose."""
    robots = survey.robots()
    return lambda seen: np.array(
        [transform(layout.stops[d.stop], survey.markers[robots[d.stop]][d.marker]) for d in seen]
    )


def resect(
    seen: Sequence[Detection],
    place: LedPlacer,
    size: tuple[int, int],
    intrinsics: Camera | None = None,
    lens: str | None = None,
) -> PointCalibration:
    """`calibrate_points`, with its refusals in a survey's words."""
    if not seen:
        raise InputError("too few points: pixels.csv has no usable row for it")
    pixels, rows = [(each.u, each.v) for each in seen], [each.row for each in seen]
    lens = lens if intrinsics is None and len(seen) >= FULL_VISIT else None
    try:
        return calibrate_points(
            place(seen),
            pixels,
            size,
            intrinsics=intrinsics,
            lens=lens,
            rows=rows if all(rows) else None,
        )
    except Refusal as refusal:
        raise InputError(f"{refusal.cause}; {_CURES[refusal.fault]}") from None


def resect_a_visit(
    visits: Sequence[Sequence[Detection]],
    place: LedPlacer,
    size: tuple[int, int],
    intrinsics: Camera | None,
    lens: str | None = None,
) -> tuple[PointCalibration, Sequence[Detection]]:
    """From the first full visit that gives a camera, as drift sets visits apart; or from all."""
    everything = [each for visit in visits for each in visit]
    for visit in (each for each in visits if FULL_VISIT <= len(each) < len(everything)):
        try:
            return resect(visit, place, size, intrinsics, lens), visit
        except InputError:
            continue
    return resect(everything, place, size, intrinsics, lens), everything


def nothing_calibrated(failed: Mapping[str, str]) -> InputError:
    """Cameras that fail for one reason are named together."""
    by_reason = list(grouped(failed, failed.__getitem__).items())[:3]
    causes = ". ".join(f"{', '.join(names[:5])}: {reason}" for reason, names in by_reason)
    return InputError(f"pixels.csv: no camera can be calibrated. {causes}")
