import time

from pointcloud_server.udp import parse_ip
from rtc import settings
from rtc.component import Component
from rtc.ports import InPort
from rtc.wire import FieldObjects, MultiCameraImage, PackedCloud, ServerStatuses


class Viewer(Component):
    """Shows the field live in a browser.

    Connect any of its ports. The log gives the page's address.
    """

    pc = InPort(PackedCloud(), "The cloud.", backlog=1)
    objects = InPort(FieldObjects(), "The robots and the ball.", backlog=1)
    status = InPort(ServerStatuses(), "The servers' health.", backlog=1)
    images = InPort(
        MultiCameraImage(),
        "The frames of any number of cameras. A `periodic` connection of 2 Hz is enough.",
        backlog=32,
    )

    host = settings.Setting(
        "127.0.0.1", "The address to listen on. The page has no login.", parse_ip
    )
    port = settings.number(8080, 0, 65535, "The page's TCP port; 0 takes a free one.")
    refresh_rate = settings.number(
        15.0, 1.0, 60.0, "How often a second the page is redrawn.", widget="slider.1"
    )

    def on_activate(self) -> None:
        from vision_view.page import FieldPage  # viser takes a second to import

        self._page = FieldPage(self.host, self.port)
        self.opened.callback(self._page.close)
        self._drawn = 0.0
        self.log.info("the page is at %s", self._page.url)

    def on_execute(self) -> None:
        if (now := time.monotonic()) - self._drawn < 1 / self.refresh_rate:
            return
        self._drawn = now
        sighting = self.objects.read()
        self._page.update(
            cloud=self.pc.read(),
            objects=None if sighting is None else sighting.objects,
            statuses=self.status.read(),
            frames=self.images.read_all(),
        )
