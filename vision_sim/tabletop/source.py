"""`sim:table`, `sim:table-stereo` and `sim:table-depth` as sources of CameraCapture."""

import time

import numpy as np

from camera_capture import Device, Source, SourceOptions
from vision_core import Image, InputError
from vision_core.frames import to_depth_mm
from vision_sim.tabletop.render import photograph, render
from vision_sim.tabletop.scene import Tabletop, stereo_cameras, table_camera, tabletop_at

RANGE_NOISE_PER_M = 0.002  # a structured-light camera's deviation is this times the depth squared
RIGHT_GAIN = 0.92


def take_color(scene: Tabletop, random: np.random.Generator, now: float = 0.0) -> tuple[Image]:
    camera = table_camera()
    return (Image(photograph(render(camera, scene.faces())[0], random), now, camera),)


def take_pair(scene: Tabletop, random: np.random.Generator, now: float = 0.0) -> tuple[Image, ...]:
    """Left, then right, whose exposure is a little shorter."""
    return tuple(
        Image(photograph(render(camera, scene.faces())[0], random, gain), now, camera)
        for camera, gain in zip(stereo_cameras(), (1, RIGHT_GAIN), strict=True)
    )


def take_rgbd(scene: Tabletop, random: np.random.Generator, now: float = 0.0) -> tuple[Image, ...]:
    camera = table_camera()
    colors, depth = render(camera, scene.faces())
    depth = depth + RANGE_NOISE_PER_M * depth**2 * random.standard_normal(depth.shape, np.float32)
    depth_mm = to_depth_mm(1000 * depth)
    return Image(depth_mm, now, camera), Image(photograph(colors, random), now, camera)


_TAKE = {"table": take_color, "table-stereo": take_pair, "table-depth": take_rgbd}


class TableSource(Source):
    def __init__(self, name: str) -> None:
        if name not in _TAKE:
            known = ", ".join(f"sim:{known}" for known in _TAKE)
            raise InputError(f"sim:{name} is no camera at the table; choose from {known}")
        self.device = Device("sim", guid=name, vendor="rtvision", model="simulated table camera")
        self._take, self._random = _TAKE[name], np.random.default_rng(0)

    def read(self) -> tuple[Image, ...]:
        now = time.time()
        return self._take(tabletop_at(now), self._random, now)


def open_source(name: str, options: SourceOptions) -> Source:
    return TableSource(name)
