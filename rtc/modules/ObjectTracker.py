"""What rtcd loads for `manager.modules.preload: ObjectTracker.py`."""

from rtc.components.object_tracker import ObjectTracker
from rtc.hosts import register
from rtc.profile import spec_list

objecttracker_spec = spec_list(ObjectTracker)


def ObjectTrackerInit(manager: object) -> None:
    register(manager, ObjectTracker)
