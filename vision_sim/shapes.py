"""Solids that a ray can hit.

Rays share an origin and come as (3, n) directions of any length. A hit is told by its multiple
`t` of the direction, infinite for a miss, so that rays with z = 1 give depth directly.
"""

from dataclasses import dataclass
from functools import reduce
from itertools import product
from typing import NamedTuple, Protocol

import numpy as np

from vision_core.arrays import Array, Floats
from vision_core.poses import transform

Color = tuple[int, int, int]

_CORNER_SIGNS = np.array(list(product((-1, 1), repeat=3)))
_LIGHT = np.array([0.36, 0.48, 0.8])  # a unit vector towards the hall's lamps
_AMBIENT = 0.7


class Hits(NamedTuple):
    """The rays that hit, as (m,) indices; their (m,) `t`; and the (m, 3) colour that they see."""

    rays: Array
    t: Floats
    colors: Floats


class Solid(Protocol):
    def corners(self) -> Floats:
        """(8, 3) world corners of a box that holds it."""

    def hit(self, origin: Floats, directions: Floats) -> Hits: ...


def shade(colors: Array, normals: Floats) -> Floats:
    """(m, 3) colours as they look on surfaces with (m, 3) unit normals."""
    lit: Floats = colors * (_AMBIENT + (1 - _AMBIENT) * (normals @ _LIGHT).clip(0))[:, None]
    return lit


@dataclass(frozen=True)
class Sphere:
    center: Floats
    radius: float
    color: Color

    def corners(self) -> Floats:
        corners: Floats = self.center + self.radius * _CORNER_SIGNS
        return corners

    def hit(self, origin: Floats, directions: Floats) -> Hits:
        offset = self.center - origin
        length2, along = (directions * directions).sum(axis=0, dtype=float), offset @ directions
        discriminant = along**2 - length2 * (offset @ offset - self.radius**2)
        rays = np.flatnonzero((discriminant > 0) & (along > 0))
        t = (along[rays] - np.sqrt(discriminant[rays])) / length2[rays]
        normals = ((directions[:, rays] * t).T - offset) / self.radius
        return Hits(rays, t, shade(np.array(self.color), normals))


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

    def hit(self, origin: Floats, directions: Floats) -> Hits:
        rotation, position = self.world_from_body[:3, :3], self.world_from_body[:3, 3]
        start = (origin - position) @ rotation
        heading = rotation.T.astype(np.float32) @ directions
        low, high = ((corner - start).astype(np.float32) for corner in (self.low, self.high))
        with np.errstate(divide="ignore", invalid="ignore"):
            per_step = 1 / heading
            # Half of the rays miss even the box round them all, and need not meet the others.
            hull = low.min(axis=0, keepdims=True), high.max(axis=0, keepdims=True)
            (near,) = np.isfinite(_enter(*hull, per_step)[0][0]).nonzero()
            t_each, entering = _enter(low, high, per_step.take(near, axis=1))
        t = t_each.min(axis=0)
        (found,) = np.isfinite(t).nonzero()
        rays, t = near[found], t[found]
        box = (t_each.take(found, axis=1) == t).argmax(axis=0)
        place = box * len(near) + found
        axis = np.where(entering[0].take(place) == t, 0, 2 - (entering[1].take(place) == t))
        # Each box has six faces, and each face one shade.
        normals = np.tile(np.vstack([rotation.T, -rotation.T]), (len(low), 1))
        shades = shade(self.colors.repeat(6, axis=0), normals)
        return Hits(rays, t, shades.take(6 * box + 3 * (heading[axis, rays] > 0) + axis, axis=0))


def _enter(low: Floats, high: Floats, per_step: Floats) -> tuple[Floats, list[Floats]]:
    """The slab method, for rays from the origin: (k, n) `t`, and that of entering each slab."""
    entering, leaving = [], []
    for axis in range(3):
        at_low, at_high = low[:, axis, None] * per_step[axis], high[:, axis, None] * per_step[axis]
        entering.append(np.minimum(at_low, at_high))
        leaving.append(np.maximum(at_low, at_high, out=at_low))
    t = reduce(np.maximum, entering)
    return np.where((t > 0) & (t <= reduce(np.minimum, leaving)), t, np.float32(np.inf)), entering
