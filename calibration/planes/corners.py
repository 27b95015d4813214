"""The inside corners that stand on the floor, and the choice among them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from calibration.planes.faces import PARALLEL, Face, make_face
from calibration.planes.patches import Patches
from vision_core import InputError
from vision_core.arrays import Floats
from vision_core.planes import Plane
from vision_core.residuals import robust_deviation

MAX_LEAN = np.sin(np.radians(25))  # of what counts as a wall at all
MIN_OPENING = np.radians(35)
MIN_WIDTH_M, MIN_HEIGHT_M, MIN_AREA_M2 = 0.25, 0.2, 0.06
MAX_BREAK_M = 0.5  # a wall ends where it has not been seen for this far
EDGE_GAP_M, FLOOR_GAP_M = 0.15, 0.25  # a wall may stop this short of the edge and of the floor
MAX_HIDDEN_M = 1.0  # or this short of the edge, if something hides the gap
SAME_CORNER_M = 0.15
SMOOTH = np.cos(np.radians(12))

MAX_SKEW_DEG = 6.0
# A structured-light camera's warp bends a flat wall by up to ten degrees, but never smoothly.
MAX_BEND_DEG, MAX_SMOOTH_BEND_DEG = 16.0, 5.0
SMOOTH_SAG = 15.0  # times the roughness
MAX_DISTANCE_M = 6.0  # a corner beyond is the hall's own, and is used only if it is asked for
NEARBY_M = 5.0
BEHIND_M = 1.5  # a sound corner this far behind a faulty one was not the one meant


@dataclass(frozen=True, eq=False)
class Corner:
    """Three faces whose normals are the corner's own x, y and z: two walls, then the floor.

    is_seen: whether both walls were seen to reach the edge between them.
    bend_deg: by how much a curved wall turns from one end to the other; 0 if both are flat.
    """

    faces: tuple[Face, Face, Face]
    is_seen: bool
    bend_deg: float

    @property
    def planes(self) -> list[Plane]:
        return [face.plane for face in self.faces]

    @property
    def point(self) -> Floats:
        """In the camera's frame."""
        return meeting_point(self.planes)

    @property
    def distance_m(self) -> float:
        return float(np.linalg.norm(self.point))

    @property
    def fault(self) -> str:
        """Why it cannot be used, and the cure; empty if it can."""
        between, *leans = angles_deg(self.planes)
        if self.bend_deg:
            return f"has a curved wall, which turns by {self.bend_deg:.0f} degrees; use flat boards"
        if abs(between - 90) > MAX_SKEW_DEG:
            return f"has walls that meet at {between:.0f} degrees; set the boards square"
        if (lean := max(abs(angle - 90) for angle in leans)) > MAX_SKEW_DEG:
            return f"has a wall that leans by {lean:.0f} degrees; stand it square to the floor"
        return ""

    def __str__(self) -> str:
        x, _, z = self.point
        side = np.degrees(np.arctan2(x, z))
        return (
            f"{self.distance_m:.2f} m away, {abs(side):.0f} degrees to the "
            f"{'left' if side < 0 else 'right'}, opening {angles_deg(self.planes)[0]:.0f} degrees"
        )

    def with_planes(self, planes: Sequence[Plane]) -> "Corner":
        x, y, z = (
            replace(face, plane=plane) for face, plane in zip(self.faces, planes, strict=True)
        )
        return replace(self, faces=(x, y, z))


def meeting_point(planes: Sequence[Plane]) -> Floats:
    normals, offsets = zip(*planes, strict=True)
    point: Floats = np.linalg.solve(np.array(normals), -np.array(offsets))
    return point


def angles_deg(planes: Sequence[Plane]) -> list[float]:
    """Inside the corner: between the walls, then between each wall and the floor."""
    return [float(np.degrees(np.arccos(-a.normal @ b.normal))) for a, b in combinations(planes, 2)]


def find_walls(faces: list[Face], floor: Face) -> list[Face]:
    return [
        face
        for face in faces
        if abs(face.plane.normal @ floor.plane.normal) < MAX_LEAN and face.area_m2 >= MIN_AREA_M2
    ]


def find_corners(patches: Patches, walls: list[Face], floor: Face) -> list[Corner]:
    """Those whose edge was seen come first, and within each kind the nearest."""
    corners = []
    for first, second in combinations(walls, 2):
        turn = np.cross(first.plane.normal, second.plane.normal) @ floor.plane.normal
        if abs(turn) < np.sin(MIN_OPENING):
            continue
        first, second = (first, second) if turn > 0 else (second, first)
        wings = _wing(patches, first, second, floor), _wing(patches, second, first, floor)
        if wings[0] is not None and wings[1] is not None:
            (x, gap_x), (y, gap_y) = wings[0], wings[1]
            bend = max(_bend_deg(patches, x, floor), _bend_deg(patches, y, floor))
            corners.append(Corner((x, y, floor), bool(max(gap_x, gap_y) <= EDGE_GAP_M), bend))
    # Warp can split a wall in two, and each part then makes the same corner.
    distinct: list[Corner] = []
    for corner in sorted(corners, key=lambda corner: -sum(face.area_m2 for face in corner.faces)):
        if all(np.linalg.norm(corner.point - other.point) > SAME_CORNER_M for other in distinct):
            distinct.append(corner)
    return sorted(distinct, key=lambda corner: (not corner.is_seen, corner.distance_m))


