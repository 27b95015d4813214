"""The robust solver of a `Network`.

`settle` lets every reading pull, the wild ones weakly, which closes the loops. `polish` then
rejects what is still wild, and ends with plain weighted least squares on the rest.
"""

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np
from scipy import sparse

from calibration.survey.network import CAMERA, POSE, Network, State, Terms, column, stepped_camera
from calibration.survey.normal import NormalEquations
from vision_core import Camera
from vision_core.arrays import Array, Floats
from vision_core.residuals import pixel_deviation

CAUCHY_SQUARE = 9.0  # a reading this far off, in squared sigmas, has half its weight
SIGHTINGS, TILTS, PIXELS, CENTERS = range(4)  # places in `Fit.terms` and `Fit.weights`
REJECTION_SQUARES = (25.0, 25.0, 17.0, 17.0, np.inf)  # 17 loses one good pixel in 5,000
LENS_TERM_SQUARE = 9.0  # what one more lens term has to explain
TYPICAL_SIGMA_PX = 0.5  # counts as one more residual of each camera, for those that have few
MAX_STEPS, MAX_HALVINGS, MAX_ROUNDS = 50, 12, 6
SETTLED, POLISHED = 0.05, 1e-4  # the least gain of a step, in squared sigmas for each camera

_OPTIONAL_TERMS = product([(), ("aspect",)], [(), ("p1", "p2")], [(), ("k2",), ("k2", "k3")])
_LENS_MODELS = [
    np.isin(np.arange(CAMERA), [*range(POSE), *map(column, ("focal", "cx", "cy", "k1", *extra))])
    for extra in (aspect + tangential + radial for aspect, tangential, radial in _OPTIONAL_TERMS)
]


