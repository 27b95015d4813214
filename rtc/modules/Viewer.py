"""What rtcd loads for `manager.modules.preload: Viewer.py`."""

from rtc.components.viewer import Viewer
from rtc.hosts import register
from rtc.profile import spec_list

viewer_spec = spec_list(Viewer)


def ViewerInit(manager: object) -> None:
    register(manager, Viewer)