def _wing(patches: Patches, wall: Face, other: Face, floor: Face) -> tuple[Face, float] | None:
    """The part of `wall` that makes a corner with `other`, and how far short of it that stops."""
    origin = meeting_point([wall.plane, other.plane, floor.plane])
    along = np.cross(wall.plane.normal, floor.plane.normal)
    up = np.cross(wall.plane.normal, other.plane.normal)
    axes = np.array([along / (along @ other.plane.normal), up / (up @ floor.plane.normal)])
    out = other.plane.heights(patches.centers[wall.members])
    order = np.argsort(out)[np.count_nonzero(out <= 0) :]
    (breaks,) = (np.diff(out[order]) > MAX_BREAK_M).nonzero()
    order = order[: breaks[0] + 1] if len(breaks) else order
    members, out = wall.members[order], out[order]
    if patches.areas[members].sum() < MIN_AREA_M2:
        return None
    near, far = np.percentile(out, [1, 99])
    low, high = np.percentile(floor.plane.heights(patches.centers[members]), [1, 99])
    if far - near < MIN_WIDTH_M or high - low < MIN_HEIGHT_M or near > MAX_HIDDEN_M:
        return None

    def is_open(outs: tuple[float, float], heights: tuple[float, float]) -> bool:
        grid = np.dstack(np.meshgrid(np.linspace(*outs, 8), np.linspace(*heights, 8)))
        return bool(patches.sees_through(origin + grid.reshape(-1, 2) @ axes).mean() > 0.25)

    gap = near - 2 * np.median(patches.tolerances[members])  # patches on the edge are not flat
    if gap > EDGE_GAP_M and is_open((0, near), (low, high)):
        return None
    if low > FLOOR_GAP_M and is_open((near, far), (FLOOR_GAP_M / 2, low)):
        return None
    return make_face(patches, members), gap


def _bend_deg(patches: Patches, wall: Face, floor: Face) -> float:
    """Follows the smooth surface beyond the part that passed for flat, and fits a parabola."""
    normal, up = wall.plane.normal, floor.plane.normal
    is_upright = (np.abs(patches.normals @ up) < MAX_LEAN) & (patches.normals @ normal > 0.5)
    is_beside = np.abs(wall.plane.heights(patches.centers)) < 4 * patches.tolerances
    (nearby,) = (is_upright & is_beside & patches.is_flat).nonzero()
    labels = patches.pieces(nearby, SMOOTH)
    joined = nearby[np.isin(labels, labels[np.isin(nearby, wall.members)])]
    points = patches.centers[np.union1d(joined, wall.members)]
    across, rise = ((points - points.mean(axis=0)) @ axis for axis in (np.cross(normal, up), up))
    terms = np.column_stack([across**2, rise**2, across, rise, np.ones(len(points))])
    heights = wall.plane.heights(points)
    parabola = np.linalg.lstsq(terms, heights, rcond=None)[0]
    spans = np.ptp([across, rise], axis=1)
    bend_deg = float(np.degrees(np.abs(2 * parabola[:2] * spans)).max())
    sag = np.abs(parabola[:2] * spans**2 / 4).max()
    is_smooth = sag > SMOOTH_SAG * robust_deviation(heights - terms @ parabola, least=1e-4)
    return bend_deg if bend_deg > (MAX_SMOOTH_BEND_DEG if is_smooth else MAX_BEND_DEG) else 0.0


def choose_corner(corners: list[Corner], walls: list[Face], number: int | None) -> Corner:
    """The corner `number`, from 1; or the first sound one, unless it stands behind a faulty one."""
    if not corners:
        raise InputError(_absence(walls))
    listing = f"It saw {_describe(corners)}"
    if number is not None:
        if not 1 <= number <= len(corners):
            raise InputError(f"there is no corner {number}. {listing}")
        chosen = corners[number - 1]
    elif not (near := [corner for corner in corners if corner.distance_m <= MAX_DISTANCE_M]):
        raise InputError(
            f"{_absence(walls)}, "
            f"or choose a corner beyond {MAX_DISTANCE_M:g} m by its number. {listing}"
        )
    else:
        reach_m = near[0].distance_m + BEHIND_M
        sound = (each for each in near if not each.fault and each.distance_m < reach_m)
        chosen = next(sound, near[0])
    check_corner(chosen, corners)
    return chosen


def check_corner(corner: Corner, corners: list[Corner]) -> None:
    if corner.fault:
        others = f", or choose another corner by its number. It saw {_describe(corners)}"
        raise InputError(
            f"the corner {corner.distance_m:.1f} m away {corner.fault}{others * (len(corners) > 1)}"
        )


def _describe(corners: list[Corner]) -> str:
    return "; ".join(f"corner {number}, {corner}" for number, corner in enumerate(corners, 1))


def _absence(walls: list[Face]) -> str:
    cure = "stand two boards, each at least 0.5 by 0.4 m, in a right angle that opens to the camera"
    shows = "it shows"
    if any(wall.range_m > NEARBY_M for wall in walls):
        walls = [wall for wall in walls if wall.range_m <= NEARBY_M]
        shows = f"within {NEARBY_M:g} m it shows"
    if len(walls) < 2:
        seen = "the floor and one wall" if walls else "only the floor"
        return f"{shows} {seen}, and three planes are needed; {cure}"
    if all(abs(wall.plane.normal @ walls[0].plane.normal) > PARALLEL for wall in walls):
        return f"{shows} the floor and {len(walls)} parallel walls, which make no corner; {cure}"
    return (
        f"{shows} the floor and {len(walls)} upright planes, but no two of them are large enough "
        f"and meet in an inside corner on the floor; {cure}"
    )
