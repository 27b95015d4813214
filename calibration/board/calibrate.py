"""One camera's intrinsics from its views of a board."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import cv2
import numpy as np

from calibration.board.adjustment import ENTRIES, Rig, Sighting
from calibration.board.boards import View
from calibration.board.results import BoardCalibration, CameraResult, ViewResult
from calibration.points.fitting import check_lens, free_entries, to_camera, to_pose, to_vector
from vision_core import Camera, InputError
from vision_core.arrays import Array, Floats

MIN_VIEWS = 3
MIN_TILT_DEG = 5.0  # between the two boards that differ most
DOUBTFUL_FOCAL, USELESS_FOCAL = 0.01, 0.05  # its standard deviation, as a share of it
POOR_COVERAGE = 0.4
WORST_RMS = 0.004  # of the image's diagonal
STRAY_CORNER, STRAY_VIEW = 8.0, 4.0  # times the median error, and HARMLESS_PX at least
HARMLESS_PX = 1.0
MAX_ROUNDS = 10
SIZE_SLACK_PX = 1  # some tools add a row and a column when they save
# Each lens, and the share by which it must lower the RMS. A board is never quite flat, so its
# errors are not independent, and an information criterion would take every term on offer.
LENS_GAINS = {
    "k1 k2": 0.0,
    "k1 k2 p1 p2": 0.005,
    "k1 k2 p1 p2 k3": 0.005,
    "k1 k2 p1 p2 k3 k4 k5 k6": 0.05,
}
FOLD_PENALTY = 0.03  # a lens that does not reach the image's corners must gain this much more


@dataclass(frozen=True)
class Single:
    """One camera's adjustment. `used` maps a view's index to its sighting, and so to its pose."""

    views: Sequence[View]
    size: tuple[int, int]
    rig: Rig
    used: dict[int, int]
    lens: str


def calibrate_board(views: Sequence[View], *, lens: str | None = None) -> BoardCalibration:
    """`lens` is one of `calibration.points.LENSES`; by default, the terms that pay."""
    single = adjust_single(views, lens)
    result = summarize(single, single.rig, 0, single.used)
    return BoardCalibration((result,), doubts(result))


def adjust_single(views: Sequence[View], lens: str | None) -> Single:
    check_lens(lens)
    indices = [index for index, view in enumerate(views) if len(view.points)]
    _check_count(len(indices), len(views))
    size = _common_size([views[index] for index in indices])
    with np.errstate(all="ignore"):  # a trial step may overflow; it is then not taken
        rig = _start([views[index] for index in indices])
        for _ in range(MAX_ROUNDS):
            chosen, rig = _choose_lens(rig, size, lens)
            masks = _believable(rig)
            if all(mask.all() for mask in masks):
                break
            indices = [index for index, mask in zip(indices, masks, strict=True) if mask.any()]
            _check_count(len(indices), len(views))
            rig = _restricted(rig, masks).adjusted()
        _check_fit(rig, size)
    return Single(views, size, rig, {index: at for at, index in enumerate(indices)}, chosen)


def summarize(
    single: Single,
    rig: Rig,
    camera: int,
    used: dict[int, int],
    remarks: dict[int, str] | None = None,
) -> CameraResult:
    """The result for one camera of `rig`, whose sightings `used` maps the views to."""
    results = []
    for index, view in enumerate(single.views):
        if index not in used:
            reason = "left out: it fits poorly" if len(view.points) else "no board found"
            results.append(ViewResult.left_out(view.name, reason))
            continue
        seen = rig.sightings[used[index]]
        pose = to_pose(rig.cameras[camera]) @ to_pose(rig.poses[seen.pose])
        strays = len(view.points) - len(seen.points)
        notes = [(remarks or {}).get(index), f"corners left out: {strays}" if strays else None]
        remark = "; ".join(filter(None, notes))
        results.append(ViewResult(view.name, seen.pixels, rig.residuals[used[index]], pose, remark))
    found = replace(to_camera(rig.cameras[camera]), size=single.size)
    if len(rig.cameras) == 1:
        found = replace(found, world_from_camera=None)
    return CameraResult(found, single.lens, rig.uncertainty(camera), tuple(results))


def doubts(result: CameraResult) -> tuple[str, ...]:
    warnings = []
    share = result.uncertainty.focal_px[0] / result.camera.camera_matrix[0, 0]
    if share > DOUBTFUL_FOCAL:
        warnings.append(
            f"the focal length is known to {share:.1%} only; add close views, tilted 30° or more"
        )
    if result.coverage < POOR_COVERAGE or not _reaches_corners(result.camera):
        warnings.append(
            f"the boards cover {result.coverage:.0%} of the image, and the lens is unknown beyond "
            "them; add views at its edges and corners"
        )
    return tuple(warnings)


def _common_size(views: Sequence[View]) -> tuple[int, int]:
    sizes = [view.size for view in views]
    usual = views[sizes.index(max(sizes, key=sizes.count))]
    for view in views:
        if np.abs(np.subtract(view.size, usual.size)).max() > SIZE_SLACK_PX:
            raise InputError(
                f"{view.name} is {view.size[0]}x{view.size[1]}, but {usual.name} is "
                f"{usual.size[0]}x{usual.size[1]}; give one camera's pictures, all of one size"
            )
    return usual.size


def _start(views: Sequence[View]) -> Rig:
    """From Zhang's closed form, or from a wide lens, whose distortion misleads that form."""
    width, height = size = views[0].size
    matrices: list[Array] = [
        np.array([[width / 2, 0, width / 2], [0, width / 2, height / 2], [0, 0, 1]])
    ]
    points = [view.points.astype(np.float32) for view in views]
    pixels = [view.pixels.astype(np.float32) for view in views]
    with suppress(cv2.error):
        matrices.append(cv2.initCameraMatrix2D(points, pixels, size))
    sightings = [Sighting(0, at, view.points, view.pixels) for at, view in enumerate(views)]
    rigs = []
    for matrix in matrices:
        if width / 10 < matrix[0, 0] < width * 100:
            poses = np.array([_board_pose(view, matrix) for view in views])
            camera = to_vector(np.eye(3), np.zeros(3), matrix)
            rigs.append(_with_lens(Rig(camera[None], np.zeros(0), poses, sightings), "k1 k2"))
    return min(rigs, key=lambda rig: rig.squares)


