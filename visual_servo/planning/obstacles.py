"""From faces to convex obstacles: plates, and solids together with their hidden backs."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from scipy.sparse.csgraph import connected_components

from vision_core.arrays import Array, Floats
from vision_core.planes import Plane, fit_plane
from visual_servo.planning.frame import Frame
from visual_servo.planning.reconstruction import Reconstruction
from visual_servo.planning.scene import Scene

_FLAT_PX = 3.0  # times the noise: a fold that is lower than this is none
_CORNER_TRIALS = 64


@dataclass(frozen=True)
class Obstacle:
    """The convex hull of `corners`, (n, 3) in the frame: the marked ones, then any inferred.

    errors: (n, 3, 3) semi-axes of each corner's standard error, for marks with 1 px of noise.
    is_open: the back is unknown, so the obstacle may fill all the space that it hides.
    """

    name: str
    corners: Floats
    errors: Floats
    marked_count: int
    is_open: bool = False

    @property
    def inferred(self) -> Floats:
        return self.corners[self.marked_count :]

    def with_back(self, corners: Floats, errors: Floats) -> "Obstacle":
        corners, errors = np.vstack([self.corners, corners]), np.vstack([self.errors, errors])
        return replace(self, corners=corners, errors=errors)


def facing_the_cameras(scene: Scene, model: Reconstruction) -> Reconstruction:
    """`model` or its mirror image: the one in which solids bulge towards the cameras."""
    faces = scene.face_rows
    folds = _folds(faces, model)
    for group in _groups(len(faces), list(folds)):
        if _is_whole([faces[index] for index in group]):  # marked from behind too: no evidence
            folds = {pair: height for pair, height in folds.items() if pair[0] not in group}
    votes = [height for height in folds.values() if abs(height) > _FLAT_PX * model.noise_px]
    vote = np.sign(votes).sum()
    if (vote or model.frame.votes_for_depth(scene.marks, scene.image_size)) >= 0:
        return model
    return model.mirrored()


def find_obstacles(scene: Scene, model: Reconstruction) -> list[Obstacle]:
    """Faces that share edges make one solid, which is split where it folds inwards."""
    faces = scene.face_rows
    folds = _folds(faces, model)
    flat = _FLAT_PX * model.noise_px
    ridges = [pair for pair, height in folds.items() if height > -flat]
    obstacles = []
    for group in _groups(len(faces), list(folds)):
        shell, marked = [faces[index] for index in group], _marked(scene, model, group)
        if len(shell) == 1 or _is_whole(shell) or _is_flat(marked.corners, model):
            obstacles.append(marked)
            continue
        for part in _groups(len(faces), ridges):
            if part[0] in group:
                shell, marked = [faces[index] for index in part], _marked(scene, model, part)
                obstacles.append(_box(shell, model, marked) or _open_solid(shell, model, marked))
    return obstacles


def _edges(face: Array) -> set[frozenset[int]]:
    return {frozenset(edge) for edge in zip(face, np.roll(face, -1), strict=True)}


def _edge_uses(shell: list[Array]) -> Counter[frozenset[int]]:
    return Counter(edge for face in shell for edge in _edges(face))


def _groups(count: int, links: list[tuple[int, int]]) -> list[list[int]]:
    linked = np.eye(count)
    for pair in links:
        linked[pair] = 1
    total, labels = connected_components(linked, directed=False)
    return [np.flatnonzero(labels == label).tolist() for label in range(total)]


def _is_whole(shell: list[Array]) -> bool:
    """Whether every corner of the solid is marked: it is closed, or a box with all eight."""
    is_box = len(shell) >= 4 and {len(face) for face in shell} == {4}
    return min(_edge_uses(shell).values()) > 1 or (is_box and len(np.unique(shell)) == 8)


def _height_px(frame: Frame, point: Floats, plane: Plane) -> float:
    reach = np.linalg.norm(plane.normal @ frame.pixel_balls(point[None]))
    return float(plane.heights(point) / reach)


def _is_flat(points: Floats, model: Reconstruction) -> bool:
    plane = fit_plane(points)
    heights = [abs(_height_px(model.frame, point, plane)) for point in points]
    return max(heights) < model.noise_px / 2


def _folds(faces: list[Array], model: Reconstruction) -> dict[tuple[int, int], float]:
    """For faces that share an edge, by how many pixels the edge stands out to the cameras."""
    folds = {}
    for first, second in combinations(range(len(faces)), 2):
        if len(shared := np.intersect1d(faces[first], faces[second])) < 2:
            continue
        views = []
        for face, other in ((first, second), (second, first)):
            corners = model.points[faces[face]]
            plane, center = fit_plane(corners), corners.mean(axis=0)
            facing = float(model.frame.rays(center[None]).mean(axis=0)[0] @ plane.normal)
            beyond = model.points[np.setdiff1d(faces[other], shared)]
            heights = [_height_px(model.frame, point, plane) for point in beyond]
            views.append((abs(facing), np.sign(facing) * max(heights, key=abs, default=0.0)))
        folds[first, second] = float(max(views)[1])  # as told by the face that is seen best
    return folds


def _marked(scene: Scene, model: Reconstruction, group: list[int]) -> Obstacle:
    faces = scene.face_rows
    rows = np.unique(np.concatenate([faces[index] for index in group]))
    name = f"the one with {scene.face_name(group[0])}"
    return Obstacle(name, model.points[rows], model.errors[rows], len(rows))


def _box(shell: list[Array], model: Reconstruction, marked: Obstacle) -> Obstacle | None:
    """Three quadrilaterals round one corner, completed by the eighth corner of their solid.

    Each hidden face holds three marked corners, so the three hidden planes are known, and meet.
    """
    uses = Counter(np.concatenate(shell).tolist())
    if [len(face) for face in shell] != [4] * 3 or sorted(uses.values()) != [1, 1, 1, 2, 2, 2, 3]:
        return None
    rows = sorted(uses)
    rim = [edge for edge, count in _edge_uses(shell).items() if count == 1]
    backs = [
        [rows.index(row) for row in set().union(*(edge for edge in rim if corner in edge))]
        for corner in rows
        if uses[corner] == 2
    ]
    if [len(back) for back in backs] != [3] * 3:
        return None
    noise = np.random.default_rng(0).normal(size=(_CORNER_TRIALS, 7, 3, 1)) * model.noise_px
    noise[0] = 0
    triangles = (marked.corners + (marked.errors @ noise)[..., 0])[:, backs]
    sides = triangles[:, :, 1:] - triangles[:, :, :1]
    normals = np.cross(sides[:, :, 0], sides[:, :, 1])
    levels = (normals * triangles[:, :, 0]).sum(axis=-1, keepdims=True)
    trials = (np.linalg.pinv(normals) @ levels)[..., 0]
    # Of a parallelepiped it would be the front corner's reflection in the middle of the rim.
    is_rim = np.array([uses[row] < 3 for row in rows])
    expected = 2 * marked.corners[is_rim].mean(axis=0) - marked.corners[~is_rim][0]
    if np.linalg.norm(trials[0] - expected) > np.ptp(marked.corners, axis=0).max():
        return None
    scatter = trials[1:] - trials[0]
    scatter = scatter[np.argsort(np.linalg.norm(scatter, axis=1))[: -_CORNER_TRIALS // 20]]
    _, spreads, axes = np.linalg.svd(scatter / np.sqrt(len(scatter)), full_matrices=False)
    return marked.with_back(trials[:1], (axes.T * spreads / model.noise_px)[None])


def _open_solid(shell: list[Array], model: Reconstruction, marked: Obstacle) -> Obstacle:
    """A solid with an unknown back, which is at least the reflection of its front."""
    uses = Counter(np.concatenate(shell).tolist())
    # The rim passes once through these; corners that faces share lie on the front.
    outer = [row for row, count in uses.items() if count == 1] or list(uses)
    inner = [index for index, row in enumerate(sorted(uses)) if uses[row] > 1]
    back = 2 * model.points[outer].mean(axis=0) - marked.corners[inner]
    solid = marked.with_back(back, np.sqrt(3) * marked.errors[inner])
    return replace(solid, is_open=True)
