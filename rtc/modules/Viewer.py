"""What rtcd loads for `manager.modules.preload: Viewer.py`."""

from rtc.components.viewer import Viewer
from rtc.hosts import register


def ViewerInit(manager: object) -> None:
    register(manager, Viewer)
