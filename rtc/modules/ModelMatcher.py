"""What rtcd loads for `manager.modules.preload: ModelMatcher.py`."""

from rtc.components.model_matcher import ModelMatcher
from rtc.hosts import register
from rtc.profile import spec_list

modelmatcher_spec = spec_list(ModelMatcher)


def ModelMatcherInit(manager: object) -> None:
    register(manager, ModelMatcher)
