"""From a scene to a checked, timed path."""

from collections.abc import Iterator

import numpy as np

from vision_core.arrays import Floats
from vision_core.errors import InputError
from vision_core.parsing import choose
from visual_servo.planning.kii import kii_points
from visual_servo.planning.path import Path, time_points
from visual_servo.planning.route import find_route, scatter_waypoints
from visual_servo.planning.scene import FIRST_VERTEX, Scene
from visual_servo.planning.smoothing import resample, smooth
from visual_servo.planning.workspace import Workspace, is_in_view
from visual_servo.planning.zones import FreeSpace

METHODS = ("projective", "kii")
DEFAULT_SPEED_PX_S = 60.0
POINTS = 201
_CLICK_NOISE_PX, _CLICK_DIAGONAL_PX = 1.0, 1000.0  # larger images are clicked on a smaller copy
_LEAST_CLEARANCE = 0.5  # times the noise; a path has less only where depth can hardly be seen
_RAMP_SLOPE = 0.06
_SPARE_MARGIN = 1.05  # the curve is made for a wider margin than it is checked against
_WAYPOINTS = (300, 700)
_SPANS = (24, 60)


def plan(
    scene: Scene,
    *,
    method: str = "projective",
    speed_px_s: float = DEFAULT_SPEED_PX_S,
    noise_px: float | None = None,
) -> Path:
    """A path from the scene's start to its goal that misses every obstacle and stays in view.

    method: "projective", or "kii" for the paper's algorithm, whose path is refused if unsafe.
    speed_px_s: the highest speed in either image.
    noise_px: the standard error to allow for in each marked coordinate. By default 1 px, and
        more in images whose diagonal is over 1000 px.

    Raises InputError if the marks cannot be trusted, or if there is no safe path.
    """
    method = choose(method, METHODS, "method")
    if noise_px is None:
        noise_px = _CLICK_NOISE_PX * max(1, scene.diagonal_px / _CLICK_DIAGONAL_PX)
    for name, value, most in (("speed", speed_px_s, 1e6), ("noise", noise_px, 100)):
        if not 0.01 <= value <= most:
            raise InputError(f"the {name} is {value:g}; give one from 0.01 to {most:.0f}")

    workspace = Workspace(scene, noise_px)
    if method == "kii":
        path = _checked_kii(scene, workspace, speed_px_s)
    else:
        path = _projective(scene, workspace, speed_px_s)
    workspace.model.check_supports(path.points, max(scene.margin_px / 2, 4 * noise_px))
    if path.clearance_px < _LEAST_CLEARANCE * workspace.model.noise_px:
        raise InputError(
            f"too few matches to be safe: the path would pass {path.clearance_px:.1f} px from an "
            "obstacle, which the marks' noise could hide; add matches, or move the cameras apart"
        )
    return path


def _projective(scene: Scene, workspace: Workspace, speed_px_s: float) -> Path:
    for space, count in _attempts(workspace):
        wider = space.widened(_SPARE_MARGIN)
        waypoints = scatter_waypoints(
            workspace.obstacles, workspace.clearance, workspace.view, count
        )
        if (route := find_route(wider, waypoints)) is None:
            continue
        for spans in _SPANS:
            if (curve := smooth(route, wider, spans)) is None:
                continue
            pixels = workspace.frame.project(curve(np.linspace(0, 1, POINTS)))
            path = _timed(_pinned(pixels, scene), workspace, speed_px_s)
            pixels = _densely(path)
            slack = space.slack(workspace.frame.lift(pixels))
            is_free = space.joins(slack[:-1], slack[1:]).all()
            if is_free and is_in_view(pixels, scene.image_size).all():
                return path
    raise InputError(
        f"the goal is unreachable: no way to it stays in both images and {scene.margin_px:g} px "
        "from the obstacles; lower margin_px, or move the goal or the cameras"
    )


def _attempts(workspace: Workspace) -> Iterator[tuple[FreeSpace, int]]:
    """Spaces to search, each with a number of waypoints, from the most desirable on."""
    ends, needed = workspace.ends, workspace.solids + workspace.bounds
    # A tracker loses what it cannot see, so keep out of every shadow that holds neither end.
    shadows = [zone for zones in workspace.shadows for zone in zones if min(zone.level(ends)) > 0]
    if shadows:
        yield FreeSpace(needed + shadows, ends, _RAMP_SLOPE), _WAYPOINTS[0]
    yield FreeSpace(needed, ends, _RAMP_SLOPE), _WAYPOINTS[0]
    # An end in a slot has to travel before it can gain clearance.
    yield FreeSpace(needed, ends, _RAMP_SLOPE, reach=workspace.size / 4), _WAYPOINTS[1]


def _checked_kii(scene: Scene, workspace: Workspace, speed_px_s: float) -> Path:
    cure = "use the method projective"
    points = kii_points(scene, workspace.frame.right_camera)
    if is_in_view(points, scene.image_size).all():
        path = _timed(resample(points, POINTS), workspace, speed_px_s)
        pixels = _densely(path)
        if obstacle := workspace.touched(workspace.frame.lift(pixels)):
            raise InputError(
                f"the paper's algorithm would hit an obstacle, {obstacle.name}; {cure}"
            )
        if is_in_view(pixels, scene.image_size).all():
            return path
    raise InputError(f"the paper's algorithm would leave the images; {cure}")


def _pinned(pixels: Floats, scene: Scene) -> Floats:
    """`pixels` eased onto the very start and goal, which noise leaves off their epipolar lines."""
    first, last = scene.marks[:FIRST_VERTEX] - pixels[[0, -1]]
    share = np.linspace(0, 1, len(pixels))[:, None]
    pinned: Floats = pixels + (1 - share) * first + share * last
    pinned[[0, -1]] = scene.marks[:FIRST_VERTEX]
    return pinned


def _timed(pixels: Floats, workspace: Workspace, speed_px_s: float) -> Path:
    points = workspace.frame.lift(pixels)
    corners = np.vstack([np.empty((0, 3)), *(each.inferred for each in workspace.obstacles)])
    return Path(
        points=pixels,
        times_s=time_points(pixels, speed_px_s),
        hidden=workspace.hidden(points),
        clearance_px=workspace.clearance_px(points),
        inferred_corners=workspace.frame.project(corners),
    )


def _densely(path: Path) -> Floats:
    """The positions that a servo would be given, at the path's points and between them."""
    count = len(path.points)
    return path.sample(np.interp(np.arange(0, count - 0.9, 0.5), range(count), path.times_s))
