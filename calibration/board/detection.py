"""Finding a board's corners in a picture, and telling which kind of board it is."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import cv2
import numpy as np

from calibration.board.boards import DICTIONARIES, Board, Markers, View
from calibration.board.corners import refine_corners
from vision_core.arrays import Array, Bytes, Floats
from vision_core.frames import to_gray

SEARCH_SIDE_PX = 1280  # the detectors are quicker, and find more, in a picture of this size
MIN_CORNERS = 8
MIN_MARKERS = 5
CHESSBOARD_REACH = 0.25  # of a square; a board's outer squares are often cut short
MARKER_FIT = 0.25  # of a square: how near its place a marker lies, in spite of the lens
NOISE_SHARE = 0.7  # a picture that keeps less of its contrast when blurred is mostly noise
_NOTHING = np.zeros(0, dtype=int), np.zeros((0, 2))


def find_board(image: Array, board: Board, name: str = "") -> View:
    """The corners in a grey or RGB picture. A chessboard must be seen whole; ChArUco need not."""
    gray = _to_gray(image)
    size = (gray.shape[1], gray.shape[0])
    markers = board.markers
    reach = CHESSBOARD_REACH if markers is None else 0.4 * (1 - markers.share)
    for small, zoom in _scales(gray):
        ids, found = (_find_chessboard if markers is None else _find_charuco)(small, board)
        if _spans_plane(points := board.corners[ids]):
            grid = points[:, :2] / board.square_m
            pixels, is_corner = refine_corners(gray, grid, (found + 0.5) * zoom - 0.5, reach)
            if is_corner.mean() > 0.5 and _spans_plane(points[is_corner]):
                return View(name, size, points[is_corner], pixels[is_corner])
    return View(name, size)


def identify(image: Array, board: Board) -> Board | None:
    """The ChArUco board in a picture, or None. Its markers tell their dictionary, size and layout.

    `board` may count squares, as ChArUco's generators do, or inner corners, either way round.
    """
    gray = next(_scales(_to_gray(image)))[0]
    sides = [(board.columns - less, board.rows - less) for less in (1, 0)]
    sides = [side for pair in sides for side in (pair, pair[::-1]) if min(side) >= 3]
    best, most = None, MIN_MARKERS - 1
    for dictionary, code in DICTIONARIES.items():
        detector = cv2.aruco.ArucoDetector(cv2.aruco.getPredefinedDictionary(code))
        outlines, ids, _ = detector.detectMarkers(gray)
        if len(outlines) <= most:
            continue
        for (columns, rows), is_legacy in product(sides, (False, True)):
            markers = Markers(dictionary, is_legacy=is_legacy)
            guess = Board(columns, rows, board.square_m, markers)
            count, share = _fit_markers(guess, np.reshape(outlines, (-1, 4, 2)), np.ravel(ids))
            if count > max(most, 0.7 * len(outlines)):
                best, most = replace(guess, markers=replace(markers, share=share)), count
    return best


def count_corners(image: Array) -> tuple[int, int] | None:
    """The inner corners of whatever chessboard a picture shows, the longer side first."""
    gray = next(_scales(_to_gray(image)))[0]
    is_found, _, grid = cv2.findChessboardCornersSBWithMeta(gray, (3, 3), cv2.CALIB_CB_LARGER)
    return (max(grid.shape[:2]), min(grid.shape[:2])) if is_found else None


def _fit_markers(board: Board, outlines: Floats, ids: Array) -> tuple[int, float]:
    """How many markers lie where this board has them, and their side as a share of a square."""
    printed = np.array(board.charuco().getObjPoints())[..., :2]
    outlines, printed = outlines[ids < len(printed)], printed[ids[ids < len(printed)]]
    if len(outlines) < MIN_MARKERS:
        return 0, 0.0
    centers = outlines.mean(axis=1), printed.mean(axis=1)
    board_from_image, agree = cv2.findHomography(*centers, cv2.RANSAC, MARKER_FIT)
    if board_from_image is None:
        return 0, 0.0
    flat = cv2.perspectiveTransform(outlines.reshape(-1, 1, 2), board_from_image).reshape(-1, 4, 2)
    seen, drawn = (quads - quads.mean(axis=1, keepdims=True) for quads in (flat, printed))
    drawn = np.sign(drawn) / 2
    share = float(np.median(np.sum(seen * drawn, axis=(1, 2)))) / 2
    is_upright = np.abs(seen - share * drawn).max(axis=(1, 2)) < MARKER_FIT / 2
    return int(np.sum(agree.ravel() * is_upright)) * (0.3 < share < 0.95), share


def _find_chessboard(gray: Bytes, board: Board) -> tuple[Array, Floats]:
    if cv2.blur(gray, (3, 3)).std() <= NOISE_SHARE * gray.std():
        return _NOTHING  # as with the lens capped; the detector would search for many seconds
    pattern = (board.columns, board.rows)
    flags = cv2.CALIB_CB_ADAPTIVE_THRESH | cv2.CALIB_CB_NORMALIZE_IMAGE
    # The first is ten times as quick, but takes long to give up unless it may check first.
    is_found, corners = cv2.findChessboardCorners(
        gray, pattern, None, flags | cv2.CALIB_CB_FAST_CHECK
    )
    if not (is_found and _is_even(corners.reshape(board.rows, board.columns, 2))):
        is_found, corners = cv2.findChessboardCornersSB(
            gray, pattern, None, cv2.CALIB_CB_EXHAUSTIVE
        )
    if not is_found:
        return _NOTHING
    grid = corners.reshape(board.rows, board.columns, 2).astype(float)
    if np.linalg.det([grid[0, -1] - grid[0, 0], grid[-1, 0] - grid[0, 0]]) < 0:
        grid = grid[::-1]  # numbered as if seen from behind
    return np.arange(board.rows * board.columns), grid.reshape(-1, 2)


def _is_even(grid: Array) -> bool:
    """Whether each corner lies about midway between its neighbours. A misplaced one does not."""
    for lines in (grid, grid.transpose(1, 0, 2)):
        steps = np.diff(lines, axis=0)
        bends = np.linalg.norm(np.diff(steps, axis=0), axis=2)
        if (bends > 0.35 * np.linalg.norm(steps[1:], axis=2)).any():
            return False
    return True


def _find_charuco(gray: Bytes, board: Board) -> tuple[Array, Floats]:
    corners, ids, _, _ = cv2.aruco.CharucoDetector(board.charuco()).detectBoard(gray)
    if ids is None:
        return _NOTHING
    return np.ravel(ids), np.reshape(corners, (-1, 2)).astype(float)


def _spans_plane(points: Floats) -> bool:
    """Whether enough corners are seen, in more than one row and column and a stray corner."""
    if len(points) < MIN_CORNERS:
        return False
    on_one_line = max(np.unique(points[:, axis], return_counts=True)[1].max() for axis in (0, 1))
    return bool(len(points) - on_one_line >= 3 and np.linalg.matrix_rank(points - points[0]) == 2)


def _scales(gray: Bytes) -> Iterator[tuple[Bytes, Floats]]:
    """The picture at the sizes worth searching, each with what enlarges it to the original."""
    side = max(gray.shape)
    for target in dict.fromkeys(min(side, step * SEARCH_SIDE_PX) for step in (1, 2)):
        size = np.rint(np.array(gray.shape[::-1]) * target / side).astype(int)
        size = np.maximum(size, 32)  # OpenCV's detectors fail on less
        small: Array = cv2.resize(gray, size.tolist(), interpolation=cv2.INTER_AREA)
        yield small, gray.shape[::-1] / size


def _to_gray(image: Array) -> Bytes:
    gray = to_gray(image)
    if gray.dtype != np.uint8:  # infrared, which uses little of its 16 bits, and has highlights
        white = max(float(np.percentile(gray[::4, ::4], 99.5)), 1)
        gray = np.minimum(gray * np.float32(255 / white), 255).astype(np.uint8)
    return gray
