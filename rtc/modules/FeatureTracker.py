"""What rtcd loads for `manager.modules.preload: FeatureTracker.py`."""

from rtc.components.feature_tracker import FeatureTracker
from rtc.hosts import register
from rtc.profile import spec_list

featuretracker_spec = spec_list(FeatureTracker)


def FeatureTrackerInit(manager: object) -> None:
    register(manager, FeatureTracker)
