"""Candidate poses from point pair features (Drost, Ulrich, Navab and Ilic).

A pair is described from its first point: the height and the distance of the second about the
normal, and the direction of the second's normal. All of the model's pairs are tabled, with either
sign of each normal. Each pair round a scene point then votes for the model points that it could be,
and for the turn about the normal that this would take.
"""

import numpy as np

from object_recognition.shapes.surface import Surface, frames_about
from vision_core.arrays import Array, Floats

TURNS = 32
NORMAL_CELLS = 2.2  # for each unit of a normal's components: about 26° to a cell
BUCKET = 96  # a commoner kind of pair keeps this many entries, and so counts for less
PARTNERS = 256
_NORMAL_SIDE = 2 * round(NORMAL_CELLS) + 1
_BATCH = 8  # scene points at once, so that their ballots stay in the cache


class PairTable:
    """The pairs of `surface`, whose points are `step` apart, that are no longer than `reach`."""

    def __init__(self, surface: Surface, step: float, reach: float) -> None:
        self._step, self._reach = step, reach
        self._side = int(reach / step) + 2
        self._points = np.concatenate([surface.points] * 2)
        self._frames = frames_about(np.concatenate([surface.normals, -surface.normals]))
        offsets = surface.points - self._points[:, None]
        self._skips_flat = not surface.is_flat  # a flat model has no other pairs to go by
        first, keys, turns = self._describe(self._frames, offsets, surface.normals[None])
        # The cells of normals are numbered so that the opposite one counts from the other end.
        cells = _NORMAL_SIDE**3
        keys = np.concatenate([keys, keys + cells - 1 - 2 * (keys % cells)])
        entries = np.tile(first * 2 * TURNS + TURNS - turns, 2)
        order = np.argsort(keys + np.random.default_rng(0).random(len(keys)))
        self._entries = entries[order].astype(np.int32)
        counts = np.bincount(keys, minlength=2 * self._side**2 * cells)
        self._starts = (counts.cumsum() - counts).astype(np.int32)
        self._counts = counts.clip(max=BUCKET)

    def vote(self, anchors: Surface, partners: Surface) -> tuple[Floats, Array]:
        """For each anchor, its best (n, 4, 4) `scene_from_model` and the votes for that."""
        frames = frames_about(anchors.normals)
        winners, votes = np.empty((2, len(anchors)), int)
        # One more partner, out of reach, stands for those that the tree does not find.
        points = np.vstack([partners.points, anchors.points.max(axis=0) + self._reach])
        normals = np.vstack([partners.normals, (0, 0, 1)])
        _, near = partners.tree.query(anchors.points, PARTNERS, distance_upper_bound=self._reach)
        for start in range(0, len(anchors), _BATCH):
            part = slice(start, start + _BATCH)
            offsets = points.take(near[part], axis=0) - anchors.points[part, None]
            ballots = self._ballots(frames[part], offsets, normals.take(near[part], axis=0))
            winners[part], votes[part] = ballots.argmax(axis=1), ballots.max(axis=1)

        point, turn = np.divmod(winners, TURNS)
        angle = (turn + 0.5) * 2 * np.pi / TURNS
        about_z = np.tile(np.eye(3), (len(anchors), 1, 1))
        about_z[:, 0, 0] = about_z[:, 1, 1] = np.cos(angle)
        about_z[:, 1, 0], about_z[:, 0, 1] = np.sin(angle), -np.sin(angle)
        poses = np.tile(np.eye(4), (len(anchors), 1, 1))
        poses[:, :3, :3] = frames @ about_z @ self._frames[point].transpose(0, 2, 1)
        poses[:, :3, 3] = anchors.points - (poses[:, :3, :3] @ self._points[point, :, None])[..., 0]
        return poses, votes

    def _ballots(self, frames: Floats, offsets: Floats, normals: Floats) -> Array:
        """(anchors, model points * TURNS) votes, each counted for the turn before it too."""
        anchor, keys, turns = self._describe(frames, offsets, normals)
        counts, width = self._counts.take(keys), len(self._points) * 2 * TURNS
        rows = (self._starts.take(keys) - (counts.cumsum() - counts)).repeat(counts)
        rows += np.arange(len(rows))
        cast = (anchor * width + turns).repeat(counts) + self._entries.take(rows)
        both_laps = np.bincount(cast, minlength=len(frames) * width).astype(np.int16)
        laps = both_laps.reshape(-1, 2, TURNS)
        ballots = laps[:, 0] + laps[:, 1]
        smoothed: Array = ballots + np.roll(ballots, -1, axis=1)
        return smoothed.reshape(len(frames), -1)

    def _describe(
        self, frames: Floats, offsets: Floats, normals: Floats
    ) -> tuple[Array, Array, Array]:
        """The first point, key and turn of each telling pair: one that is not in a single plane."""
        x, y, z = np.moveaxis((offsets @ frames / self._step).astype(np.float32), -1, 0)
        nx, ny, nz = np.moveaxis((normals @ frames).astype(np.float32), -1, 0)
        radius2 = x * x + y * y
        is_flat = (np.abs(z) < 0.5 + 0.1 * np.sqrt(radius2)) & (np.abs(nz) > 0.97)
        telling = (
            ~(is_flat & self._skips_flat)
            & (radius2 > 1)
            & (radius2 + z * z < (self._reach / self._step) ** 2)
        )
        x, y, z, nx, ny, nz = (values[telling] for values in (x, y, z, nx, ny, nz))
        radius = np.hypot(x, y)
        keys = (np.rint(z) + self._side) * self._side + np.rint(radius)
        for component in ((nx * x + ny * y) / radius, (ny * x - nx * y) / radius, nz):
            keys = keys * _NORMAL_SIDE + np.rint(component * NORMAL_CELLS) + _NORMAL_SIDE // 2
        turns = np.floor(np.arctan2(y, x) * (TURNS / (2 * np.pi))).astype(int) % TURNS
        return telling.nonzero()[0], keys.astype(int), turns
