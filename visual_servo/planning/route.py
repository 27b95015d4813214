"""The shortest chain of straight moves through free space, by A* over scattered waypoints."""

import numpy as np

from vision_core.arrays import Floats
from visual_servo.planning.obstacles import Obstacle
from visual_servo.planning.zones import NOISE_ALLOWANCE, Clearance, FreeSpace

_CANDIDATES_PER_WAYPOINT = 4
_OPEN_SHARE = 0.25  # of the candidates lie anywhere in view, and the rest near obstacles' edges


def scatter_waypoints(
    obstacles: list[Obstacle], clearance: Clearance, view: Floats, count: int
) -> Floats:
    """Candidates for `count` waypoints, in random order. `view` is (2, 3), a box's corners."""
    random = np.random.default_rng(0)  # the same scene always gets the same path
    total = count * _CANDIDATES_PER_WAYPOINT
    groups = [random.uniform(view[0], view[1], (int(total * _OPEN_SHARE), 3))]
    distance_px = clearance.margin_px + NOISE_ALLOWANCE * clearance.noise_px
    for obstacle in obstacles:
        each = total // len(obstacles)
        pairs = random.integers(len(obstacle.corners), size=(each, 2))
        weights = random.dirichlet((1, 1), each)[..., None]
        on_edges = (obstacle.corners[pairs] * weights).sum(axis=1)
        away = random.normal(size=(each, 3, 1))
        away *= random.uniform(1.1, 2.0, (each, 1, 1)) / np.linalg.norm(away, axis=1, keepdims=True)
        steps = distance_px * (clearance.frame.pixel_balls(on_edges) @ away)[..., 0]
        steps[::2, 2] *= random.random(len(steps[::2]))  # a margin can be far deeper than wide
        groups.append(on_edges + steps)
    return random.permutation(np.vstack(groups))


def find_route(space: FreeSpace, candidates: Floats) -> Floats | None:
    """The (n, 3) corners of a way from the first of the space's ends to the second, if any."""
    free = candidates[space.contains(candidates)][: len(candidates) // _CANDIDATES_PER_WAYPOINT]
    nodes = np.vstack([space.ends, free])
    slack = space.slack(nodes).astype(np.float32)
    remaining = np.linalg.norm(nodes - nodes[1], axis=1)
    travelled = np.full(len(nodes), np.inf)
    travelled[0] = 0
    parents = np.zeros(len(nodes), int)
    is_settled = np.zeros(len(nodes), bool)
    for _ in nodes:
        estimates = np.where(is_settled, np.inf, travelled + remaining)
        node = int(estimates.argmin())
        if node == 1 or np.isinf(estimates[node]):
            break
        is_settled[node] = True
        through = travelled[node] + np.linalg.norm(nodes - nodes[node], axis=1)
        better = np.flatnonzero((through < travelled) & (through + remaining <= travelled[1]))
        better = better[space.joins(slack[node], slack[better])]
        travelled[better], parents[better] = through[better], node
    if np.isinf(travelled[1]):
        return None
    chain = [1]
    while chain[-1] != 0:
        chain.append(parents[chain[-1]])
    return nodes[chain[::-1]]
