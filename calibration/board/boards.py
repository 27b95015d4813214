"""A printed board, and what one picture shows of it."""

from dataclasses import dataclass, field

import cv2
import numpy as np

from vision_core import InputError
from vision_core.arrays import Floats

# A dictionary of 50, 100 or 250 markers is the start of the one of 1000.
DICTIONARIES = {
    "4x4": cv2.aruco.DICT_4X4_1000,
    "5x5": cv2.aruco.DICT_5X5_1000,
    "6x6": cv2.aruco.DICT_6X6_1000,
    "7x7": cv2.aruco.DICT_7X7_1000,
    "original": cv2.aruco.DICT_ARUCO_ORIGINAL,
    "apriltag_36h11": cv2.aruco.DICT_APRILTAG_36h11,
}
CORNERS_A_SIDE = (3, 100)
SQUARE_M = (1e-5, 1.0)


@dataclass(frozen=True)
class Markers:
    """The markers in a ChArUco board's white squares.

    dictionary: a key of DICTIONARIES.
    share: a marker's side, over a square's.
    is_legacy: whether the board is laid out as by OpenCV before 4.6.
    """

    dictionary: str = "4x4"
    share: float = 0.7
    is_legacy: bool = False


@dataclass(frozen=True)
class Board:
    """`columns` x `rows` inner corners, `square_m` apart: a chessboard, or with markers ChArUco."""

    columns: int
    rows: int
    square_m: float
    markers: Markers | None = None

    def __post_init__(self) -> None:
        fewest, most = CORNERS_A_SIDE
        if not fewest <= min(self.columns, self.rows) <= max(self.columns, self.rows) <= most:
            raise InputError(
                f"the pattern is {self.columns}x{self.rows}; give the inner corners along each "
                f"side, from {fewest} to {most}"
            )
        if SQUARE_M[1] < self.square_m < np.inf:
            raise InputError(
                f"a square of {self.square_m:g} m looks like millimetres given as metres; "
                f"give {self.square_m / 1000:g} for {self.square_m:g} mm"
            )
        if not SQUARE_M[0] <= self.square_m <= SQUARE_M[1]:
            raise InputError(f"a square of {self.square_m:g} m cannot be; give its side in metres")

    @property
    def corners(self) -> Floats:
        """(columns · rows, 3), row by row, about the board's centre. z points into the board."""
        x, y = np.meshgrid(np.arange(self.columns), np.arange(self.rows))
        grid = np.column_stack([x.ravel(), y.ravel(), np.zeros(x.size)])
        corners: Floats = (grid - grid.mean(axis=0)) * self.square_m
        return corners

    @property
    def turns(self) -> tuple[int, ...]:
        """The turns, in degrees, under which a detector may take the board for itself."""
        if self.markers is not None:
            return (0,)
        return (0, 180, 90, 270) if self.columns == self.rows else (0, 180)

    def charuco(self) -> cv2.aruco.CharucoBoard:
        """OpenCV's description of it, with squares of side 1."""
        markers = self.markers or Markers()
        dictionary = cv2.aruco.getPredefinedDictionary(DICTIONARIES[markers.dictionary])
        squares = (self.columns + 1, self.rows + 1)
        board = cv2.aruco.CharucoBoard(squares, 1.0, markers.share, dictionary)
        board.setLegacyPattern(markers.is_legacy)
        return board


@dataclass(frozen=True)
class View:
    """The (n, 3) `points` of a board, with z = 0, seen at (n, 2) `pixels`; n is 0 for no board."""

    name: str
    size: tuple[int, int]
    points: Floats = field(default_factory=lambda: np.zeros((0, 3)))
    pixels: Floats = field(default_factory=lambda: np.zeros((0, 2)))
