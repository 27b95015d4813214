"""What rtcd loads for `manager.modules.preload: StereoMatcher.py`."""

from rtc.components.stereo_matcher import StereoMatcher
from rtc.hosts import register
from rtc.profile import spec_list

stereomatcher_spec = spec_list(StereoMatcher)


def StereoMatcherInit(manager: object) -> None:
    register(manager, StereoMatcher)
