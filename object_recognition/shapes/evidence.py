"""Whether a pose shows the object itself, or only something that the model can be laid on.

Much of any box fits a wall, a desk's edge or another box. So what speaks against a pose is
measured as carefully as what speaks for it.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigvalsh

from object_recognition.shapes.model import ShapeModel
from object_recognition.shapes.refinement import ALIKE_NORMALS
from object_recognition.shapes.solid import ONE_SIDED
from object_recognition.shapes.surface import Surface, at_most, dot, frames_about
from object_recognition.sight import FreeSpace
from vision_core.arrays import Array, Floats
from vision_core.planes import fit_plane
from vision_core.poses import invert, transform

ON_CELLS, OFF_CELLS = 0.8, 1.5  # from the model's surface
OVERRUN_CELLS = 7.0  # how far past the model a surface is followed
FREE_CELLS, SUNK_CELLS = 3.0, 2.0
ONE_PLANE = np.cos(np.radians(25))
MIN_POINTS = 12
PARALLEL = np.cos(np.radians(10))
FREE_MOTION = 2e-3  # a motion that the whole model resists less than this is a symmetry


@dataclass(frozen=True)
class Evidence:
    """All are shares.

    seen: of the model's surface, that the scene shows. coverage: of the most that a camera can see.
    whole: of the one view of the model that is most completely there.
    fit: of the scene's points over the model's surface, that lie on it.
    firmness: of the model's resistance to its least-held motion, that the seen part keeps.
    overrun: scene points that carry a matched surface on past the model, against those matched.
    conflict: points that are where none can be: the scene's inside the model, and the model's
        beneath the table or in space that the camera saw through.
    plainness: of the pairs of seen points, that face the same way. 1 for a plane, 1/3 for a box.
    """

    seen: float
    coverage: float
    whole: float
    fit: float
    firmness: float
    overrun: float
    conflict: float
    plainness: float
    is_scan: bool

    @property
    def is_unmistakable(self) -> bool:
        """So much of a scan, or so odd a part of it, fits so well that more may be attached."""
        is_all_there = (self.whole >= 0.95 and self.fit >= 0.95) or self.fit >= 0.98
        is_all_there &= self.seen >= 0.8 and self.firmness >= 0.5 and self.plainness < 0.7
        return is_all_there or (self._is_telling_part and self.is_scan)

    @property
    def is_enough(self) -> bool:
        is_whole = self.whole >= 0.88 and self.fit >= 0.88
        is_firm_part = self.fit >= 0.975 and self.firmness >= 0.15 and self.overrun <= 0.05
        # A scan's rim is ragged, and lies wherever its camera's view ended.
        stands_free = self.overrun <= (0.08 if self.is_scan else 0.035) and self.conflict <= 0.05
        is_shown = self._is_telling_part or (self.coverage >= 0.45 and (is_whole or is_firm_part))
        return self.is_unmistakable or (stands_free and is_shown)

    @property
    def score(self) -> float:
        """Ranks poses: about 1 at best."""
        doubt = 0 if self.is_unmistakable else 3 * (self.overrun + self.conflict)
        return float(self.whole * self.fit**2 * min(self.coverage, 1) ** 0.25 - doubt)

    @property
    def _is_telling_part(self) -> bool:
        """Less will do of a free form, which other things do not share as they share planes."""
        is_free_form = self.plainness <= 0.08 and self.firmness >= 0.1
        is_there = self.coverage >= (0.45 if self.is_scan else 0.3)
        return is_free_form and is_there and self.fit >= 0.95 and self.conflict <= 0.05


def promise(model: ShapeModel, scene: Surface, pose: Floats) -> float:
    """A quick rank for a rough pose: the scene's points that it explains, less those against it."""
    theirs = scene.moved(invert(pose))
    on, off, _ = _explain(model, theirs)
    inside = model.interior.holds(theirs.points).sum()
    return float(
        on.sum() - _overrun(theirs.select(on), theirs.select(off), model.cell) - 4 * inside
    )


