"""The field's simulated Kinects as sources.

`sim:field1` to `sim:field4` watch one match, and know their poses. `sim:corner1` to `sim:corner4`
stand in the same places, see the calibration boards, and know only their intrinsics. Without a
number, each is the first.
"""

import re
import time
from dataclasses import replace

from camera_capture import Device, Source, SourceOptions
from vision_core import Image, InputError
from vision_sim.corner import boards
from vision_sim.field import field_camera, match_at
from vision_sim.kinect import Kinect


class _FieldKinect(Source):
    def __init__(self, name: str, quadrant: int, sees_boards: bool) -> None:
        self.device = Device("sim", guid=name, vendor="rtvision", model="simulated Kinect v2")
        camera = field_camera(quadrant)
        self._kinect = Kinect(camera, seed=quadrant)
        self._boards = boards(quadrant) if sees_boards else None
        self._camera = replace(camera, world_from_camera=None) if sees_boards else camera

    def read(self) -> tuple[Image, ...]:
        now = time.time()
        planes = self._kinect.render(self._boards or match_at(now).solids())
        return tuple(Image(pixels, now, self._camera) for pixels in planes)


def open_source(name: str, options: SourceOptions) -> Source:
    if (match := re.fullmatch("(field|corner)([1-4]?)", name)) is None:
        raise InputError(
            f"sim:{name} is no simulator; choose from sim:field1 to sim:field4, "
            "or sim:corner1 to sim:corner4"
        )
    return _FieldKinect(name, int(match[2] or 1), sees_boards=match[1] == "corner")
