"""One adjustment of all stations, tilts, stops and cameras, started from the chain.

A camera that fails, or a visit that contradicts the others, is taken out, and the rest is
adjusted again without it.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from math import hypot

import numpy as np
from scipy import sparse

from calibration.points import PointCalibration
from calibration.survey import resection
from calibration.survey.fit import CENTERS, PIXELS, SIGHTINGS, TILTS, Fit
from calibration.survey.network import CAMERA, Network
from calibration.survey.positioning import locate
from calibration.survey.readings import ARCSECOND, Accuracy, Detection, Rejection, Survey, grouped
from calibration.survey.result import Residuals, SurveyedCamera, SurveyResult
from calibration.survey.uncertainty import assess, view_of
from vision_core import Camera, InputError
from vision_core.arrays import Array, Floats
from vision_core.residuals import rms

MOVED_SQUARE = 45.0  # chi-squared with six degrees of freedom: by chance, once in twenty million
MOVED_SIGMAS = 4.0  # the median miss of a whole visit
MAX_MOVED = 10
MAX_TILT_SCATTER = 1.8  # times the stated accuracy
MIN_AGREEING = 0.5  # of a camera's detections
WORST_RMS = 0.01  # of the image's diagonal


class Adjustment:
    """`advance` is called with a word for each stage."""

    def __init__(
        self,
        survey: Survey,
        accuracy: Accuracy,
        intrinsics: Mapping[str, Camera],
        advance: Callable[[str], None],
    ) -> None:
        self._accuracy, self._intrinsics, self._advance = accuracy, intrinsics, advance
        self._layout = locate(survey)
        self._survey, self._rejected = resection.usable_detections(survey, self._layout)
        self._place = resection.rigid_placer(survey, self._layout)
        self._failed: dict[str, str] = {}
        self._notes: list[str] = []
        self._starts: dict[str, PointCalibration] = {}
        seen_by = grouped(self._survey.detections, lambda each: each.camera)
        self._visits = {
            name: resection.visits_of(seen_by.get(name, []), self._layout) for name in survey.sizes
        }

    def run(self) -> SurveyResult:
        for name, visits in self._visits.items():
            self._advance("starting the cameras")
            try:
                self._starts[name] = self._start(name, visits)
            except InputError as error:
                self._failed[name] = str(error)
        while self._starts:  # each round takes out a camera or a visit
            self._advance("adjusting")
            fit, detections = self._new_fit()
            fit.settle()
            if len(self._notes) < MAX_MOVED and self._take_out_a_move(fit):
                continue
            fit.polish(self._accuracy.pixel_px)
            if not self._take_out_failures(fit):
                self._advance("assessing the uncertainties")
                return self._result(fit, detections)
        raise resection.nothing_calibrated(self._failed)

    def _start(self, name: str, visits: Sequence[Sequence[Detection]]) -> PointCalibration:
        size, intrinsics = self._survey.sizes[name], self._intrinsics.get(name)
        return resection.resect_a_visit(visits, self._place, size, intrinsics, "k1 k2")[0]

    def _new_fit(self) -> tuple[Fit, list[Detection]]:
        detections: list[Detection] = []
        rows: list[list[Array]] = []
        for name in self._starts:
            rows.append([])
            for visit in self._visits[name]:
                rows[-1].append(len(detections) + np.arange(len(visit)))
                detections += visit
        cameras = {name: start.camera for name, start in self._starts.items()}
        survey = replace(self._survey, detections=detections)
        network = Network(survey, self._layout, cameras, self._accuracy)
        sigmas_px = [max(start.rms_px / np.sqrt(2), 0.05) for start in self._starts.values()]
        return Fit(
            network, rows, sigmas_px, [name in self._intrinsics for name in cameras]
        ), detections

    def _take_out_a_move(self, fit: Fit) -> bool:
        """A camera that was knocked between two visits would bend the whole loop to suit itself."""
        squares, misses_px = fit.revisit_squares(), np.hypot(*fit.residuals_px().T)
        for camera, visit in squares:
            for rows in fit.visits[camera][visit - 1 : visit + 1]:
                sigmas = np.median(misses_px[rows]) / max(fit.sigmas_px[camera], 0.5)
                if len(rows) >= resection.FULL_VISIT and sigmas > MOVED_SIGMAS:
                    squares[camera, visit] += MOVED_SQUARE * sigmas
        if max(squares.values(), default=0) < MOVED_SQUARE:
            return False
        camera, visit = max(squares, key=squares.__getitem__)
        name = list(self._starts)[camera]
        earlier, later = self._visits[name][:visit], self._visits[name][visit:]
        station = self._layout.visits[later[0][0].stop]
        try:
            self._starts[name], kept, dropped = self._start(name, later), later, earlier
        except InputError:
            kept, dropped = earlier, later
        self._visits[name] = kept
        reason = "its visit contradicts another visit to this camera"
        self._rejected += [Rejection(each, reason) for visit in dropped for each in visit]
        self._notes.append(
            f"{name} looks different from {station} on, so only its "
            f"{'later' if kept is later else 'earlier'} readings are used. Either it moved during "
            "the survey, or a child moved while it linked two stations before that"
        )
        return True

    def _take_out_failures(self, fit: Fit) -> bool:
        names, kept, residuals = list(self._starts), fit.weights[PIXELS] > 0, fit.residuals_px()
        for name, rows in zip(names, fit.network.rows_of, strict=True):
            misses = np.hypot(*residuals[rows].T)
            agreeing = kept[rows] & (misses < 2 * WORST_RMS * hypot(*self._survey.sizes[name]))
            if agreeing.mean() <= MIN_AGREEING:
                del self._starts[name]
                self._failed[name] = (
                    f"only {agreeing.sum()} of its {len(rows)} detections agree with the rest of "
                    "the survey; check its stops and markers in pixels.csv"
                )
        return len(self._starts) < len(names)

    def _result(self, fit: Fit, detections: list[Detection]) -> SurveyResult:
        network, state, names = fit.network, fit.state, list(self._starts)
        normal, kept = fit.normal_equations(), fit.weights[PIXELS] > 0

        def widened(functions: Mapping[str, Floats]) -> sparse.csr_matrix:
            """Functions of some cameras' unknowns, as functions of all the survey's."""
            numbers = np.array([names.index(name) for name in functions])
            masked = map(np.multiply, functions.values(), fit.free[numbers])
            free = sparse.block_diag([sparse.coo_matrix(each) for each in masked])
            columns = network.first_camera + CAMERA * numbers[:, None] + np.arange(CAMERA)
            return (free @ sparse.identity(network.size, format="csr")[columns.ravel()]).tocsr()

        blocks = normal.covariance_blocks(widened(dict.fromkeys(names, np.eye(CAMERA))), CAMERA)
        leds, residuals = network.leds(state), fit.residuals_px()
        pixels, cameras = np.array([(each.u, each.v) for each in detections]), {}
        for number, (name, camera, block) in enumerate(
            zip(names, state.cameras, blocks, strict=True)
        ):
            rows = network.rows_of[number][kept[network.rows_of[number]]]
            visits = sum(bool(kept[visit].any()) for visit in fit.visits[number])
            uncertainty = assess(camera, view_of(camera, leds[rows]), block)
            cameras[name] = SurveyedCamera(
                camera, leds[rows], pixels[rows], residuals[rows], visits, uncertainty
            )
        self._rejected += [
            Rejection(detections[row], f"it is {hypot(*residuals[row]):.1f} px from its LED")
            for row in (~kept).nonzero()[0]
        ]
        self._notes += [
            f"the principal point of {name} is far from its image's centre; check its size"
            for name, is_central in zip(names, fit.weights[CENTERS], strict=True)
            if not (is_central or name in self._intrinsics)
        ]
        return SurveyResult(
            "joint",
            cameras,
            self._failed,
            dict(zip(self._layout.stations, state.stations, strict=True)),
            dict(zip(self._layout.stops, state.stops, strict=True)),
            self._rejected,
            self._notes,
            self._judge_instrument(fit),
            lambda functions: normal.covariance(widened(functions)),
        )

    def _judge_instrument(self, fit: Fit) -> Residuals:
        """Lists its rejected readings too, and sees that the rest still hold together."""
        sightings, tilts, *_ = fit.terms()
        kept, level = fit.weights[SIGHTINGS] > 0, fit.weights[TILTS] > 0
        misses_m = sightings.residuals * fit.network.sighting_sigmas_m
        every = self._survey.sightings
        for row in (~kept).nonzero()[0]:
            miss_mm = 1000 * np.linalg.norm(misses_m[row])
            self._rejected.append(Rejection(every[row], f"it is {miss_mm:.1f} mm from its prism"))
        if not kept.all():
            try:
                locate(replace(self._survey, sightings=[every[row] for row in kept.nonzero()[0]]))
            except InputError as error:
                raise InputError(f"{error}. Its links contradict each other") from None
        tilts_arcsec = tilts.residuals * fit.network.tilt_sigma / ARCSECOND
        for station, is_level, misses in zip(
            self._layout.stations, level, tilts_arcsec, strict=True
        ):
            if not is_level:
                self._notes.append(
                    f"the tilt of {station} is {hypot(*misses):.0f} arcseconds off, and is not used"
                )
        ranges_m = np.array([each.distance_m for each in every])[:, None]
        angles_arcsec = misses_m[:, 1:] / ranges_m / ARCSECOND
        parts = (1000 * misses_m[kept, 0], angles_arcsec[kept], tilts_arcsec[level])
        scatter = Residuals(*(rms(part.ravel()) for part in parts))
        if scatter.tilt_arcsec > MAX_TILT_SCATTER * self._accuracy.tilt_arcsec:
            self._notes.append(
                f"the tilts scatter by {scatter.tilt_arcsec:.0f} arcseconds, so the uncertainties "
                "are too small; state the sensor's accuracy"
            )
        return scatter
