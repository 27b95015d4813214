"""A cloud, thinned to the scales of one model."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from object_recognition.shapes.model import ShapeModel
from object_recognition.shapes.surface import Surface, at_most, cell_means, dot, make_tree
from object_recognition.sight import FreeSpace
from vision_core.arrays import Array, Floats
from vision_core.poses import invert, transform

MAX_REACH_SHARE = 0.3  # of the model's size: sparser parts of a cloud cannot show it
LOCAL_POINTS = 20_000
ONE_PLANE = np.cos(np.radians(12))
BACKGROUND_SIZES = 1.5


class Scene:
    """coarse: the surface at the model's step."""

    def __init__(self, points: Floats, model: ShapeModel) -> None:
        self._points, self._model = points, model
        self.free_space = FreeSpace.of(points)
        self._support = make_tree(cell_means(points, model.cell))
        coarse = Surface.at(cell_means(self._support.data, model.step), self._support)
        limit = max(MAX_REACH_SHARE * model.size, 2 * float(np.median(model.coarse.reach)))
        self.coarse = coarse.select(coarse.reach < limit)

    def coarse_near(self, pose: Floats) -> Surface:
        return self.coarse.select(
            np.array(
                self.coarse.tree.query_ball_point(pose[:3, 3], self._model.radius + self._margin),
                int,
            )
        )

    def fine_near(self, pose: Floats) -> Surface:
        """The surface at the model's cell, round the model at `pose`."""
        ball = self._support.query_ball_point(pose[:3, 3], self._model.radius + self._margin)
        return self._near(self._support.data[ball], pose)

    def dense_near(self, pose: Floats) -> Surface:
        """The same with the cloud's own points."""
        offsets = self._points - pose[:3, 3]
        ball = dot(offsets, offsets) < (self._model.radius + self._margin) ** 2
        return self._near(self._points[ball], pose)

    def background(self) -> Array:
        """Which of `coarse` lie on smooth surfaces much larger than the model: tables and walls."""
        # Planes are fitted at twice the step, so that noise does not break a wall into pieces.
        step = 2 * self._model.step
        broad = Surface.at(cell_means(self.coarse.points, step), self.coarse.tree)
        _, near = broad.tree.query(broad.points, 5, distance_upper_bound=2 * step)
        near = np.where(near < len(broad), near, near[:, :1])
        is_alike = np.abs(dot(broad.normals[near], broad.normals[:, None])) > ONE_PLANE
        is_smooth = is_alike.sum(axis=1) >= 4
        first, place = (is_alike & is_smooth[:, None] & is_smooth[near]).nonzero()
        links = coo_array((np.ones(len(first)), (first, near[first, place])), (len(broad),) * 2)
        _, region = connected_components(links, directed=False)
        counts = np.bincount(region)
        variance = sum(
            np.bincount(region, axis**2) / counts - (np.bincount(region, axis) / counts) ** 2
            for axis in (broad.points - broad.points[0]).T
        )
        is_large = np.sqrt(12 * np.abs(variance)) > BACKGROUND_SIZES * self._model.size
        if not len(large := broad.select(is_large[region])):
            return np.zeros(len(self.coarse), bool)
        apart, nearest = large.tree.query(self.coarse.points)
        heights = dot(self.coarse.points - large.points[nearest], large.normals[nearest])
        lies_on: Array = (apart < 2 * step) & (np.abs(heights) < step / 3)
        return lies_on

    @property
    def _margin(self) -> float:
        return 3 * self._model.step

    def _near(self, points: Floats, pose: Floats) -> Surface:
        distances, _ = self._model.coarse.tree.query(
            transform(invert(pose), points), distance_upper_bound=self._margin
        )
        points = points[np.isfinite(distances)]
        return Surface.at(points[at_most(LOCAL_POINTS, len(points))], self._support)
