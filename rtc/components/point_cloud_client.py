import time

from pointcloud_server import CloudClient
from pointcloud_server.merger import DEFAULT_TIMEOUT_S, DEFAULT_WAIT_S
from pointcloud_server.sender import DEFAULT_ADDRESSES
from rtc import settings
from rtc.component import Component
from rtc.components import udp
from rtc.data_folder import data_folder, parse_name
from rtc.ports import OutPort
from rtc.wire import PackedCloud, ServerStatuses

STATUS_PERIOD_S = 0.25
FIRST_HINT_S = 5.0  # servers get this long to start


class PointCloudClient(Component):
    """Merges the newest frame of each point-cloud server into one cloud.

    A frame that lost datagrams is used as far as it came. A silent server's points are dropped.
    """

    pc = OutPort(
        PackedCloud(), "The merged cloud. The field `server` says where each point is from."
    )
    status = OutPort(
        ServerStatuses(), "Each server's rate, loss, age and clock offset, four times a second."
    )

    addresses = settings.text_list(
        ",".join(DEFAULT_ADDRESSES), "Where the servers send, comma-separated."
    )
    interface = udp.INTERFACE
    timeout_s = settings.number(
        DEFAULT_TIMEOUT_S,
        0.05,
        3600.0,
        "A server that is silent for this long loses its points.",
        widget="text",
    )
    wait_s = settings.number(
        DEFAULT_WAIT_S,
        0.0,
        1.0,
        "How long a new frame waits for the other servers' frames.",
        widget="text",
    )
    record = settings.Setting(
        "",
        "A name under which to record the match in the data folder. The time is added.",
        parse_name,
    )

    def on_activate(self) -> None:
        file = data_folder() / f"{self.record}-{time.strftime('%Y%m%d-%H%M%S')}.rtvr"
        client = CloudClient(
            self.addresses,
            interface=self.interface,
            timeout_s=self.timeout_s,
            wait_s=self.wait_s,
            record=file if self.record else None,
        )
        self._client = self.opened.enter_context(client)
        self._activated = self._reported = time.monotonic()
        self._hints: list[str] = []
        if self.record:
            self.log.info("recording to %s", file)

    def on_execute(self) -> None:
        if (cloud := self._client.receive()) is not None:
            self.pc.write(cloud)
        if (now := time.monotonic()) - self._reported < STATUS_PERIOD_S:
            return
        self._reported = now
        self.status.write(self._client.status())
        if now - self._activated > FIRST_HINT_S:
            hints = self._client.hints()
            for hint in (hint for hint in hints if hint not in self._hints):
                self.log.warning("%s", hint)
            self._hints = hints
