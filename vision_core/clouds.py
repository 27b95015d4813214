"""Point clouds, and making one from a depth image."""

from dataclasses import dataclass, replace

import numpy as np

from vision_core.arrays import Array, Bytes, Floats
from vision_core.bounds import Bounds
from vision_core.camera import Camera
from vision_core.errors import InputError
from vision_core.poses import transform


@dataclass(frozen=True, eq=False)
class Cloud:
    """points: (n, 3) float metres. colors: (n, 3) uint8 RGB, or None.

    A live cloud also has the Unix time at which its image was captured, and a frame number.
    A merged one has `servers`: (n,) uint8, the id of the server that each point came from.
    """

    points: Floats
    colors: Bytes | None = None
    captured_time: float = 0.0
    number: int = 0
    servers: Bytes | None = None

    def __post_init__(self) -> None:
        if self.points.shape[1:] != (3,):
            raise InputError(f"points must have the shape (n, 3), not {self.points.shape}")
        colors = self.colors
        if colors is not None and (colors.shape != self.points.shape or colors.dtype != np.uint8):
            raise InputError(
                f"colors must be uint8 of shape {self.points.shape}, "
                f"not {colors.dtype} of shape {colors.shape}"
            )

    def __len__(self) -> int:
        return len(self.points)

    @property
    def centroid(self) -> Floats | None:
        """The mean point; None for an empty cloud."""
        return self.points.mean(axis=0, dtype=float) if len(self) else None

    def select(self, keep: Array) -> "Cloud":
        """The points that a mask or an index array picks."""
        colors = None if self.colors is None else self.colors[keep]
        servers = None if self.servers is None else self.servers[keep]
        return replace(self, points=self.points[keep], colors=colors, servers=servers)

    def thinned(self, most: int) -> "Cloud":
        """No more than `most` points, taken evenly."""
        if len(self) <= most:
            return self
        return self.select(np.linspace(0, len(self) - 1, most).astype(int))

    def finite(self) -> "Cloud":
        """Without the NaN points by which organised clouds mark a missing reading."""
        finite = np.isfinite(self.points)
        return self if finite.all() else self.select(np.logical_and.reduce(finite, axis=1))

    def crop(self, bounds: Bounds) -> "Cloud":
        within = (self.points >= bounds.low) & (self.points <= bounds.high)
        return self.select(np.logical_and.reduce(within, axis=1))

    def moved(self, new_from_old: Floats) -> "Cloud":
        return replace(self, points=transform(new_from_old, self.points))


def backproject(camera: Camera, depth_m: Floats, color: Bytes | None = None) -> Cloud:
    """The world points of a (h, w) depth image in metres, in row order; 0 and NaN give none.

    For a stream from a fixed camera, `pointcloud_server.FieldFilter` is far faster.
    """
    height, width = depth_m.shape
    points = camera.fit(width, height).pixel_rays() * depth_m[..., None]
    colors = None if color is None else pixel_colors(color, depth_m.shape)
    return (
        Cloud(points.reshape(-1, 3), colors).select(depth_m.ravel() > 0).finite().moved(camera.pose)
    )


def pixel_colors(color: Bytes, depth_shape: tuple[int, ...]) -> Bytes:
    """(h * w, 3) RGB of a colour or grey image that is registered to a depth image."""
    if color.dtype != np.uint8 or color.ndim < 2 or color.shape[2:] not in ((), (3,)):
        raise InputError(f"colour must be uint8 RGB or grey, not {color.dtype} {color.shape}")
    if color.shape[:2] != depth_shape:
        raise InputError(
            f"the colour image is {color.shape[1]}x{color.shape[0]} and the depth image is "
            f"{depth_shape[1]}x{depth_shape[0]}; register the colour to the depth first"
        )
    if color.ndim == 2:
        return np.broadcast_to(color.reshape(-1, 1), (color.size, 3))
    return color.reshape(-1, 3)


def record_colors(records: Array) -> Bytes | None:
    """(n, 3) RGB from a structured array of points, under whichever names it has them."""
    fields = set(records.dtype.names or ())
    for name in ("rgb", "rgba"):
        if name in fields and records.dtype[name].itemsize == 4:  # PCL's 0xAARRGGBB, often as float
            bits = records[name].view(np.dtype("u4").newbyteorder(records.dtype[name].byteorder))
            return np.stack([bits >> 16, bits >> 8, bits], axis=-1).astype(np.uint8)
    for names in (
        ("red", "green", "blue"),
        ("r", "g", "b"),
        ("diffuse_red", "diffuse_green", "diffuse_blue"),
    ):
        if fields.issuperset(names):
            return to_color_bytes(np.stack([records[name] for name in names], axis=-1))
    return None


def to_color_bytes(values: Array) -> Bytes:
    """Colour channels of any type as uint8. Floats up to 1, and uint16 past 255, are scaled."""
    if values.dtype == np.uint8:
        return values
    channels = np.nan_to_num(values.astype(float))
    largest = channels.max(initial=0)
    if values.dtype.kind == "f" and largest <= 1:
        channels = channels.clip(0) * 255
    elif values.dtype.kind == "u" and values.dtype.itemsize == 2 and largest > 255:
        channels /= 257
    rounded: Bytes = channels.round().clip(0, 255).astype(np.uint8)
    return rounded


def from_records(records: Array) -> Cloud:
    """The finite points of a structured array with the fields x, y, z and perhaps colour."""
    fields = records.dtype.names or ()
    if not {"x", "y", "z"}.issubset(fields):
        raise InputError(f"its points have the fields {' '.join(fields)}; x, y and z are needed")
    points = np.stack([records[axis] for axis in "xyz"], axis=-1)
    points = points.astype(np.result_type(points.dtype, np.float32), copy=False)
    servers = records["server"].astype(np.uint8) if "server" in fields else None
    return Cloud(points, record_colors(records), servers=servers).finite()
