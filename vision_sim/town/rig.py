"""The robots in the town, as the automatic procedure commands them."""

import json
import time
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from calibration.survey.floor_plan import distances, gap_to_segment, wall_gaps
from calibration.survey.readings import Accuracy
from calibration.survey.rig import Arrival, Reading
from vision_core import Image, InputError
from vision_core.arrays import Floats
from vision_core.files import write_file
from vision_core.poses import level_pose, transform
from vision_core.text_files import read_text
from vision_sim.town.render import Nuisances, TownCamera
from vision_sim.town.scene import FLOOR_Z, STARTS, TotalStation, Town, parent_tilt

RADIUS_M = 0.2  # of a robot, for walls and for beams
STEERING_SIGMA_M = 0.02
NAVIGATION_SIGMAS = (0.02, 0.02, 0.005)


class SimRig:
    """`stands` has each robot's true x, y and heading, and its tilts about x and y in degrees.

    `screens` are (n, 2, 2) segments that block sight and that the site does not show. The robots
    find their own way round them, and are at their goals at once.
    The file `memory` keeps `stands`, as real robots stay put when their program ends.
    """

    def __init__(
        self,
        town: Town,
        seed: int = 0,
        *,
        memory: Path | None = None,
        screens: Floats | None = None,
        nuisances: Nuisances | None = None,
    ) -> None:
        self._site, self._rng = town.site, np.random.default_rng(seed)
        self._walls = town.site.segments
        if screens is not None:
            self._walls = np.concatenate([self._walls, screens])
        self._cameras = [
            TownCamera(camera, self._walls, nuisances or Nuisances(), seed + number)
            for number, camera in enumerate(town.cameras.values())
        ]
        self._lit: dict[str, Floats] = {}
        self._memory = memory
        self.stands = {
            name: np.array([*at, *parent_tilt(self._rng)]) for name, at in STARTS.items()
        }
        if memory is not None and memory.exists():
            self.stands = _recall(memory)
        self._settle(self._site.parent)

    def drive(self, robot: str, path: Floats) -> Arrival:
        """A robot stops at the last corner before a wall."""
        _check_name(robot, self.stands, "robot")
        place, heading, reached = self.stands[robot][:2], self.stands[robot][2], 0
        for corner in path:
            if wall_gaps(self._site.segments, place, corner[None])[0] < RADIUS_M:
                break
            heading, place = np.arctan2(*(corner - place)[::-1]), corner
            reached += 1
        if reached:
            place = self._rng.normal(place, STEERING_SIGMA_M)
            self.stands[robot] = np.array([*place, heading, *parent_tilt(self._rng)])
            self._settle(robot)
            if self._memory is not None:
                stands = {name: stand.tolist() for name, stand in self.stands.items()}
                write_file(self._memory, json.dumps(stands).encode())
        believed = self._rng.normal(self.stands[robot][:3], NAVIGATION_SIGMAS)
        return Arrival(reached == len(path), believed)

    def length_m(self, robot: str, path: Floats) -> float:
        _check_name(robot, self.stands, "robot")
        return float(distances(path, np.vstack([self.stands[robot][:2], path])[:-1]).sum())

    def sight(self, robot: str, prisms: Sequence[str]) -> list[Reading]:
        _check_name(robot, self._site.prisms, "child")
        station, readings = self.stands[self._site.parent][:2], []
        others = np.array([self.stands[name][:2] for name in self._site.prisms if name != robot])
        for name in prisms:
            _check_name(name, self._site.prisms[robot], "prism")
            point = transform(self._pose(robot), self._site.prisms[robot][name])
            is_clear = (gap_to_segment(others, station, point[:2]) > RADIUS_M).all()
            if is_clear and wall_gaps(self._walls, station, point[None, :2])[0] > 0:
                readings.append(self._instrument.read(name, point))
        return readings

    def light(self, robot: str, led: str) -> None:
        _check_name(robot, self._site.leds, "child")
        self._lit.pop(robot, None)
        if led:
            _check_name(led, self._site.leds[robot], "LED")
            self._lit[robot] = self._site.leds[robot][led]

    def capture(self) -> list[Image]:
        leds = {robot: transform(self._pose(robot), led) for robot, led in self._lit.items()}
        now = time.time()
        return [Image(camera.render(leds), now) for camera in self._cameras]

    def _pose(self, robot: str) -> Floats:
        return level_pose(self.stands[robot][:3], FLOOR_Z)

    def _settle(self, robot: str) -> None:
        if robot == self._site.parent:
            place, tilt = np.split(self.stands[robot], [3])
            self._instrument = TotalStation(level_pose(place), tilt, Accuracy(), self._rng)
        for camera in self._cameras:
            camera.place_robots({name: self._pose(name) for name in self.stands})


def _recall(memory: Path) -> dict[str, Floats]:
    try:
        stands = json.loads(read_text(memory))
        return {name: np.array(stands[name], dtype=float).reshape(5) for name in STARTS}
    except (KeyError, TypeError, ValueError):
        raise InputError(
            f"{memory}: it does not hold the robots' places; name another file"
        ) from None


def _check_name(name: str, known: Mapping[str, object], kind: str) -> None:
    if name not in known:
        raise InputError(f"there is no {kind} {name!r}; the town has {', '.join(known)}")
