"""Iterative closest points: many poses roughly at once, or one exactly."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial.transform import Rotation

from object_recognition.shapes.model import ShapeModel
from object_recognition.shapes.surface import Surface, at_most, dot
from vision_core.arrays import Array, Floats
from vision_core.poses import invert, transform
from vision_core.residuals import tukey_weights

ALIKE_NORMALS = np.cos(np.radians(35))
ROUGH_POINTS = 100
OVERHANG_WEIGHT = 0.02
ROUNDS = 12


def settle(
    model: ShapeModel, scene: Surface, poses: Floats, gates: Sequence[float]
) -> tuple[Floats, Floats]:
    """(n, 4, 4) poses pulled onto the scene, each with the share of the model that is on it.

    There is a round for each gate: the distance, in the model's steps, within which points pair.
    """
    sample = model.coarse.select(at_most(ROUGH_POINTS, len(model.coarse)))
    for gate in gates:
        turns = poses[:, :3, :3].transpose(0, 2, 1)
        arms = sample.points @ turns
        points = arms + poses[:, None, :3, 3]
        distances, nearest = scene.tree.query(points, distance_upper_bound=gate * model.step)
        normals = scene.normals.take(nearest, axis=0, mode="clip")
        gaps = dot(scene.points.take(nearest, axis=0, mode="clip") - points, normals)
        paired = np.isfinite(distances) & (
            np.abs(dot(sample.normals @ turns, normals)) > ALIKE_NORMALS
        )
        weights = paired * tukey_weights(gaps, gate * model.step)
        poses = _stepped(poses, arms, normals, gaps, weights, model.size, damping=1e-2)
    return poses, (paired * tukey_weights(gaps, 0.6 * gate * model.step)).mean(axis=1)


def refine(
    model: ShapeModel, ours: Surface, scene: Surface, pose: Floats, precision: float
) -> tuple[Floats, float]:
    """`pose` after point-to-plane steps on the model's surface `ours`, and its RMS residual.

    It stops when a step moves no point by more than `precision` cells.
    Points are paired from both sides. Where one surface overhangs the other it is drawn in weakly,
    which settles what planes leave free, such as a box's place along its edge.
    """
    scale, rms = model.step, 0.0
    for _ in range(ROUNDS):
        mine, theirs, is_mutual = _pairs(model, ours, scene, pose)
        arms = ours.points[mine] @ pose[:3, :3].T
        turned, normals = ours.normals[mine] @ pose[:3, :3].T, scene.normals[theirs]
        agreement = dot(turned, normals)
        alike = np.abs(agreement) > ALIKE_NORMALS
        if (alike & is_mutual).sum() < 12:
            break
        normals += np.copysign(1, agreement)[:, None] * turned
        normals /= np.linalg.norm(normals, axis=1, keepdims=True)
        offsets = scene.points[theirs] - arms - pose[:3, 3]
        gaps = dot(offsets, normals)
        typical = 7 * np.median(np.abs(gaps[alike & is_mutual]))  # Tukey's 4.7 deviations
        scale = np.clip(typical, max(scale / 2, model.cell / 2), model.step)
        weights = alike * tukey_weights(gaps, scale)
        rms = np.sqrt(np.average(gaps**2, weights=(weights * is_mutual > 0) + 1e-12))

        # A point of the sparser side is in many pairs, and its noise should count only once.
        weights /= np.maximum(*(np.bincount(end, is_mutual)[end] for end in (mine, theirs))).clip(1)
        over = ~is_mutual
        sideways = offsets[over] - gaps[over, None] * normals[over]
        lengths = np.linalg.norm(sideways, axis=1) + 1e-12
        rows = (
            (arms, arms[over]),
            (normals, sideways / lengths[:, None]),
            (gaps, (lengths - model.cell).clip(0)),
            (weights * is_mutual, weights[over] * OVERHANG_WEIGHT),
        )
        terms: list[Array] = [np.concatenate(both)[None] for both in rows]
        arms, normals, gaps, weights = terms
        before = pose
        pose = _stepped(pose[None], arms, normals, gaps, weights, model.size, damping=1e-5)[0]
        change = (pose - before)[:3] * (model.radius, model.radius, model.radius, 1)
        if np.abs(change).max() < precision * model.cell:
            break
    return pose, float(rms)


def _pairs(
    model: ShapeModel, ours: Surface, scene: Surface, pose: Floats
) -> tuple[Array, Array, Array]:
    """Indices into both of the nearest points either way, and whether neither has a much nearer.

    The far side of a thin wall is near the scene too, but the near side is nearer.
    """
    reach = 1.5 * model.step
    out, theirs = scene.tree.query(transform(pose, ours.points), distance_upper_bound=reach)
    back, mine = ours.tree.query(transform(invert(pose), scene.points), distance_upper_bound=reach)
    (going,), (coming,) = np.isfinite(out).nonzero(), np.isfinite(back).nonzero()
    mine, theirs = np.concatenate([going, mine[coming]]), np.concatenate([theirs[going], coming])
    return mine, theirs, np.abs(out[mine] - back[theirs]) < 0.7 * model.cell


def _stepped(
    poses: Floats, arms: Floats, normals: Floats, gaps: Floats, weights: Floats,
    size: float, *, damping: float,
) -> Floats:  # fmt: skip
    """One Gauss-Newton step of (n, 4, 4) poses, closing (n, m) gaps along normals at the arms."""
    jacobian = np.concatenate([np.cross(arms / size, normals), normals], axis=-1)
    weighted = (jacobian * weights[..., None]).transpose(0, 2, 1)
    ridge = (damping * weights.sum(axis=1) + 1e-9)[:, None, None] * np.diag([0.1] * 3 + [1] * 3)
    motion = np.linalg.solve(weighted @ jacobian + ridge, weighted @ gaps[..., None])[..., 0]
    moved = poses.copy()
    moved[:, :3, :3] = Rotation.from_rotvec(motion[:, :3] / size).as_matrix() @ poses[:, :3, :3]
    moved[:, :3, 3] += motion[:, 3:]
    return moved
