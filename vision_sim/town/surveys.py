"""Whole surveys as tables, with their truth. No image is rendered, and no wall is in the way."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count, pairwise

import numpy as np
from scipy.spatial.transform import Rotation

from calibration.survey.readings import Accuracy, Detection, Sighting, Survey
from calibration.survey.uncertainty import ray_errors
from vision_core import Camera
from vision_core.arrays import Array, Floats
from vision_core.poses import level_pose, transform
from vision_sim.town import scene
from vision_sim.town.scene import CHILDREN, FLOOR_Z, LEDS, PRISMS, TotalStation

DEPTHS_M = (3.5, 9.0)  # along the floor, at which a camera sees the child
_PAPER_ROUTE = (
    (0, 0, ""), (1, 5, "cam1"), (13, 4, "cam2"), (40, 4, "cam3"), (14, 5, "cam2"), (-1, 6, "cam1"),
)  # fmt: skip
_MAX_TRIES = 100_000


@dataclass(frozen=True)
class Recipe:
    """The defaults are the paper's: out along the hall and back, past three cameras.

    route: each station's x and y, and the camera that is surveyed from it.
    mounts: as `scene.MOUNTS`.
    unevenness: the sigma of the floor's height in metres, and of a child's lean in radians.
    alter: gives the camera that a station finds, from its number and the camera as mounted.
    """

    route: Sequence[tuple[float, float, str]] = _PAPER_ROUTE
    mounts: Mapping[str, tuple[float, float, float]] = field(default_factory=scene.MOUNTS.copy)
    noise: Accuracy = field(default_factory=lambda: Accuracy(pixel_px=0.55))
    points_per_visit: int = 50
    false_detections: int = 0
    unevenness: float = 0.0
    alter: Callable[[int, Camera], Camera] = lambda station, camera: camera

    @staticmethod
    def corridors(cameras: int, false_detections: int = 0) -> "Recipe":
        """Rows of ten cameras 14 m apart, all passed on the way out and again on the way back."""
        mounts, out = {}, []
        for number in range(cameras):
            row, place = divmod(number, 10)
            x, y = 14.0 * (9 - place if row % 2 else place), 14.0 * row + 5
            way = 1.0 if number % 2 else -1.0
            mounts[f"cam{number + 1}"] = (x + 3, y - 6 * way, way)
            out.append((x, y, f"cam{number + 1}"))
        back = [(x - 1, y + 1, name) for x, y, name in reversed(out[:-1])]
        return Recipe([(0, 0, ""), *out, *back], mounts, false_detections=false_detections)


@dataclass(frozen=True, eq=False)
class SimulatedSurvey:
    """`cameras` are as each was last seen. `false` are the detections that were spoilt."""

    survey: Survey
    cameras: dict[str, Camera]
    false: list[Detection]


def simulate_survey(
    seed: int, recipe: Recipe | None = None, cameras: Mapping[str, Camera] | None = None
) -> SimulatedSurvey:
    """Of `cameras`, or else of new ones at the recipe's mounts."""
    recipe, rng = recipe or Recipe(), np.random.default_rng(seed)
    mounted = cameras or {name: scene.wall_camera(*at, rng) for name, at in recipe.mounts.items()}
    sizes = {name: camera.size or scene.IMAGE_SIZE for name, camera in mounted.items()}
    surveyor = _Surveyor(Survey(dict.fromkeys(CHILDREN, PRISMS | LEDS), sizes), recipe, rng)
    truth = dict(mounted)
    for station, (start, (*end, name)) in enumerate(pairwise(recipe.route), 1):
        surveyor.move_parent(station, np.array(start[:2]), np.array(end))
        if name:
            truth[name] = recipe.alter(station, mounted[name])
            surveyor.visit(station, name, truth[name])

    detections, false = surveyor.survey.detections, []
    for row in rng.choice(len(detections), recipe.false_detections, replace=False):
        u, v = rng.uniform(0, sizes[detections[row].camera]).round(2).tolist()
        detections[row] = detections[row]._replace(u=u, v=v)
        false.append(detections[row])
    return SimulatedSurvey(surveyor.survey, truth, false)


