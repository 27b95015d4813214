"""The part of the Viewer that every page uses."""

from collections.abc import Callable

from pointcloud_server.udp import parse_ip
from rtc import settings
from rtc.components.image_consumer import ImageConsumer
from rtc.ports import InPort
from rtc.wire import MultiCameraImage, PackedCloud

Redraw = Callable[[], None]


class View(ImageConsumer):
    """A subclass adds one page's ports, and `open_NAME`, which gives that page's Redraw.

    That method imports the page, since viser takes a second to import.
    """

    images = InPort(
        MultiCameraImage(),
        "The frames of any number of cameras. For the field, a `periodic` 2 Hz is enough.",
        backlog=32,
    )
    pc = InPort(PackedCloud(), "The cloud.", backlog=1)

    host = settings.Setting(
        "127.0.0.1", "The address to listen on. The page has no login.", parse_ip
    )
    port = settings.number(8080, 0, 65535, "The page's TCP port; 0 takes a free one.")

    def serve(self, url: str, close: Callable[[], None]) -> None:
        self.opened.callback(close)
        self.log.info("the page is at %s", url)
