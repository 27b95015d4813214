"""Cooperative positioning: the parent from its standing children, the children from the parent.

Yokoya et al., sections 2.2 and 3.2. The world is the first station, levelled.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from calibration.survey.instrument import level_from_instrument, measured_points
from calibration.survey.readings import Sighting, Survey, grouped, place_of
from vision_core import InputError
from vision_core.arrays import Array, Floats
from vision_core.poses import level_pose, make_pose, transform

MIN_BASELINE_M = 0.1  # between two prisms, seen from above, if they are to give a heading
MIN_TRIANGLE_M = 0.02  # of a robot's prisms from one line, if they are to give its pose
LINK_TOLERANCE_M = 0.03
MAX_LINK_PRISMS = 12  # whose pairs are tried

Link = Callable[[Floats, Floats, Sequence[str]], Floats]
"""`world_from_level` of a station, from (n, 3) prisms in both frames and the stop of each."""


@dataclass(eq=False)
class Layout:
    """Where everything stood.

    stations: `world_from_instrument`, in the order in which they were located.
    stops: `world_from_robot`. It is a guess for a stop that is not in `visits`.
    visits: the station from which each stop was first fixed by three prisms.
    prisms: stop -> marker -> the (3,) point as that station measured it, in the world.
    """

    stations: dict[str, Floats] = field(default_factory=dict)
    stops: dict[str, Floats] = field(default_factory=dict)
    visits: dict[str, str] = field(default_factory=dict)
    prisms: dict[str, dict[str, Floats]] = field(default_factory=dict)


def fit_rigid(points_a: Floats, points_b: Floats) -> Floats:
    """The `a_from_b` that fits (n, 3) pairs best."""
    center_a, center_b = points_a.mean(axis=0), points_b.mean(axis=0)
    left, _, right = np.linalg.svd((points_a - center_a).T @ (points_b - center_b))
    rotation = left * (1, 1, np.linalg.det(left @ right)) @ right
    return make_pose(rotation, center_a - rotation @ center_b)


def fit_level(points_a: Floats, points_b: Floats) -> Floats:
    """The `a_from_b` that fits best and turns about z only. Of two pairs it is the paper's."""
    center_a, center_b = points_a.mean(axis=0), points_b.mean(axis=0)
    products = (points_a - center_a).T @ (points_b - center_b)
    heading = np.arctan2(products[1, 0] - products[0, 1], products[0, 0] + products[1, 1])
    rotation = level_pose((0, 0, heading))[:3, :3]
    return make_pose(rotation, center_a - rotation @ center_b)


def is_triangle(points: Floats) -> bool:
    """Whether (n, 3) points stand clear of one line."""
    if len(points) < 3:
        return False
    return bool(np.linalg.svd(points - points.mean(axis=0), compute_uv=False)[1] > MIN_TRIANGLE_M)


def link_by_consensus(world: Floats, level: Floats, stops: Sequence[str]) -> Floats:
    """Fits the most prisms that agree, so that a misread prism or a nudged child is left out."""
    best = np.ones(len(world), dtype=bool)
    if not _agreeing(fit_level(world, level), world, level).all():
        pairs = map(list, combinations(range(min(len(world), MAX_LINK_PRISMS)), 2))
        fits = (fit_level(world[pair], level[pair]) for pair in pairs)
        votes = (_agreeing(fit, world, level) for fit in fits)
        best = max((vote for vote in votes if _gives_heading(level[vote])), key=sum, default=best)
    return fit_level(world[best], level[best])


def link_by_children(world: Floats, level: Floats, stops: Sequence[str]) -> Floats:
    """The paper's way: each child is one point, here the centre of its prisms."""
    children = grouped(range(len(stops)), stops.__getitem__).values()
    centers = [np.array([each[rows].mean(axis=0) for rows in children]) for each in (world, level)]
    return fit_level(*centers) if _gives_heading(centers[1]) else fit_level(world, level)


def locate(survey: Survey, link: Link = link_by_consensus) -> Layout:
    """Chain the stations one after another. Raises InputError for one that is linked to nothing."""
    layout = Layout()
    seen_from = grouped(survey.sightings, lambda sighting: sighting.station)
    waiting = survey.stations()
    while waiting:
        unlinked = [name for name in waiting if not extend(layout, survey, seen_from[name], link)]
        if unlinked == waiting:
            first = seen_from[waiting[0]][0]
            raise InputError(
                f"{place_of(first)}: {first.station} is linked to nothing that leads back to "
                f"{next(iter(layout.stations))}; sight the same standing children from it and "
                "from an earlier station, under the same stop names"
            )
        waiting = unlinked
    return layout


def led_by_basis(measured: dict[str, Floats], markers: dict[str, Floats], led: str) -> Floats:
    """An LED in the frame of the `measured` prisms, by the paper's basis A, B and A x B."""
    triples = combinations(measured, 3)
    names = max(triples, key=lambda three: abs(np.linalg.det(_basis(markers, three))))
    weights = np.linalg.solve(_basis(markers, names), markers[led] - markers[names[0]])
    return np.array(measured[names[0]] + _basis(measured, names) @ weights)


def _basis(points: dict[str, Floats], names: Sequence[str]) -> Floats:
    a, b = (points[name] - points[names[0]] for name in names[1:])
    return np.column_stack([a, b, np.cross(a, b)])


def extend(
    layout: Layout, survey: Survey, sightings: list[Sighting], link: Link = link_by_consensus
) -> bool:
    """Add the sightings of one station. False if it is new, and shares too few prisms."""
    station, points = sightings[0].station, measured_points(sightings)
    if station not in layout.stations:
        pose = make_pose(level_from_instrument(sightings), (0, 0, 0))
        if layout.stations:
            known = [_known_prism(layout, survey, each) for each in sightings]
            shared = [row for row, point in enumerate(known) if point is not None]
            level, stops = transform(pose, points[shared]), [sightings[row].stop for row in shared]
            if not _gives_heading(level):
                return False
            pose = link(np.array([known[row] for row in shared]), level, stops) @ pose
        layout.stations[station] = pose

    world = transform(layout.stations[station], points)
    for stop, rows in grouped(range(len(sightings)), lambda row: sightings[row].stop).items():
        if stop in layout.visits:
            continue
        prisms = layout.prisms.setdefault(stop, {})
        prisms.update({sightings[row].marker: world[row] for row in rows})
        on_robot = np.array([survey.markers[sightings[rows[0]].robot][name] for name in prisms])
        layout.stops[stop] = fit_rigid(np.array(list(prisms.values())), on_robot)
        if is_triangle(on_robot):
            layout.visits[stop] = station
    return True


def _known_prism(layout: Layout, survey: Survey, sighting: Sighting) -> Floats | None:
    point = layout.prisms.get(sighting.stop, {}).get(sighting.marker)
    if point is None and sighting.stop in layout.visits:
        on_robot = survey.markers[sighting.robot][sighting.marker]
        return transform(layout.stops[sighting.stop], on_robot)
    return point


def _agreeing(world_from_level: Floats, world: Floats, level: Floats) -> Array:
    misses = np.linalg.norm(transform(world_from_level, level) - world, axis=1)
    return np.array(misses < LINK_TOLERANCE_M)


def _gives_heading(points: Floats) -> bool:
    return len(points) > 1 and bool(np.hypot(*np.ptp(points[:, :2], axis=0)) > MIN_BASELINE_M)
