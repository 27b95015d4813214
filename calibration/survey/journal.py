"""A survey folder that is written as the readings come, so that a survey can be taken up again."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import numpy as np

from calibration.survey import folder as tables
from calibration.survey.readings import Detection, Sighting, Survey
from calibration.survey.rig import Reading
from calibration.survey.site import Site
from vision_core import InputError
from vision_core.errors import naming
from vision_core.files import write_file
from vision_core.text_files import read_text

BOOKMARK_FILE = "progress.json"


@dataclass(frozen=True)
class Bookmark:
    """What the tables do not tell.

    visit: how many visits to cameras are finished.
    first_stop: how many stops there were when the present visit began.
    move: while the parent is under way, the x and y that it left and those that it makes for.
    """

    visit: int = 0
    first_stop: int = 0
    move: Sequence[float] = ()


class Journal:
    """Opens the survey in `folder`, or begins one. Each change is on disk when its call returns."""

    def __init__(self, folder: Path, site: Site, sizes: Mapping[str, tuple[int, int]]) -> None:
        self.folder, self.bookmark = folder, Bookmark()
        self.survey = Survey(site.markers, dict(sizes))
        if (folder / BOOKMARK_FILE).exists():
            self._reopen()
        elif any((folder / name).exists() for name in (tables.SIGHTINGS, tables.PIXELS)):
            raise InputError(f"{folder}: it holds a survey from elsewhere; choose another name")
        else:
            self.mark()
        if not self.survey.sightings:
            tables.save_survey(self.survey, folder)

    @property
    def station(self) -> str:
        """Where the parent last took a reading."""
        return self.survey.sightings[-1].station

    def new_station(self) -> str:
        return f"station{len(self.survey.stations())}"

    def new_stop(self, skip: int = 0) -> str:
        return f"stop{len(self.survey.robots()) + 1 + skip:03}"

    def last_seen(self, robot: str) -> list[Sighting]:
        """The robot's latest stop, as the latest station to see it did."""
        own = [each for each in self.survey.sightings if each.robot == robot]
        return [each for each in own if each[:2] == own[-1][:2]]

    def add_sightings(self, sightings: Sequence[Sighting]) -> None:
        self.survey.sightings.extend(sightings)
        tables.save_sightings(self.survey, self.folder)

    def add_detections(self, detections: Sequence[Detection]) -> None:
        self.survey.detections.extend(detections)
        tables.save_detections(self.survey, self.folder)

    def mark(self, **changes: int | Sequence[float]) -> None:
        self.bookmark = replace(self.bookmark, **changes)  # type: ignore[arg-type]
        write_file(self.folder / BOOKMARK_FILE, json.dumps(asdict(self.bookmark)).encode())

    def _reopen(self) -> None:
        file = self.folder / BOOKMARK_FILE
        try:
            given = json.loads(read_text(file))
            move = np.array(given["move"], dtype=float).reshape(-1, 4).ravel().tolist()
            self.bookmark = Bookmark(abs(int(given["visit"])), abs(int(given["first_stop"])), move)
        except (KeyError, TypeError, ValueError):
            raise InputError(f"{file}: it is damaged; begin under another name") from None
        if not (self.folder / tables.PIXELS).exists():  # the last file of a beginning
            return
        saved = tables.load_survey(self.folder)
        with naming(self.folder):
            if saved.sizes != self.survey.sizes or _listed(saved) != _listed(self.survey):
                raise InputError(
                    "it was begun with other cameras or markers; begin under another name"
                )
        self.survey = saved


def as_sightings(
    station: str, stop: str, robot: str, readings: Sequence[Reading]
) -> list[Sighting]:
    return [Sighting(station, stop, robot, *reading) for reading in readings]


def _listed(survey: Survey) -> dict[tuple[str, str], list[float]]:
    robots = survey.markers.items()
    return {(robot, name): at.tolist() for robot, own in robots for name, at in own.items()}
