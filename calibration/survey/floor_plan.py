"""A floor with walls: where a robot can stand, what it sees from there, and how it gets there.

Points are (x, y) in metres. `posts` are other robots, which block both sight and way.
"""

from collections.abc import Sequence

import cv2
import numpy as np
from numpy.typing import ArrayLike
from scipy import ndimage, sparse
from scipy.sparse.csgraph import dijkstra

from vision_core import InputError
from vision_core.arrays import Array, Floats

CELL_M = 0.25
CLEARANCE_M = 0.6  # of a robot's centre from a wall where it stands
MARGIN_M = 0.35  # of a line of sight or a path from a wall
ROBOT_GAP_M = 0.7  # of either from another robot's centre
MAX_CELLS = 2_000_000
_DETOUR_M = 100.0  # rather than one cell through another robot


class FloorPlan:
    """`walls` are (n, 2, 2) segments. The floor is what can be reached from `start` among them.

    `points` are the (n, 2) centres of its cells.
    """

    def __init__(self, walls: Floats, start: ArrayLike) -> None:
        self.walls, low = walls, walls.min(axis=(0, 1))
        width, height = np.ptp(walls.reshape(-1, 2), axis=0) / CELL_M + 2
        if width * height > MAX_CELLS:
            raise InputError(
                f"the walls span {width * CELL_M:.0f} by {height * CELL_M:.0f} m, past the limit "
                f"of {MAX_CELLS * CELL_M**2:,.0f} square metres; are millimetres given as metres?"
            )
        is_open = np.ones((int(height), int(width)), np.uint8)
        cv2.polylines(is_open, list(np.rint((walls - low) / CELL_M).astype(np.int32)), False, (0,))
        rooms, _ = ndimage.label(ndimage.distance_transform_edt(is_open) * CELL_M >= CLEARANCE_M)
        rows, columns = rooms.nonzero()
        points = low + CELL_M * np.column_stack([columns, rows])
        gaps = distances(points, start)
        if gaps.min(initial=np.inf) > CLEARANCE_M:
            raise InputError(
                "the parent stands at ({:.1f}, {:.1f}), where the site has no floor; give the "
                "walls in the frame in which the robots navigate".format(*np.ravel(start))
            )
        floor = rooms == rooms[rows[gaps.argmin()], columns[gaps.argmin()]]
        self.points: Floats = points[floor[rows, columns]]
        self._steps = _neighbors(floor)

    def near(self, center: ArrayLike, radius_m: float, most: int) -> Floats:
        """At most `most` of the points within `radius_m`, evenly spread and always the same."""
        points = self.points[distances(self.points, center) <= radius_m]
        return points[np.random.default_rng(0).permutation(len(points))[:most]]

    def nearest(self, place: ArrayLike) -> Floats:
        """Where a robot can stand."""
        return np.array(self.points[distances(self.points, place).argmin()])

    def sees(self, start: ArrayLike, ends: ArrayLike, posts: Sequence[Floats] = ()) -> Array:
        """For each of the (n, 2) `ends`, whether the line from `start` is clear."""
        start, ends = np.asarray(start, dtype=float), np.reshape(ends, (-1, 2))
        # A wall or a post that is close by already is only in the way of lines that come closer.
        gaps = wall_gaps(self.walls, start, np.vstack([start, ends]))
        clear: Array = gaps[1:] > min(MARGIN_M, 0.9 * gaps[0])
        for post in posts:
            gap = min(ROBOT_GAP_M, 0.9 * float(distances(post, start)))
            clear &= gap_to_segment(post, start, ends) > gap
        return clear

    def route(self, start: Floats, goal: Floats, posts: Sequence[Floats] = ()) -> Floats:
        """(n, 2) corners of a short way, without `start` and with `goal`."""
        if self.sees(start, goal, posts)[0]:
            return goal[None]
        steps = self._steps.copy()
        for post in posts:
            steps.data += _DETOUR_M * (distances(self.points, post) < ROBOT_GAP_M)[steps.indices]
        first, last = (int(distances(self.points, end).argmin()) for end in (start, goal))
        _, onward = dijkstra(steps, indices=last, return_predecessors=True)
        cells = [first]
        while cells[-1] != last:
            cells.append(onward[cells[-1]])
        ahead, corners = np.vstack([self.points[cells], goal]), [start]
        while len(ahead):
            farthest = self.sees(corners[-1], ahead, posts).nonzero()[0].max(initial=0)
            corners.append(ahead[farthest])
            ahead = ahead[farthest + 1 :]
        return np.array(corners[1:])


def distances(a: ArrayLike, b: ArrayLike) -> Floats:
    return np.array(np.linalg.norm(np.subtract(a, b), axis=-1))


def cross(a: Floats, b: Floats) -> Floats:
    return np.array(a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0])


def gap_to_segment(point: Floats, start: Floats, end: Floats) -> Floats:
    """All three are (..., 2), and broadcast."""
    along = end - start
    share = ((point - start) * along).sum(axis=-1) / np.maximum(
        np.square(along).sum(axis=-1), 1e-12
    )
    return distances(point, start + np.clip(share, 0, 1)[..., None] * along)


def wall_gaps(walls: Floats, start: Floats, ends: Floats) -> Floats:
    """(n,): how near the lines from `start` to the (n, 2) `ends` come to a wall, up to a metre."""
    reach = distances(ends, start).max(initial=0) + 1
    walls = walls[gap_to_segment(start, walls[:, 0], walls[:, 1]) < reach]
    a, b, ends = walls[:, 0], walls[:, 1], ends[:, None]
    crosses = (cross(ends - start, a - start) * cross(ends - start, b - start) < 0) & (
        cross(b - a, start - a) * cross(b - a, ends - a) < 0
    )
    at_wall_ends = np.minimum(gap_to_segment(a, start, ends), gap_to_segment(b, start, ends))
    gaps = np.where(crosses, 0, np.minimum(at_wall_ends, gap_to_segment(ends, a, b)))
    return np.array(gaps.min(axis=1, initial=1.0))


def _neighbors(floor: Array) -> sparse.csr_matrix:
    """The lengths of the steps between the cells of `floor`, eight ways."""
    numbers = np.pad(floor * floor.cumsum().reshape(floor.shape), 1) - 1
    rows, columns = (numbers >= 0).nonzero()
    ways = np.array([(down, right) for down in (-1, 0, 1) for right in (-1, 0, 1) if down or right])
    others = numbers[rows[:, None] + ways[:, 0], columns[:, None] + ways[:, 1]]
    cell, way = (others >= 0).nonzero()
    lengths = CELL_M * np.hypot(*ways[way].T)
    return sparse.csr_matrix((lengths, (cell, others[cell, way])), (len(rows), len(rows)))