def _board_pose(view: View, matrix: Floats) -> Floats:
    _, turn, shift = cv2.solvePnP(view.points, view.pixels, matrix, np.zeros(4))
    return np.concatenate([turn.ravel(), shift.ravel()])


def _with_lens(rig: Rig, lens: str) -> Rig:
    free = np.isin(np.arange(ENTRIES), free_entries(lens)[6:])[None]
    return Rig(np.where(free, rig.cameras, 0), free, rig.poses, rig.sightings).adjusted()


def _choose_lens(rig: Rig, size: tuple[int, int], lens: str | None) -> tuple[str, Rig]:
    if lens is not None:
        return lens, _with_lens(rig, lens)
    scored = []
    price = 0.0
    for name, gain in LENS_GAINS.items():
        rig, price = _with_lens(rig, name), price + gain
        folds = not _reaches_corners(replace(to_camera(rig.cameras[0]), size=size))
        scored.append((np.log(rig.rms_px) + price + FOLD_PENALTY * folds, name, rig))
    return min(scored, key=lambda entry: entry[0])[1:]


def _reaches_corners(camera: Camera) -> bool:
    corners = np.multiply([(0, 0), (0, 1), (1, 0), (1, 1)], camera.size or 0)
    return bool(np.isfinite(camera.unproject(corners)).all())


def _believable(rig: Rig) -> list[Array]:
    """For each sighting, the corners to keep: none of a view that fits poorly as a whole.

    Only the worst go in one round, since they also spoil the fit of the others.
    """
    errors = [np.linalg.norm(each, axis=1) for each in rig.residuals]
    typical = np.array([np.median(each) for each in errors])
    usual = float(np.median(typical))
    if (limit := max(STRAY_VIEW * usual, HARMLESS_PX, typical.max() / 2)) < typical.max():
        return [np.full(len(each), np.median(each) <= limit) for each in errors]
    worst = max(each.max() for each in errors)
    masks = [each <= max(STRAY_CORNER * usual, HARMLESS_PX, worst / 2) for each in errors]
    return [mask & (mask.mean() > 0.7) for mask in masks]


def _restricted(rig: Rig, masks: Sequence[Array]) -> Rig:
    kept = [(seen, mask) for seen, mask in zip(rig.sightings, masks, strict=True) if mask.any()]
    sightings = [
        Sighting(0, at, seen.points[mask], seen.pixels[mask])
        for at, (seen, mask) in enumerate(kept)
    ]
    return Rig(rig.cameras, rig.free, rig.poses[[seen.pose for seen, _ in kept]], sightings)


def _check_count(usable: int, given: int) -> None:
    if usable < MIN_VIEWS:
        raise InputError(
            f"too few views: the board is usable in {usable} of {given} pictures, and at least "
            f"{MIN_VIEWS} are needed; take a dozen, tilted different ways"
        )


def _check_fit(rig: Rig, size: tuple[int, int]) -> None:
    if not rig.rms_px < WORST_RMS * np.hypot(*size):
        raise InputError(
            f"no one camera fits these pictures ({rig.rms_px:.1f} px remain); check "
            "that the board is flat, and that camera, zoom and focus are the same in all"
        )
    normals = np.array([to_pose(pose)[:3, 2] for pose in rig.poses])
    spread_deg = np.degrees(np.arccos(min(np.abs(normals @ normals.T).min(), 1)))
    doubt = rig.uncertainty(0).focal_px.max() / rig.cameras[0, 6]
    if spread_deg < MIN_TILT_DEG or not doubt < USELESS_FOCAL:
        raise InputError(
            "the boards are all seen from one angle, or nearly, which cannot fix the focal length; "
            "tilt the board by 20° to 45°, a different way in each picture"
        )