def camera_error_m(estimate: Camera, truth: Camera) -> float:
    """The mean distance from points in the view to the estimate's rays through their true pixels.

    The points fill the space that the LEDs can reach.
    """
    rng = np.random.default_rng(0)
    heights = np.array([led[2] for led in LEDS.values()])
    levels = FLOOR_Z + rng.uniform(heights.min(), heights.max(), 2000)
    points = np.column_stack([_floor_in_front(truth, rng, len(levels)), levels])
    pixels = truth.project(points)
    seen = _inside(truth, pixels)
    return float(ray_errors(estimate, pixels[seen], points[seen]).mean())


class _Surveyor:
    def __init__(self, survey: Survey, recipe: Recipe, rng: np.random.Generator) -> None:
        self.survey, self._recipe, self._rng = survey, recipe, rng
        self._stops = (f"stop{number:03}" for number in count(1))
        self._instruments = [
            TotalStation(
                level_pose((x, y, rng.uniform(-np.pi, np.pi) if number else 0.0)),
                scene.parent_tilt(rng),
                recipe.noise,
                rng,
            )
            for number, (x, y, _) in enumerate(recipe.route)
        ]

    def move_parent(self, station: int, start: Floats, end: Floats) -> None:
        """The children wait halfway, a metre to each side."""
        left = np.array([start[1] - end[1], end[0] - start[0]]) / np.linalg.norm(end - start)
        for robot, side in zip(CHILDREN, (left, -left), strict=True):
            stop, pose = next(self._stops), self._stand((start + end) / 2 + side)
            self._sight(station - 1, stop, robot, pose)
            self._sight(station, stop, robot, pose)

    def visit(self, station: int, name: str, camera: Camera) -> None:
        detections = self.survey.detections
        enough = len(detections) + self._recipe.points_per_visit
        for _ in range(_MAX_TRIES):
            if len(detections) >= enough:
                return
            pose = self._stand(_floor_in_front(camera, self._rng, 1)[0])
            pixels = camera.project(transform(pose, list(LEDS.values())))
            if (seen := _inside(camera, pixels)).sum() < 3:
                continue
            self._sight(station, stop := next(self._stops), CHILDREN[0], pose)
            noisy = self._rng.normal(pixels, self._recipe.noise.pixel_px or 0).round(2).tolist()
            for led, (u, v), is_seen in zip(LEDS, noisy, seen, strict=True):
                if is_seen:
                    detections.append(Detection(name, stop, led, u, v))
        raise ValueError(f"{name} does not see the floor")

    def _stand(self, place: Floats) -> Floats:
        height, *lean = self._rng.normal(0, self._recipe.unevenness, 3)
        pose = level_pose((*place, self._rng.uniform(-np.pi, np.pi)), FLOOR_Z + height)
        pose[:3, :3] = Rotation.from_rotvec((*lean, 0)).as_matrix() @ pose[:3, :3]
        return pose

    def _sight(self, station: int, stop: str, robot: str, pose: Floats) -> None:
        for marker, point in PRISMS.items():
            reading = self._instruments[station].read(marker, transform(pose, point))
            self.survey.sightings.append(Sighting(f"station{station}", stop, robot, *reading))


def _floor_in_front(camera: Camera, rng: np.random.Generator, number: int) -> Floats:
    ahead = camera.pose[:2, 2] / np.linalg.norm(camera.pose[:2, 2])
    half_width = 1.2 * DEPTHS_M[1] * camera.camera_matrix[0, 2] / camera.camera_matrix[0, 0]
    along = rng.uniform(*DEPTHS_M, (number, 1))
    across = rng.uniform(-half_width, half_width, (number, 1))
    return np.array(camera.pose[:2, 3] + along * ahead + across * (-ahead[1], ahead[0]))


def _inside(camera: Camera, pixels: Floats) -> Array:
    return np.array(((pixels > 2) & (pixels < np.subtract(camera.size or (0, 0), 3))).all(axis=-1))
