"""What rtcd loads for `manager.modules.preload: ObjectLocator.py`."""

from rtc.components.object_locator import ObjectLocator
from rtc.hosts import register
from rtc.profile import spec_list

objectlocator_spec = spec_list(ObjectLocator)


def ObjectLocatorInit(manager: object) -> None:
    register(manager, ObjectLocator)