def weigh(
    model: ShapeModel, scene: Surface, pose: Floats, free_space: FreeSpace | None
) -> Evidence | None:
    """`scene` is the fine surface round `pose`. None if the two hardly touch."""
    ours, theirs, cell = model.fine, scene.moved(invert(pose)), model.cell
    on, off, fit = _explain(model, theirs)
    if on.sum() < MIN_POINTS:
        return None
    distances, nearest = theirs.tree.query(ours.points)
    gaps = np.abs(dot(theirs.points[nearest] - ours.points, ours.normals))
    sideways = np.clip(0.4 * theirs.reach[nearest], cell, 2.5 * cell)  # more in a sparse scene
    near = (gaps < ON_CELLS * cell) & (distances**2 - gaps**2 < sideways**2)
    seen = near & (np.abs(dot(theirs.normals[nearest], ours.normals)) > ALIKE_NORMALS)
    if seen.sum() < MIN_POINTS:
        return None

    impossible = _sunk(ours.points, theirs.select(off), cell)
    if free_space is not None:
        impossible |= free_space.holds(transform(pose, ours.points), FREE_CELLS * cell)
    inside = model.interior.holds(theirs.points)
    return Evidence(
        seen=float(seen.mean()),
        coverage=float(seen.mean() / model.visible),
        whole=float((model.views[:, near].sum(axis=1) / model.views.sum(axis=1)).max()),
        fit=fit,
        firmness=_firmness(model, seen),
        overrun=float(_overrun(theirs.select(on), theirs.select(off), cell) / on.sum()),
        conflict=float(inside.sum() / on.sum() + (impossible & ~near).sum() / near.sum()),
        plainness=_plainness(ours.normals[seen]),
        is_scan=model.visible > ONE_SIDED,
    )


def _explain(model: ShapeModel, theirs: Surface) -> tuple[Array, Array, float]:
    """Which points lie on the model, which lie well off it, and the `fit`."""
    ours, cell = model.fine, model.cell
    away, mine = ours.tree.query(theirs.points, distance_upper_bound=3 * cell)
    points, normals = (each.take(mine, axis=0, mode="clip") for each in (ours.points, ours.normals))
    heights = np.abs(dot(theirs.points - points, normals))
    over = (away**2 - heights**2 < cell**2) & (np.abs(dot(theirs.normals, normals)) > 0.5)
    on = over & (heights < ON_CELLS * cell)
    # One view must explain them: the table is not the underside of what stands on it.
    shown = model.views.take(mine, axis=1, mode="clip") & on
    view = np.argmax(shown.sum(axis=1) ** 2 / model.views.sum(axis=1))
    return shown[view], away > OFF_CELLS * cell, float(on.sum() / max(over.sum(), 1))


def _overrun(explained: Surface, rest: Surface, cell: float) -> int:
    if not len(explained):
        return 0
    apart, rim = explained.tree.query(rest.points, 6, distance_upper_bound=OVERRUN_CELLS * cell)
    offsets = explained.points.take(rim, axis=0, mode="clip") - rest.points[:, None]
    normals = explained.normals.take(rim, axis=0, mode="clip")
    runs_on = (
        np.isfinite(apart)
        & (np.abs(dot(offsets, rest.normals[:, None])) < cell)
        & (np.abs(dot(normals, rest.normals[:, None])) > ONE_PLANE)
    )
    return int(runs_on.any(axis=1).sum())


def _sunk(points: Floats, rest: Surface, cell: float) -> Array:
    """The model's points on the lesser side of the largest plane, if that lies round the model."""
    nowhere = np.zeros(len(points), bool)
    if len(rest) < MIN_POINTS:
        return nowhere
    seeds = rest.select(at_most(32, len(rest)))
    members = np.abs(dot(rest.points - seeds.points[:, None], seeds.normals[:, None])) < cell
    members &= np.abs(seeds.normals @ rest.normals.T) > ONE_PLANE
    plane = rest.points[members[members.sum(axis=1).argmax()]]
    fitted = fit_plane(plane)
    (frame,), heights = frames_about(fitted.normal[None]), fitted.heights(points)
    if len(plane) < MIN_POINTS or not (is_cut := np.abs(heights) < cell).any():
        return nowhere
    x, y, _ = ((plane - points[is_cut].mean(axis=0)) @ frame).T
    bearings = np.sort(np.arctan2(y, x))
    if np.diff(bearings, append=bearings[0] + 2 * np.pi).max() > 1.1 * np.pi:
        return nowhere
    sides: list[Array] = [heights > SUNK_CELLS * cell, heights < -SUNK_CELLS * cell]
    return min(sides, key=np.count_nonzero)


def _plainness(normals: Floats) -> float:
    sample = normals[at_most(300, len(normals))]
    return float(np.mean(np.abs(sample @ sample.T) > PARALLEL))


def _firmness(model: ShapeModel, seen: Array) -> float:
    ours = model.fine
    jacobian = np.hstack([np.cross(ours.points / model.radius, ours.normals), ours.normals])
    part, whole = (
        rows.T @ rows / len(rows) + FREE_MOTION * np.eye(6) for rows in (jacobian[seen], jacobian)
    )
    return float(eigvalsh(part, whole)[0])