class Fit:
    """`sigmas_px` and `known_lens` have an entry for each camera. `visits` lists, for each camera,
    the rows of its detections from each station, in the order of the route.
    """

    def __init__(
        self,
        network: Network,
        visits: Sequence[Sequence[Array]],
        sigmas_px: Sequence[float],
        known_lens: Sequence[bool],
    ) -> None:
        self.network, self.visits, self.state = network, visits, network.start
        self.sigmas_px = np.array(sigmas_px)
        self.free = np.array([_model_of(camera) for camera in self.state.cameras])
        self.free[np.array(known_lens), POSE:] = False
        self._row_sigmas_px = self.sigmas_px[network.camera]
        self.weights: list[Floats] = [np.ones(len(terms.residuals)) for terms in self.terms()]

    def terms(self, state: State | None = None) -> list[Terms]:
        state, network = state or self.state, self.network
        pixels = network.pixels(state, self._row_sigmas_px)
        return [
            network.sightings(state),
            network.tilts(state),
            pixels,
            network.centers(state),
            network.origin(state),
        ]

    def residuals_px(self) -> Floats:
        """(n, 2): where the camera puts each LED, less where it was detected."""
        return self.network.pixels(self.state, np.ones(len(self.network.camera))).residuals

    def settle(self) -> None:
        self._descend(SETTLED, self._soften)

    def polish(self, stated_sigma_px: float | None) -> None:
        misses = np.hypot(*self.residuals_px().T)
        self._set_sigmas(np.array([pixel_deviation(misses[rows]) for rows in self.network.rows_of]))
        self.weights = self._verdicts()
        for _ in range(MAX_ROUNDS):
            self._choose_lenses()
            self._descend(POLISHED)
            self._estimate_sigmas(stated_sigma_px)
            verdicts = self._verdicts()
            if all(map(np.array_equal, verdicts, self.weights)):
                return
            self.weights = verdicts
        self._descend(POLISHED)

    def normal_equations(self) -> NormalEquations:
        return self._factorize(self._jacobian(self.terms()))

    def revisit_squares(self) -> dict[tuple[int, int], float]:
        """For each (camera, visit) but the first visits: how much of the squared residuals it would
        explain if the camera had been moved before that visit. About 6 if it was not.
        """
        revisits = [(c, v) for c, visits in enumerate(self.visits) for v in range(1, len(visits))]
        if not revisits:
            return {}
        pixels, root = self.terms()[PIXELS], np.sqrt(self.weights[PIXELS])[:, None, None]
        later = [np.concatenate(self.visits[camera][visit:]) for camera, visit in revisits]
        rows = np.concatenate(later)
        firsts = POSE * np.repeat(np.arange(len(later)), [len(each) for each in later])
        residuals = (root[:, 0] * pixels.residuals)[rows]
        blocks = [((root * slopes)[rows], first[rows]) for slopes, first in pixels.blocks]
        by_move = Terms(residuals, [(blocks[0][0][:, :, :POSE], firsts)]).matrix(POSE * len(later))
        by_rest = Terms(residuals, blocks).matrix(self.network.size) @ self._mask()

        pulls, own = (by_move.T @ residuals.ravel()).reshape(-1, POSE), by_move.T @ by_move
        absorbed = self.normal_equations().covariance_blocks((by_move.T @ by_rest).tocsr(), POSE)
        squares = {}
        for number, (pull, shared) in enumerate(zip(pulls, absorbed, strict=True)):
            span = slice(POSE * number, POSE * (number + 1))
            firmness = own[span, span].toarray() - shared + np.eye(POSE)
            squares[revisits[number]] = float(pull @ np.linalg.solve(firmness, pull))
        return squares

    def _descend(self, least_gain: float, reweigh: Callable[[], None] | None = None) -> None:
        """Gauss-Newton steps, halved until they lower the cost."""
        for _ in range(MAX_STEPS):
            if reweigh:
                reweigh()
            terms = self.terms()
            jacobian, residuals = self._jacobian(terms), self._residuals(terms)
            slope = jacobian.T @ residuals
            step = -self._factorize(jacobian).solve(slope)
            for halvings in range(MAX_HALVINGS):
                trial = self.state.stepped(step / 2**halvings)
                after = self._residuals(self.terms(trial))
                if after @ after < residuals @ residuals:
                    self.state = trial
                    break
            else:
                return
            if -slope @ step < least_gain * len(self.free):
                return

    def _soften(self) -> None:
        """A revisit starts off by the drift of the whole loop. Its own scatter is its yardstick,
        so that it closes the loop and is not taken for so many false detections.
        """
        misses = np.hypot(*self.residuals_px().T)
        for sigma, visits in zip(self.sigmas_px, self.visits, strict=True):
            for rows in visits:
                self._row_sigmas_px[rows] = max(sigma, pixel_deviation(misses[rows]))
        self.weights = [1 / (1 + terms.squares / CAUCHY_SQUARE) for terms in self.terms()]

    def _verdicts(self) -> list[Floats]:
        pairs = zip(self.terms(), REJECTION_SQUARES, strict=True)
        return [(terms.squares < limit).astype(float) for terms, limit in pairs]

    def _set_sigmas(self, sigmas_px: Floats) -> None:
        self.sigmas_px = np.maximum(sigmas_px, 0.01)
        self._row_sigmas_px = self.sigmas_px[self.network.camera]

    def _estimate_sigmas(self, stated_px: float | None) -> None:
        """A stated sigma holds unless the residuals are far larger."""
        camera, kept = self.network.camera, self.weights[PIXELS]
        squares = np.bincount(camera, kept * np.square(self.residuals_px()).sum(axis=1))
        spare = np.maximum(2 * np.bincount(camera, kept) - self.free.sum(axis=1), 0)
        sigmas = np.sqrt((squares + TYPICAL_SIGMA_PX**2) / (spare + 1))
        if stated_px is not None:
            sigmas[sigmas < 1.5 * stated_px] = stated_px
        self._set_sigmas(sigmas)

    def _choose_lenses(self) -> None:
        """Give each camera the lens terms that its detections support, judged linearly."""
        pixels, cameras = self.terms()[PIXELS], list(self.state.cameras)
        for number, rows in enumerate(self.network.rows_of):
            if not self.free[number, POSE:].any():
                continue
            kept = rows[self.weights[PIXELS][rows] > 0]
            slopes, values = pixels.blocks[0][0][kept].reshape(-1, CAMERA), _extras(cameras[number])
            without = pixels.residuals[kept].ravel() - slopes @ values
            model = min(_LENS_MODELS, key=lambda free: _price(slopes[:, free], without))
            if (model != self.free[number]).any():
                step = -values
                step[model] -= np.linalg.lstsq(slopes[:, model], without, rcond=1e-9)[0]
                cameras[number], self.free[number] = stepped_camera(cameras[number], step), model
        self.state = State(self.state.stations, self.state.stops, cameras)

    def _weighted(self, terms: Sequence[Terms]) -> list[tuple[Terms, Floats]]:
        """Each kind of residual, with the root of the weight of each single number."""
        pairs = zip(terms, self.weights, strict=True)
        return [(each, np.repeat(np.sqrt(w), each.residuals.shape[1])) for each, w in pairs]

    def _residuals(self, terms: Sequence[Terms]) -> Floats:
        return np.concatenate([t.residuals.ravel() * root for t, root in self._weighted(terms)])

    def _jacobian(self, terms: Sequence[Terms]) -> sparse.csr_matrix:
        size = self.network.size
        parts = [sparse.diags(root) @ each.matrix(size) for each, root in self._weighted(terms)]
        return sparse.vstack(parts, format="csr") @ self._mask()

    def _mask(self) -> sparse.dia_matrix:
        return sparse.diags(np.concatenate([np.ones(self.network.first_camera), self.free.ravel()]))

    def _factorize(self, jacobian: sparse.csr_matrix) -> NormalEquations:
        return NormalEquations(jacobian, slice(self.network.first_stop, self.network.first_camera))


def _extras(camera: Camera) -> Floats:
    """The values of the lens terms that not every model has, among a camera's unknowns."""
    values = np.zeros(CAMERA)
    values[column("aspect")] = np.log(camera.camera_matrix[1, 1] / camera.camera_matrix[0, 0])
    values[column("k2") :] = camera.distortion_coefficients[1:5]
    return values


def _model_of(camera: Camera) -> Array:
    return np.array(_LENS_MODELS[0] | (np.abs(_extras(camera)) > 1e-9))


def _price(slopes: Floats, residuals: Floats) -> float:
    left = residuals - slopes @ np.linalg.lstsq(slopes, residuals, rcond=1e-9)[0]
    return float(left @ left + LENS_TERM_SQUARE * slopes.shape[1])
