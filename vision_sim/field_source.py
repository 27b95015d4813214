"""The field's simulated Kinects as sources."""

import time

from camera_capture import Device, Source, SourceOptions
from vision_core import Image, InputError
from vision_sim.field import field_camera, match_at
from vision_sim.kinect import Kinect

_QUADRANTS = {"field": 1, "field1": 1, "field2": 2, "field3": 3, "field4": 4}


class _FieldKinect(Source):
    """`sim:field1` to `sim:field4` are the Kinects round one match. `sim:field` is the first."""

    def __init__(self, name: str) -> None:
        if name not in _QUADRANTS:
            known = ", ".join(f"sim:{known}" for known in _QUADRANTS)
            raise InputError(f"sim:{name} is no simulator; choose from {known}")
        self.device = Device("sim", guid=name, vendor="rtvision", model="simulated Kinect v2")
        self._kinect = Kinect(field_camera(_QUADRANTS[name]), seed=_QUADRANTS[name])

    def read(self) -> tuple[Image, ...]:
        now = time.time()
        planes = self._kinect.render(match_at(now).solids())
        return tuple(Image(pixels, now, self._kinect.camera) for pixels in planes)


def open_source(name: str, options: SourceOptions) -> Source:
    return _FieldKinect(name)
