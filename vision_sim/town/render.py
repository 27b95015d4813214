"""Grey images of the town, with all that makes an LED hard to find: lamps that flicker in bands,
people who walk by with something shiny, a polished floor, and noise.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import cv2
import numpy as np

from calibration.survey.floor_plan import cross, wall_gaps
from vision_core import Camera
from vision_core.arrays import Bytes, Floats
from vision_core.drawing import SHIFT, subpixels
from vision_core.poses import transform
from vision_sim.town.scene import FLOOR_Z

LED_PEAK, LED_SIGMA_PX = 190.0, 1.3
TILE_M = 0.6
_PASSAGE_FRAMES, _PASSAGE_PERIOD = 40, 170
# A robot is boxes, each as half its width, its top and its grey.
_BODY = ((0.22, 0.16, 45), (0.03, 1.3, 30))


@dataclass(frozen=True)
class Nuisances:
    """flicker: the lamps' swing, as a share of their light.
    reflection: the share of an LED's peak that the floor gives back.
    smear: how many times as tall as wide that reflection is.
    noise: the sigma of a pixel, in grey levels.
    """

    flicker: float = 0.15
    reflection: float = 0.35
    smear: float = 2.5
    noise: float = 2.5
    passers_by: bool = True


class TownCamera:
    """One camera among (n, 2, 2) walls. Each `render` is the next frame of a film."""

    def __init__(self, camera: Camera, walls: Floats, nuisances: Nuisances, seed: int) -> None:
        self._camera, self._walls, self._nuisances = camera, walls, nuisances
        self._rng = np.random.default_rng(seed)
        self._empty = self._scene = _empty_hall(camera, walls)
        height, width = self._empty.shape
        self._noise = nuisances.noise * self._rng.standard_normal(
            (2 * height, 2 * width), np.float32
        )
        self._in_sight: set[str] = set()
        self._frames = int(self._rng.integers(_PASSAGE_PERIOD))

    def place_robots(self, poses: Mapping[str, Floats]) -> None:
        """At these `world_from_robot`."""
        self._scene, self._in_sight = self._empty.copy(), set()
        for name, pose in poses.items():
            if not self._sees(pose[:3, 3]):
                continue
            self._in_sight.add(name)
            for half, top, gray in _BODY:
                box = [(x, y, z) for x in (-half, half) for y in (-half, half) for z in (0, top)]
                pixels = self._camera.project(transform(pose, box))
                if (np.abs(pixels) < 1e4).all():
                    outline = cv2.convexHull(subpixels(pixels))
                    cv2.fillConvexPoly(self._scene, outline, (gray,), shift=SHIFT)

    def render(self, leds: Mapping[str, Floats] | None = None) -> Bytes:
        """`leds` has, for each robot that has one lit, that LED's place in the world."""
        nuisances, rng = self._nuisances, self._rng
        height, width = self._scene.shape
        bands = np.sin(rng.uniform(0, 2 * np.pi) + np.arange(height, dtype=np.float32) / 25)
        image = self._scene * (1 + nuisances.flicker * bands[:, None])
        for led in (led for robot, led in (leds or {}).items() if robot in self._in_sight):
            mirrored = np.array([led[0], led[1], 2 * FLOOR_Z - led[2]])
            direct, reflected = self._camera.project([led, mirrored])
            _add_glow(image, direct, LED_PEAK, 1.0)
            _add_glow(image, reflected, LED_PEAK * nuisances.reflection, nuisances.smear)
        self._frames += 1
        if nuisances.passers_by:
            _add_passer_by(image, self._frames % _PASSAGE_PERIOD / _PASSAGE_FRAMES)
        top, left = rng.integers((height, width))
        image += self._noise[top : top + height, left : left + width]
        return np.asarray(cv2.convertScaleAbs(image), np.uint8)

    def _sees(self, point: Floats) -> bool:
        x, _, depth = transform(self._camera.camera_from_world, point)
        if depth < max(abs(x), 0.5):
            return False
        return bool(wall_gaps(self._walls, self._camera.pose[:2, 3], point[None, :2])[0] > 0)


def _empty_hall(camera: Camera, walls: Floats) -> Floats:
    origin = camera.pose[:3, 3]
    rays = camera.pixel_rays() @ camera.pose[:3, :3].T
    nearest = (FLOOR_Z - origin[2]) / np.minimum(rays[..., 2], -1e-6)
    x, y = np.moveaxis(origin[:2] + nearest[..., None] * rays[..., :2], -1, 0)
    image = 100 + 14 * np.tanh(12 * np.sin(np.pi * x / TILE_M) * np.sin(np.pi * y / TILE_M))
    for start, end in walls - origin[:2]:
        with np.errstate(divide="ignore", invalid="ignore"):
            facing = cross(rays, end - start)
            reach, share = cross(start, end - start) / facing, cross(start, rays) / facing
        hit = (reach > 0) & (reach < nearest) & (share >= 0) & (share <= 1)
        nearest[hit], image[hit] = reach[hit], 150 if start[0] == end[0] else 170
    return np.array(image, dtype=np.float32)


def _add_glow(image: Floats, center: Floats, peak: float, stretch: float) -> None:
    if not np.isfinite(center).all():
        return
    sigmas = np.array([LED_SIGMA_PX, LED_SIGMA_PX * stretch])
    low, high = np.clip([center - 5 * sigmas, center + 5 * sigmas], 0, image.shape[::-1]).astype(
        int
    )
    across, down = (
        np.exp(-0.5 * ((np.arange(low[axis], high[axis]) - center[axis]) / sigmas[axis]) ** 2)
        for axis in (0, 1)
    )
    image[low[1] : high[1], low[0] : high[0]] += peak * np.outer(down, across)


def _add_passer_by(image: Floats, share: float) -> None:
    """In front of everything, `share` of the way across. The badge is as bright as an LED."""
    height, width = image.shape
    x, y, size = int(width * (1.2 * share - 0.1)), height // 2, height // 16
    cv2.ellipse(image, (x, y), (size, 4 * size), 0, 0, 360, (60,), -1)
    cv2.circle(image, (x, y - 9 * size // 2), 2 * size // 3, (175,), -1)
    cv2.circle(image, (x + size // 3, y - 2 * size), 2, (255,), -1)
