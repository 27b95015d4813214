"""Where to send the robots. Everything is in the floor plan's frame."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from calibration.survey.floor_plan import (
    ROBOT_GAP_M,
    FloorPlan,
    cross,
    distances,
    gap_to_segment,
    wall_gaps,
)
from calibration.survey.readings import ARCSECOND, Accuracy
from vision_core import Camera
from vision_core.arrays import Array, Floats
from vision_core.poses import transform

SIGHT_RANGE_M = (1.3, 30.0)  # of the total station
WORKING_RANGE_M = 12.0  # from the parent to the middle of a view
VIEW_RADIUS_M = 2.5  # of the floor that a station should see round the middle of a view
STANDOFF_M = (3.0, 5.0)
DEPTH_RANGE = (0.55, 1.5)  # of the stops, as shares of the depth of the middle of the view
IMAGE_MARGIN = 0.03
SEARCH_RADIUS_M, SEARCH_GROWTH_M = 0.9, 0.2
GOOD_HEADING_SIGMA = 1.5e-4  # radians, of one move of the parent
LINK_CANDIDATES = 80


class Hop(NamedTuple):
    """The parent's next station, and (2, 2) places for the children that both stations see."""

    station: Floats
    links: Floats
    heading_sigma: float


def measurable(
    plan: FloorPlan, station: Floats, points: Floats, posts: Sequence[Floats] = ()
) -> Array:
    """For each of the (n, 2) points, whether a child there can be sighted from `station`."""
    gaps = distances(points, station)
    in_range = (gaps >= SIGHT_RANGE_M[0]) & (gaps <= SIGHT_RANGE_M[1])
    return np.array(in_range & plan.sees(station, points, posts))


def overlooks(plan: FloorPlan, station: Floats, spot: Floats) -> bool:
    """Whether the parent can work from `station` on the view round `spot`."""
    is_near = distances(station, spot) < WORKING_RANGE_M
    return bool(is_near and plan.sees(station, _around(plan, spot)).mean() > 0.9)


def viewpoint(plan: FloorPlan, spot: Floats, towards: Floats) -> Floats:
    """The station that sees most of the floor round `spot`; of equals, the nearest `towards`."""
    around, options = _around(plan, spot), plan.near(spot, STANDOFF_M[1], 60)
    too_close = np.maximum(STANDOFF_M[0] - distances(options, spot), 0)
    seen = np.array([plan.sees(each, around).mean() + plan.sees(each, spot)[0] for each in options])
    return np.array(options[np.argmax(seen - too_close / 10 - distances(options, towards) / 200)])


def _around(plan: FloorPlan, spot: Floats) -> Floats:
    points = plan.near(spot, VIEW_RADIUS_M, 40)
    return np.vstack([points[plan.sees(spot, points)], spot])


def next_hop(
    plan: FloorPlan, here: Floats, goal: Floats, accuracy: Accuracy, posts: Sequence[Floats]
) -> Hop | None:
    """The longest move towards `goal` that the children can link well, or else the best linked.

    No child is sent to or behind one of the `posts`.
    """
    corners = np.vstack([here, plan.route(here, goal)])
    along = np.concatenate([[0], distances(corners[1:], corners[:-1]).cumsum()])
    lengths = np.linspace(min(along[-1], SIGHT_RANGE_M[1]), 0, 15, endpoint=False)
    options = plan.near(here, SIGHT_RANGE_M[1], 1500)
    options = options[measurable(plan, here, options, posts)]
    hops = []
    for length in lengths:
        station = plan.nearest([np.interp(length, along, corners[:, axis]) for axis in (0, 1)])
        shared = options[measurable(plan, station, options)][:LINK_CANDIDATES]
        if len(shared) < 2:
            continue
        sigmas = np.hypot(*(_heading_sigmas(shared, end, accuracy) for end in (here, station)))
        pair = np.unravel_index(sigmas.argmin(), sigmas.shape)
        hops.append(Hop(station, shared[list(pair)], float(sigmas[pair])))
        if hops[-1].heading_sigma < GOOD_HEADING_SIGMA:
            break
    best = min(hops, key=lambda hop: hop.heading_sigma, default=None)
    return best if best is not None and np.isfinite(best.heading_sigma) else None


def search_stops(
    plan: FloorPlan, center: Floats, tried: Floats, misses: int
) -> tuple[Floats, Floats]:
    """While a view is unknown: (n, 2) places round `center`, and how new each would be."""
    options = plan.near(center, SEARCH_RADIUS_M + SEARCH_GROWTH_M * misses, 200)
    if not len(tried):
        return options, 1 / (1 + distances(options, center))
    return options, distances(options[:, None], tried).min(axis=1)


def covering_stops(
    plan: FloorPlan, camera: Camera, spot: Floats, heights: Floats, tried: Floats
) -> tuple[Floats, Floats]:
    """(n, 2) places where `camera` sees most of the LEDs at `heights`, and how new each would be:
    its distance from every place `tried`, across the image and in depth.
    """
    assert camera.size is not None
    size, middle = np.array(camera.size), np.array([*spot, heights.mean()])
    depth = transform(camera.camera_from_world, middle)[2]

    def columns(places: Floats) -> Floats:
        return np.dstack(np.broadcast_arrays(places[:, :1], places[:, 1:], heights))

    def features(places: Floats) -> Floats:
        local = transform(camera.camera_from_world, columns(places).mean(axis=1))
        depths = np.maximum(local[:, 2:], 0.1)
        pixels = local[:, :2] / depths * np.diag(camera.camera_matrix)[:2]
        return np.hstack([pixels / size, 0.5 * depths / depth])

    options = plan.near(spot, abs(depth), 2500)
    inside = np.abs(camera.project(columns(options)) / size - 0.5) < 0.5 - IMAGE_MARGIN
    options = options[inside.all(axis=2).mean(axis=1) > 0.5]
    shares = 2 * features(options)[:, 2]
    options = options[(shares > DEPTH_RANGE[0]) & (shares < DEPTH_RANGE[1])]
    # A camera hangs on a wall, so its lines of sight are followed from a little way out.
    outside = camera.pose[:2, 3] + 0.1 * (spot - camera.pose[:2, 3])
    options = options[wall_gaps(plan.walls, outside, options) > 0]
    gaps = distances(features(options)[:, None], features(tried))
    return options, gaps.min(axis=1, initial=1.0)


def _heading_sigmas(points: Floats, station: Floats, accuracy: Accuracy) -> Floats:
    """(n, n): the error of the direction from one point to another, as `station` measures it.

    Angles are far better than distances, so the best pair is far apart and nearly in line with
    the station. It is infinite where one child would hide the other.
    """
    beams, baselines = points - station, points[:, None] - points
    ranges, lengths = (
        distances(points, station),
        np.maximum(distances(points[:, None], points), 1e-6),
    )
    sines = cross(beams[:, None], baselines) / (ranges[:, None] * lengths)
    sideways = np.hypot(
        sines * accuracy.distance_mm * 1e-3,
        np.hypot(ranges[:, None] * accuracy.angle_arcsec * ARCSECOND, accuracy.prism_mm * 1e-3),
    )
    hidden = gap_to_segment(points[:, None], station, points) < ROBOT_GAP_M
    return np.where(hidden | hidden.T, np.inf, np.hypot(sideways, sideways.T) / lengths)
