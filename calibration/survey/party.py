"""The parent and its two children on the move, never out of touch with the world frame.

At every moment at least one child stands at a stop that has been saved. That is what lets the
party find out where it is after an interruption.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from calibration.survey import planning
from calibration.survey.floor_plan import FloorPlan, distances
from calibration.survey.instrument import level_from_instrument, measured_points
from calibration.survey.journal import Journal, as_sightings
from calibration.survey.positioning import LINK_TOLERANCE_M, fit_level
from calibration.survey.readings import Accuracy
from calibration.survey.rig import Reading, Rig
from calibration.survey.screening import screen
from calibration.survey.site import Site
from vision_core import InputError
from vision_core.arrays import Floats
from vision_core.errors import naming
from vision_core.poses import transform

MAX_HOPS, MAX_FAILED_HOPS, MAX_RETREATS = 200, 10, 2
RETREATS = (1.0, 0.5, 0.25, 0.0)  # how much of its move the parent keeps, until it sees both
ARRIVED_M = 0.5
SHADOW_M = 4.0  # what has blocked a sight is taken for a robot this far along it
STILL_M = 0.002  # across the beam
STILL_ALONG_M = 0.02


class Party:
    """`places` has each robot's (x, y, heading) by its own navigation. `tell` gets each step."""

    def __init__(
        self,
        site: Site,
        rig: Rig,
        journal: Journal,
        accuracy: Accuracy,
        tell: Callable[[str], None],
    ) -> None:
        self._site, self._rig, self._journal = site, rig, journal
        self._accuracy, self._tell = accuracy, tell
        self.children = list(site.prisms)
        nowhere = np.empty((0, 2))
        self.places = {name: rig.drive(name, nowhere).place for name in (site.parent, *site.prisms)}
        self.plan = FloorPlan(site.segments, self.station)
        self._shadows: list[Floats] = []

    @property
    def station(self) -> Floats:
        return self.places[self._site.parent][:2]

    @property
    def posts(self) -> list[Floats]:
        """What hides the first child: the second, and things that the site does not show."""
        return [self.places[self.children[1]][:2], *self._shadows]

    def join(self) -> None:
        """Begin the survey where the robots stand, or find them again in one that is begun."""
        if not self._journal.survey.sightings:
            self._begin()
        elif self._journal.bookmark.move:
            self._finish_move()
        else:
            readings = {child: self._sight(child) for child in self.children}
            moved = [child for child in self.children if not self._is_still(child, readings[child])]
            if moved != self.children:
                for child in filter(readings.get, moved):
                    self._record(child, readings[child])
            elif not self._link():
                raise self._lost()

    def send_child(self, child: str, place: Floats) -> str | None:
        """The name of its new stop; None if it does not get there, or cannot be sighted."""
        if not self._drive(child, place):
            return None
        if readings := self._sight(child):
            return self._record(child, readings)
        share = min(SHADOW_M / float(distances(place, self.station)), 0.8)
        self._shadows.append(self.station + share * (place - self.station))
        return None

    def move_parent(self, goal: Floats) -> None:
        """In as many hops as the walls make necessary, or as far as it can be linked."""
        shunned: list[Floats] = []
        retreats = 0
        for _ in range(MAX_HOPS):
            if distances(self.station, goal) < ARRIVED_M or retreats == MAX_RETREATS:
                return
            posts = self.posts + shunned
            hop = planning.next_hop(self.plan, self.station, goal, self._accuracy, posts)
            if hop is None or len(shunned) >= MAX_FAILED_HOPS:
                return
            self._tell("placing the children for the parent's move")
            for child, place in zip(self.children, hop.links, strict=True):
                if self.send_child(child, place) is None:
                    shunned.append(place)
                    break
            else:
                self._journal.mark(move=[*self.station.tolist(), *hop.station.tolist()])
                if not self._finish_move():
                    retreats += 1
                    shunned.append(hop.links[distances(hop.links, hop.station).argmax()])

    def _begin(self) -> None:
        """The first readings are screened at once, so that a wrong unit does not waste a day."""
        journal, sightings = self._journal, []
        for number, child in enumerate(self.children):
            if not (readings := self._sight(child)):
                raise InputError(f"the parent does not see {child}; start it in plain sight")
            sightings += as_sightings(
                journal.new_station(), journal.new_stop(number), child, readings
            )
        with naming("the first readings, against the site's prisms"):
            screen(replace(journal.survey, sightings=sightings), self._accuracy)
        journal.add_sightings(sightings)

    def _finish_move(self) -> bool:
        """Whether the parent could stay at its goal, and did not have to go back."""
        start, goal = np.reshape(self._journal.bookmark.move, (-1, 2))[:2]
        self._tell("moving the parent")
        for share in RETREATS:
            place = start + share * (goal - start)
            if 0 < share < 1:  # the straight line between may cross a wall
                place = self.plan.nearest(place)
            arrived = self._drive(self._site.parent, place)
            if self._link():
                self._journal.mark(move=())
                return arrived and share == 1
        raise self._lost()

    def _link(self) -> bool:
        """Make where the parent stands a new station, if both children are as it left them."""
        station, before, now = self._journal.new_station(), [], []
        for child in self.children:
            last, readings = self._journal.last_seen(child), self._sight(child)
            if not (last and readings) or last[0].station != self._journal.station:
                return False
            before += last
            now += as_sightings(station, last[0].stop, child, readings)
        old, new = (measured_points(each) @ level_from_instrument(each).T for each in (before, now))
        if distances(transform(fit_level(old, new), new), old).max() > LINK_TOLERANCE_M:
            return False
        self._journal.add_sightings(now)
        self._shadows.clear()
        return True

    def _is_still(self, child: str, readings: Sequence[Reading]) -> bool:
        """Whether neither it nor the parent has moved since it was last sighted."""
        last = self._journal.last_seen(child)
        if not (last and readings) or last[0].station != self._journal.station:
            return False
        now = as_sightings(*last[0][:3], readings)
        along = max(abs(a.distance_m - b.distance_m) for a, b in zip(last, now, strict=True))
        turned = [b._replace(distance_m=a.distance_m) for a, b in zip(last, now, strict=True)]
        across = distances(measured_points(last), measured_points(turned)).max()
        limit = STILL_M + 3e-5 * self._accuracy.angle_arcsec * last[0].distance_m
        return bool(along < STILL_ALONG_M and across < limit)

    def _drive(self, robot: str, place: Floats) -> bool:
        others = [at[:2] for name, at in self.places.items() if name != robot]
        path = self.plan.route(self.places[robot][:2], place, others)
        is_there, self.places[robot] = self._rig.drive(robot, path)
        return is_there

    def _sight(self, child: str) -> list[Reading]:
        """All its prisms, in the site's order, or none."""
        prisms = list(self._site.prisms[child])
        read = {reading.marker: reading for reading in self._rig.sight(child, prisms)}
        return [read[name] for name in prisms] if read.keys() >= set(prisms) else []

    def _record(self, child: str, readings: Sequence[Reading]) -> str:
        journal = self._journal
        sightings = as_sightings(journal.station, journal.new_stop(), child, readings)
        journal.add_sightings(sightings)
        return sightings[0].stop

    def _lost(self) -> InputError:
        return InputError(
            f"{self._journal.folder}: the robots are not where {self._journal.station} last saw "
            "them, so what follows would be linked to nothing; begin under another name. "
            "`rtvision calibrate survey` still reads what has been gathered"
        )
