"""A 3D model, prepared for finding it. Every length of the search derives from its size."""

import numpy as np

from object_recognition.shapes.solid import Interior, likely_views
from object_recognition.shapes.surface import (
    Surface,
    at_most,
    cell_means,
    extent,
    make_tree,
    one_per_cell,
    spacing,
)
from object_recognition.shapes.voting import PairTable
from vision_core import InputError
from vision_core.arrays import Floats

MIN_POINTS, MAX_POINTS = 50, 200_000
SAMPLES = 500  # that vote; the step between them follows
MAX_STEPS = 60  # along the model, however thin it is
CELLS_PER_STEP = 2.5
REFINING_POINTS = 12_000
PAIR_REACH_SHARE = 0.7  # of the size
LINE_SHARE = 0.002  # of the size: the least width
STRAY_SPACINGS = 6


class ShapeModel:
    """points: (n, 3) on the object's surface, of one side or of all, in any frame.

    size: its length. step: between the samples that vote. cell: the finest detail that is compared.
    center: its mean point. The surfaces are relative to it.
    coarse, fine, dense: the surface at the step, at the cell, and as it was given.
    visible: the largest share of it that one camera can see.
    """

    def __init__(self, points: Floats, name: str = "model") -> None:
        points = np.unique(points[at_most(MAX_POINTS, len(points))].astype(float), axis=0)
        if len(points) < MIN_POINTS:
            raise InputError(
                f"the model has {len(points)} different points; a shape needs {MIN_POINTS} or more"
            )
        points, self.spacing = _without_strays(points)
        self.name, self.center, self.size = name, points.mean(axis=0), extent(points)
        points = points - self.center
        if np.linalg.eigvalsh(np.cov(points.T))[1] < (LINE_SHARE * self.size) ** 2:
            raise InputError("the model's points lie on one line; a shape needs a surface")
        self.step = _step(points, max(self.size / MAX_STEPS, 1.2 * self.spacing))
        self.cell = max(self.step / CELLS_PER_STEP, 0.8 * self.spacing)
        support = make_tree(cell_means(points, self.cell))
        self.fine = Surface.at(support.data, support)
        self.coarse = Surface.at(cell_means(support.data, self.step), support)
        self.dense = Surface.at(points[at_most(REFINING_POINTS, len(points))], support)
        self.radius = float(np.linalg.norm(self.fine.points, axis=1).max())
        self.views = likely_views(self.fine, self.cell)
        self.visible = float(self.views.mean(axis=1).max())
        self.interior = Interior(points, self.cell)
        self.pairs = PairTable(self.coarse, self.step, PAIR_REACH_SHARE * self.size)


def _without_strays(points: Floats) -> tuple[Floats, float]:
    """The points that have neighbours, and their spacing."""
    tree = make_tree(points)
    typical = spacing(tree)
    reach = max(STRAY_SPACINGS * typical, extent(points) / 20)
    distances, _ = tree.query(points, [4], distance_upper_bound=reach)
    return points[np.isfinite(distances[:, 0])], typical


def _step(points: Floats, least: float) -> float:
    """The side of the cubes of which the points fill about SAMPLES."""
    step = least
    for _ in range(4):
        step = max(least, step * np.sqrt(len(one_per_cell(points, step)) / SAMPLES))
    return float(step)
