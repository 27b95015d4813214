"""What rtcd loads for `manager.modules.preload: ObjectTracker.py`."""

from rtc.components.object_tracker import ObjectTracker
from rtc.hosts import register


def ObjectTrackerInit(manager: object) -> None:
    register(manager, ObjectTracker)
