"""A third party's component. It asks a camera for frames, and logs what happens to it."""

from rtc import settings
from rtc.component import Component
from rtc.hosts import register
from rtc.idl import Img
from rtc.ports import InPort, RequiredPort
from rtc.wire import MultiCameraImage


class Probe(Component):
    """Logs its hooks."""

    images = InPort(MultiCameraImage(), "Frames.")
    camera = RequiredPort(Img.CameraCaptureService, "The camera.", name="CameraCaptureService")
    frames = settings.number(0, 0, 100, "How many to ask for.")
    fail_in = settings.text("", "The hook that raises.")

    def on_activate(self):
        self._note("on_activate")
        self._has_executed = False
        if self.frames:
            self.camera.peer.take_multi_frames(self.frames)

    def on_execute(self):
        if not getattr(self, "_has_executed", False):
            self._has_executed = True
            self._note("on_execute")
        if self.images.read():
            self.log.info("got a frame")

    def on_deactivate(self):
        self._note("on_deactivate")

    def _note(self, hook):
        self.log.info("called %s", hook)
        if hook == self.fail_in:
            raise ZeroDivisionError(f"a bug in {hook}")


def ProbeInit(manager):
    register(manager, Probe)
