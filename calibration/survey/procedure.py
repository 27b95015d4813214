"""The automatic survey: visit each camera, cover its view with stops, and adjust it all."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from calibration.survey import planning
from calibration.survey.floor_plan import distances
from calibration.survey.journal import Journal
from calibration.survey.leds import Spot, find_led, without_reflections
from calibration.survey.methods import calibrate_survey
from calibration.survey.party import Party
from calibration.survey.positioning import Layout, extend
from calibration.survey.progress import CameraProgress, Progress
from calibration.survey.readings import Accuracy, Detection, grouped
from calibration.survey.resection import resect, rigid_placer
from calibration.survey.result import SurveyResult
from calibration.survey.rig import Rig
from calibration.survey.site import Site
from vision_core import Camera, Image, InputError
from vision_core.arrays import Floats
from vision_core.poses import invert, level_pose, transform

STOPS_FOR_A_GUESS = 4
MAX_MISSES = 20  # stops of one visit that give nothing
MAX_MOVES = 2  # of the parent within one visit
WORTH_A_MOVE = 2.0  # how many times as new a stop out of sight must be as the best in sight
WATCHING_RANGE_M = 10.0  # from the child to the middle of the views in which LEDs are looked for


@dataclass(frozen=True)
class Options:
    """`revisit` goes back along the route past each camera again, which closes loops."""

    stops_per_visit: int = 12
    blinks: int = 3
    revisit: bool = True
    accuracy: Accuracy = field(default_factory=Accuracy)


class Procedure:
    """`run` carries on from whatever `folder` holds. `watch` is called after every step."""

    def __init__(
        self,
        site: Site,
        rig: Rig,
        folder: Path,
        options: Options | None = None,
        watch: Callable[[Progress], None] = lambda progress: None,
    ) -> None:
        self._site, self._rig, self._folder = site, rig, folder
        self._options, self._watch = options or Options(), watch
        names = list(site.spots)
        self._route = names + (names[-2::-1] if self._options.revisit else [])
        self._guesses: dict[str, Camera] = {}
        self._layout, self._located = Layout(), 0

    def run(self, keep: Callable[[SurveyResult], object] = lambda result: None) -> SurveyResult:
        """`keep` gets the result before `watch` hears that the survey is finished."""
        for child, leds in self._site.leds.items():
            if leds:
                self._rig.light(child, "")
        sizes = dict(zip(self._site.spots, (each.size for each in self._capture()), strict=True))
        journal = self._journal = Journal(self._folder, self._site, sizes)
        party = self._party = Party(
            self._site, self._rig, journal, self._options.accuracy, self._tell
        )
        for name, spot in self._site.spots.items():
            if not len(party.plan.near(spot, planning.SEARCH_RADIUS_M, 1)):
                raise InputError(
                    f"the robots cannot reach ({spot[0]:g}, {spot[1]:g}), where {name} is said "
                    "to look; give a place on open floor, or mend the walls"
                )
        if journal.bookmark.visit < len(self._route):
            party.join()
        for name in self._route[journal.bookmark.visit :]:
            self._visit(name)
            journal.mark(visit=journal.bookmark.visit + 1, first_stop=len(journal.survey.robots()))
        self._tell("adjusting")
        result = calibrate_survey(journal.survey, accuracy=self._options.accuracy)
        keep(result)
        self._tell("finished", result)
        return result

    def _visit(self, name: str) -> None:
        party, spot, wanted = self._party, self._site.spots[name], self._options.stops_per_visit
        if not planning.overlooks(party.plan, party.station, spot):
            party.move_parent(planning.viewpoint(party.plan, spot, party.station))
        missed: list[Floats] = []
        unseen = moves = 0
        while len(missed) < MAX_MISSES:
            done, (options, novelty) = self._stops_done(name), self._choices(name, missed, unseen)
            if not len(options) or done >= (wanted if name in self._guesses else 2 * wanted):
                return
            in_sight = novelty * planning.measurable(
                party.plan, party.station, options, party.posts
            )
            best = options[novelty.argmax()]
            if novelty.max() > WORTH_A_MOVE * in_sight.max() and moves < MAX_MOVES:
                moves += 1
                party.move_parent(planning.viewpoint(party.plan, best, 2 * spot - party.station))
            elif not in_sight.any():
                unseen += 1
                missed.append(best)
            else:
                self._tell(f"{name}: stop {done + 1} of {max(wanted, done + 1)}")
                place = options[in_sight.argmax()]
                if stop := party.send_child(party.children[0], place):
                    self._journal.add_detections(self._detect(stop, place))
                    unseen = unseen + 1 if self._stops_done(name) == done else 0
                if self._stops_done(name) == done:
                    missed.append(place)

    def _stops_done(self, name: str) -> int:
        """In this visit, with at least half of the LEDs in view."""
        stops = list(self._journal.survey.robots())[self._journal.bookmark.first_stop :]
        counts = Counter(each.stop for each in self._seen_by(name))
        leds = self._site.leds[self._party.children[0]]
        return sum(2 * counts[stop] >= len(leds) for stop in stops)

    def _seen_by(self, name: str) -> list[Detection]:
        return [each for each in self._journal.survey.detections if each.camera == name]

    def _choices(self, name: str, missed: Sequence[Floats], unseen: int) -> tuple[Floats, Floats]:
        """Places for the next stop and how new each is, by the best guess yet at the camera.

        `unseen` stops in a row have been outside its view.
        """
        plan, spot, seen = self._party.plan, self._site.spots[name], self._seen_by(name)
        (layout, plan_from_world), survey = self._locate(), self._journal.survey
        stops = {each.stop: plan_from_world @ layout.stops[each.stop] for each in seen}
        places = np.reshape([pose[:2, 3] for pose in stops.values()], (-1, 2))
        tried = np.vstack([places, *missed])
        if len(stops) >= STOPS_FOR_A_GUESS:
            with suppress(InputError):  # then more stops are needed
                place = rigid_placer(survey, layout)
                self._guesses[name] = resect(seen, place, survey.sizes[name], lens="k1").camera
        if name in self._guesses:
            guess = self._guesses[name]
            camera = replace(guess, world_from_camera=plan_from_world @ guess.pose)
            leds = list(self._site.leds[self._party.children[0]].values())
            heights = transform(stops[seen[-1].stop], leds)[:, 2]
            options, novelty = planning.covering_stops(plan, camera, spot, heights, tried)
            if len(options):
                return options, novelty
        center = places.mean(axis=0) if seen else spot
        return planning.search_stops(plan, center, tried, unseen)

    def _locate(self) -> tuple[Layout, Floats]:
        """The chain so far, and `plan_from_world` as it holds near the parent."""
        survey = self._journal.survey
        for fresh in grouped(survey.sightings[self._located :], lambda each: each.station).values():
            if not extend(self._layout, survey, fresh):
                raise InputError(
                    f"{self._folder}: {fresh[0].station} is linked to nothing; begin under "
                    "another name"
                )
        self._located = len(survey.sightings)
        station = self._layout.stations[self._journal.station]
        heading = np.arctan2(-station[0, 1], station[1, 1])
        world_from_parent = level_pose((*station[:2, 3], heading), station[2, 3])
        plan_from_parent = level_pose(self._party.places[self._site.parent])
        return self._layout, plan_from_parent @ invert(world_from_parent)

    def _detect(self, stop: str, place: Floats) -> list[Detection]:
        child, names = self._party.children[0], list(self._site.spots)
        near = distances(list(self._site.spots.values()), place) < WATCHING_RANGE_M
        spots: dict[int, dict[str, Spot]] = {number: {} for number in near.nonzero()[0].tolist()}
        frames = [self._capture()]
        for led in self._site.leds[child]:
            frames = frames[-1:]
            for lit in (led, "") * self._options.blinks:
                self._rig.light(child, lit)
                frames.append(self._capture())
            for number, found in spots.items():
                if spot := find_led([images[number].pixels for images in frames]):
                    found[led] = spot
        return [
            Detection(names[number], stop, led, round(spot.u, 3), round(spot.v, 3))
            for number, found in spots.items()
            for led, spot in without_reflections(found).items()
        ]

    def _capture(self) -> list[Image]:
        images = [image for image in self._rig.capture() if not image.is_depth]
        if len(images) != len(self._site.spots):
            raise InputError(
                f"a frame has {len(images)} pictures, and the site {len(self._site.spots)} "
                f"cameras; send one of each, in the order {', '.join(self._site.spots)}"
            )
        return images

    def _tell(self, activity: str, result: SurveyResult | None = None) -> None:
        layout, plan_from_world = self._locate()
        seen, cameras = grouped(self._journal.survey.detections, lambda each: each.camera), []
        for name, spot in self._site.spots.items():
            pixels = np.reshape([(each.u, each.v) for each in seen.get(name, ())], (-1, 2))
            entry = CameraProgress(name, spot, self._journal.survey.sizes[name], pixels)
            camera = None if result else self._guesses.get(name)
            if result and (final := result.cameras.get(name)) and final.uncertainty:
                camera = final.camera
                entry = entry._replace(rms_px=final.rms_px, bound_mm=final.uncertainty.bound_mm)
            if camera:
                focal_px = float(camera.camera_matrix[0, 0])
                entry = entry._replace(pose=plan_from_world @ camera.pose, focal_px=focal_px)
            cameras.append(entry)
        stations, stops = (
            transform(plan_from_world, [pose[:3, 3] for pose in poses.values()])
            for poses in (layout.stations, layout.stops)
        )
        counts = min(self._journal.bookmark.visit, len(self._route)), len(self._route)
        walls, robots = self._party.plan.walls, dict(self._party.places)
        self._watch(
            Progress(activity, result is not None, *counts, walls, stations, stops, robots, cameras)
        )
