"""A consumer of ours that sends on what it understood, in the official dialect."""

from rtc.components.image_consumer import ImageConsumer
from rtc.hosts import register
from rtc.ports import OutPort
from rtc.wire import MultiCameraImage


class ImageEcho(ImageConsumer):
    """Echoes frames."""

    echo = OutPort(MultiCameraImage(), "What it read.")

    def on_execute(self):
        for frame in self.read_frames():
            self.echo.write(frame, counted=True)


def ImageEchoInit(manager):
    register(manager, ImageEcho)
