"""Solids that a ray can hit.

Rays share an origin and come as (3, n) directions of any length. A hit is told by its multiple `t`
of the direction, so that rays with z = 1 give depth directly. All the solids of a kind are cast in
one go, each against its own stretch of the rays: numpy's cost here is mostly by the call.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import product
from typing import Any, NamedTuple, Protocol

import numpy as np

from vision_core.arrays import Array, Bytes, Floats
from vision_core.colors import Color
from vision_core.poses import transform

_CORNER_SIGNS = np.array(list(product((-1, 1), repeat=3)))
_LIGHT = np.array([0.36, 0.48, 0.8])  # a unit vector towards the hall's lamps
_AMBIENT = 0.7


class Hits(NamedTuple):
    """The rays that hit, as (m,) indices; their (m,) `t`; and the (m, 3) colour that they see."""

    rays: Array
    t: Floats
    colors: Bytes


class Solid(Protocol):
    def corners(self) -> Floats:
        """(8, 3) world corners of a box that holds it."""

    @staticmethod
    def cast(solids: Sequence[Any], counts: Array, origin: Floats, directions: Floats) -> Hits:
        """The first `counts[0]` rays are tried on the first solid, and so on."""


def shade(colors: Array, normals: Floats) -> Bytes:
    """(..., 3) colours as they look on surfaces with (..., 3) unit normals."""
    lit: Floats = colors * (_AMBIENT + (1 - _AMBIENT) * np.maximum(normals @ _LIGHT, 0))[..., None]
    return lit.astype(np.uint8)


@dataclass(frozen=True)
class Sphere:
    center: Floats
    radius: float
    color: Color

    def corners(self) -> Floats:
        corners: Floats = self.center + self.radius * _CORNER_SIGNS
        return corners

    @staticmethod
    def cast(solids: Sequence["Sphere"], counts: Array, origin: Floats, directions: Floats) -> Hits:
        rows = np.array([(*(each.center - origin), each.radius, *each.color) for each in solids])
        offset, (radius,), colors = np.split(rows.T.repeat(counts, axis=1), [3, 4])
        length2 = np.square(directions, dtype=float).sum(axis=0)
        along = (offset * directions).sum(axis=0)
        discriminant = along**2 - length2 * ((offset**2).sum(axis=0) - radius**2)
        (rays,) = ((discriminant > 0) & (along > 0)).nonzero()
        t = (along[rays] - np.sqrt(discriminant[rays])) / length2[rays]
        normals = (directions[:, rays] * t - offset[:, rays]) / radius[rays]
        return Hits(rays, t.astype(np.float32), shade(colors[:, rays].T, normals.T))


@dataclass(frozen=True)
class Boxes:
    """Boxes that are square to one body frame: (k, 3) `low` and `high` corners, and colours."""

    world_from_body: Floats
    low: Floats
    high: Floats
    colors: Array

    def corners(self) -> Floats:
        corners = np.where(_CORNER_SIGNS < 0, self.low.min(axis=0), self.high.max(axis=0))
        return transform(self.world_from_body, corners)

    @staticmethod
    def cast(solids: Sequence["Boxes"], counts: Array, origin: Floats, directions: Floats) -> Hits:
        poses = np.array([each.world_from_body for each in solids])
        axes = poses[:, :3, :3].transpose(0, 2, 1)  # each body's axes as rows
        starts = (axes @ (origin - poses[:, :3, 3])[..., None]).transpose(0, 2, 1)
        most = np.arange(max(len(each.low) for each in solids))  # a body with fewer repeats some
        parts = [np.take((s.low, s.high, s.colors), most, axis=1, mode="wrap") for s in solids]
        low, high, colors = np.swapaxes(parts, 0, 1)
        slabs = np.array([low - starts, high - starts], np.float32).transpose(0, 3, 2, 1)

        stretches = np.split(directions, counts.cumsum()[:-1], axis=1)
        heading = np.hstack([*map(np.matmul, axes.astype(np.float32), stretches)])
        with np.errstate(divide="ignore", invalid="ignore"):
            t_each, entering = _enter(slabs, counts, 1 / heading)
        nearest = t_each.min(axis=0)
        (rays,) = np.isfinite(nearest).nonzero()
        t = nearest[rays]

        box = np.zeros(len(rays), np.intp)
        for number in most[1:]:
            box[t_each[number].take(rays) == t] = number
        place = box * len(nearest) + rays
        axis = np.where(entering[0].take(place) == t, 0, 2 - (entering[1].take(place) == t))
        face = axis + 3 * (heading.take(axis * len(nearest) + rays) > 0)
        body = np.arange(len(solids)).repeat(counts).take(rays)
        shades = shade(colors[:, :, None], np.hstack([axes, -axes])[:, None]).reshape(-1, 3)
        return Hits(rays, t, shades.take((body * len(most) + box) * 6 + face, axis=0))


def _enter(slabs: Floats, counts: Array, per_step: Floats) -> tuple[Floats, list[Floats]]:
    """The slab method, for rays from the origin. `slabs` is (low or high, axis, box, body).

    Returns (box, ray) arrays: `t`, infinite for a miss, and that of entering each axis's slab.
    """
    entering, leaving = [], []
    for axis in range(3):
        at_low, at_high = crossings = slabs[:, axis].repeat(counts, axis=-1)
        crossings *= per_step[axis]
        entering.append(np.minimum(at_low, at_high))
        leaving.append(np.maximum(at_low, at_high, out=at_low))
    t = reduce(np.maximum, entering)
    return np.where((t > 0) & (t <= reduce(np.minimum, leaving)), t, np.float32(np.inf)), entering
