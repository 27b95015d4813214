"""The paper's method: each station from the one before it, each camera from one visit."""

from collections.abc import Mapping, Sequence

import numpy as np

from calibration.survey import resection
from calibration.survey.positioning import led_by_basis, link_by_children, locate
from calibration.survey.readings import Detection, Rejection, Survey, grouped
from calibration.survey.result import SurveyedCamera, SurveyResult
from vision_core import Camera, InputError
from vision_core.arrays import Floats


def chain(survey: Survey, intrinsics: Mapping[str, Camera]) -> SurveyResult:
    """A camera's first visit is used, since it has drifted least. Its lens has Tsai's one term."""
    layout, robots = locate(survey, link_by_children), survey.robots()
    survey, rejected = resection.usable_detections(survey, layout)
    seen_by = grouped(survey.detections, lambda each: each.camera)

    def place(seen: Sequence[Detection]) -> Floats:
        return np.array(
            [
                led_by_basis(layout.prisms[d.stop], survey.markers[robots[d.stop]], d.marker)
                for d in seen
            ]
        )

    cameras, failed = {}, {}
    for name, size in survey.sizes.items():
        visits = resection.visits_of(seen_by.get(name, []), layout)
        try:
            fit, seen = resection.resect_a_visit(visits, place, size, intrinsics.get(name), "k1")
        except InputError as error:
            failed[name] = str(error)
            continue
        used = [each for each, is_used in zip(seen, fit.inliers, strict=True) if is_used]
        rejected += [
            Rejection(seen[row], f"it is {fit.errors_px[row]:.1f} px from its LED")
            for row in (~fit.inliers).nonzero()[0].tolist()
        ]
        leds, pixels = place(used), np.array([(each.u, each.v) for each in used])
        residuals, count = fit.camera.project(leds) - pixels, len(resection.visits_of(used, layout))
        cameras[name] = SurveyedCamera(fit.camera, leds, pixels, residuals, count)
    if not cameras:
        raise resection.nothing_calibrated(failed)
    return SurveyResult("chained", cameras, failed, layout.stations, layout.stops, rejected)
