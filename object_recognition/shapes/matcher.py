"""The search for a model: vote, settle the best candidates, weigh them, and refine the winner."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np

from object_recognition.shapes.evidence import MIN_POINTS, Evidence, promise, weigh
from object_recognition.shapes.model import ShapeModel
from object_recognition.shapes.refinement import refine, settle
from object_recognition.shapes.scene import Scene
from object_recognition.shapes.surface import Surface, extent
from vision_core import InputError
from vision_core.arrays import Array, Floats
from vision_core.poses import make_pose, transform

ANCHOR_STEPS, PARTNER_STEPS = 3.0, 1.3
ROUND_ANCHORS = 600
FOREGROUND_ROUNDS, WHOLE_ROUNDS = 8, 3
PULLED, SETTLED, RANKED, WEIGHED = 450, 80, 30, 4  # how many candidates of a round get that far
GATES = (1.6, 1.5, 1.2, 1.0, 1.0)
LEAST_PROMISE = 0.18  # of the samples that a camera can see
WEIGHING_CELLS, FINAL_CELLS = 0.1, 0.002  # how far a pose is refined
CONVINCING = 0.85  # the score that ends the search
IMPLAUSIBLE_M = 10.0  # a model this large, in a smaller scene, is in other units


@dataclass(frozen=True, eq=False)
class Match:
    """scene_from_model: the 4x4 pose. rms_m: the distance that remains between the surfaces."""

    model: ShapeModel
    scene_from_model: Floats
    rms_m: float
    evidence: Evidence

    @property
    def seen(self) -> float:
        """The share of the model's surface that the scene shows."""
        return self.evidence.seen

    @property
    def points(self) -> Floats:
        """(n, 3): an even sample of the model, where it was found."""
        return transform(self.scene_from_model, self.model.fine.points + self.model.center)


def match_shape(model: ShapeModel, points: Floats, hint: Floats | None = None) -> Match | None:
    """The model among (n, 3) finite points, or None. The same input gives the same answer.

    hint: a `scene_from_model` to try before searching, such as the last one. It needs the same
    evidence as any other.
    """
    if len(points) < MIN_POINTS:
        return None
    points = points.astype(float)
    _check_units(model, extent(points))
    scene = Scene(points, model)
    if len(scene.coarse) < MIN_POINTS:
        return None
    hinted = []
    if hint is not None:
        centered = hint @ make_pose(np.eye(3), model.center)
        hinted = [settle(model, scene.coarse, centered[None], 2 * GATES)[0]]
    found: list[tuple[Evidence, Floats]] = []
    for candidates in chain(hinted, _rounds(model, scene)):
        found += filter(None, (_examine(model, scene, rough) for rough in candidates))
        if any(evidence.score >= CONVINCING for evidence, _ in found):
            break
    if not found:
        return None
    evidence, pose = max(found, key=lambda each: each[0].score)
    pose, rms_m = refine(model, model.dense, scene.dense_near(pose), pose, FINAL_CELLS)
    return Match(model, pose @ make_pose(np.eye(3), -model.center), rms_m, evidence)


def _examine(model: ShapeModel, scene: Scene, rough: Floats) -> tuple[Evidence, Floats] | None:
    """The refined pose with its evidence, if that is enough."""
    if not len(near := scene.fine_near(rough)):
        return None
    pose, _ = refine(model, model.fine, near, rough, WEIGHING_CELLS)
    evidence = weigh(model, near, pose, scene.free_space)
    return (evidence, pose) if evidence and evidence.is_enough else None


def _check_units(model: ShapeModel, scene_size: float) -> None:
    sizes = f"the model is {model.size:.4g} long and the whole scene {scene_size:.4g}"
    if model.size > max(IMPLAUSIBLE_M, 2 * scene_size):
        raise InputError(
            f"{sizes}: the model seems to be in millimetres and the scene in metres; "
            "give the model's unit as mm, or as cm"
        )
    if scene_size > max(10 * IMPLAUSIBLE_M, 500 * model.size):
        raise InputError(
            f"{sizes}: the scene seems to be in millimetres and the model in metres; "
            "convert the scene to metres"
        )


def _rounds(model: ShapeModel, scene: Scene) -> Iterator[Floats]:
    """The few best (n, 4, 4) poses of each round of voting; first without tables and walls."""
    tried = np.empty((0, 4, 4))
    foreground = scene.coarse.select(~scene.background())
    for surface, rounds in ((foreground, FOREGROUND_ROUNDS), (scene.coarse, WHOLE_ROUNDS)):
        partners = surface.thinned(PARTNER_STEPS * model.step)
        for anchors in _anchors(surface, model.step, rounds):
            poses, votes = model.pairs.vote(anchors, partners)
            poses, support = settle(model, surface, poses[np.argsort(-votes)[:PULLED]], GATES[:1])
            poses = _distinct(model, poses, support, SETTLED, tried)
            poses, support = settle(model, surface, poses, GATES[1:])
            poses = _distinct(model, poses, support, RANKED, tried)
            ranks = np.array([promise(model, scene.coarse_near(pose), pose) for pose in poses])
            best = np.argsort(-ranks)[:WEIGHED]
            poses = poses[best[ranks[best] > LEAST_PROMISE * model.visible * len(model.coarse)]]
            tried = np.concatenate([tried, poses])
            yield poses


def _anchors(surface: Surface, step: float, rounds: int) -> Iterator[Surface]:
    """Points from all over the surface, a round's worth at a time; denser if that leaves few."""
    for apart in ANCHOR_STEPS * step / np.array([1, 1.5, 2, 3]):
        if len(spread := surface.thinned(apart)) >= ROUND_ANCHORS / 2:
            break
    order = np.random.default_rng(0).permutation(len(spread))[: rounds * ROUND_ANCHORS]
    for start in range(0, len(order), ROUND_ANCHORS):
        yield spread.select(order[start : start + ROUND_ANCHORS])


def _distinct(model: ShapeModel, poses: Floats, merit: Array, count: int, tried: Floats) -> Floats:
    """The `count` best poses that are not within about a step of a better or an earlier one."""
    lever = model.radius / 2
    marks = (np.concatenate([tried, poses])[:, :3] * (lever, lever, lever, 1)).reshape(-1, 12)
    kept = list(range(len(tried)))
    for index in len(tried) + np.argsort(-merit, kind="stable"):
        if len(kept) == len(tried) + count:
            break
        if np.linalg.norm(marks[kept] - marks[index], axis=1).min(initial=np.inf) > model.step:
            kept.append(index)
    chosen: Floats = poses[np.array(kept[len(tried) :], int) - len(tried)]
    return chosen
