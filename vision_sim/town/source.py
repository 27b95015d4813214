"""`sim:town1` to `sim:town3`: the hall's cameras. Like real ones, they know no calibration."""

import time

from camera_capture import Device, Source, SourceOptions
from vision_core import Image, InputError
from vision_sim.town.render import Nuisances, TownCamera
from vision_sim.town.scene import hall

_CAMERAS = {"town": "cam1", "town1": "cam1", "town2": "cam2", "town3": "cam3"}


class TownSource(Source):
    def __init__(self, name: str) -> None:
        self.device = Device("sim", guid=name, vendor="rtvision", model="simulated wall camera")
        town = hall()
        camera = town.cameras[_CAMERAS[name]]
        self._camera = TownCamera(
            camera, town.site.segments, Nuisances(), list(_CAMERAS).index(name)
        )

    def read(self) -> tuple[Image, ...]:
        return (Image(self._camera.render(), time.time()),)


def open_source(name: str, options: SourceOptions) -> Source:
    if name not in _CAMERAS:
        known = ", ".join(f"sim:{known}" for known in _CAMERAS)
        raise InputError(f"sim:{name} is no camera of the town; choose from {known}")
    return TownSource(name)
