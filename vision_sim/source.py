"""`sim:NAME`: the simulators as sources of CameraCapture."""

import re
from importlib import import_module

from camera_capture import Source, SourceOptions
from vision_core import InputError

# A name begins with its simulator's, whose module has `open_source(name, options)`.
_SIMULATORS = {
    "field": "vision_sim.field_source",
    "corner": "vision_sim.field_source",
    "arm": "vision_sim.arm.source",
    "town": "vision_sim.town.source",
    "table": "vision_sim.tabletop.source",
}


def open_simulator(name: str, options: SourceOptions) -> Source:
    simulator = re.split("[^a-z]", name)[0]
    if simulator not in _SIMULATORS:
        known = ", ".join(f"sim:{known}" for known in _SIMULATORS)
        raise InputError(f"sim:{name} is no simulator; choose from {known}")
    source: Source = import_module(_SIMULATORS[simulator]).open_source(name, options)
    return source
