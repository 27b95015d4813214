"""Intrinsics, and stereo pairs, from pictures of a chessboard or a ChArUco board."""

from calibration.board.boards import Board, View
from calibration.board.calibrate import calibrate_board
from calibration.board.detection import find_board, identify
from calibration.board.results import BoardCalibration, CameraResult, ViewResult
from calibration.board.stereo import calibrate_pair

__all__ = [
    "Board",
    "BoardCalibration",
    "CameraResult",
    "View",
    "ViewResult",
    "calibrate_board",
    "calibrate_pair",
    "find_board",
    "identify",
]
