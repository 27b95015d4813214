from pointcloud_server import ssl_vision
from pointcloud_server.objects import ObjectSettings, Tracker, parse_team_colors
from pointcloud_server.udp import Endpoint, Transmitter
from rtc import settings
from rtc.component import Component
from rtc.components import udp
from rtc.ports import InPort, OutPort
from rtc.wire import FieldObjects, PackedCloud, Sighting
from vision_core import FIELD_BOUNDS, Bounds
from vision_core.colors import parse_color

_DEFAULTS = ObjectSettings()


def _metres(default: float, doc: str) -> settings.Setting[float]:
    return settings.number(default, 0.01, 2.0, doc, widget="slider.0.01")


class ObjectTracker(Component):
    """Finds and follows the robots and the ball in the field's cloud.

    It sends them on a port, and as SSL-Vision packets for a team's existing code.
    """

    pc = InPort(PackedCloud(), "The merged cloud. Only the newest is used.", backlog=1)
    objects = OutPort(
        FieldObjects(), "Position, heading, team and identity of each, and whether it has fallen."
    )

    team_colors = settings.Setting(
        "blue,yellow", "Each team's label: a colour's name, or `NAME:RRGGBB`.", parse_team_colors
    )
    ball_color = settings.Setting("orange", "A colour's name, or `RRGGBB`.", parse_color)
    ball_diameter_m = _metres(_DEFAULTS.ball_diameter_m, "The ball's diameter.")
    min_height_m = _metres(_DEFAULTS.robot_height_m[0], "The least height of a standing robot.")
    max_height_m = _metres(_DEFAULTS.robot_height_m[1], "The greatest.")
    min_width_m = _metres(
        _DEFAULTS.robot_width_m[0], "The shortest side of a standing robot's footprint."
    )
    max_width_m = _metres(_DEFAULTS.robot_width_m[1], "The longest.")
    memory_s = settings.number(
        _DEFAULTS.memory_s, 0.0, 60.0, "How long an unseen object keeps its identity."
    )
    bounds = settings.Setting(
        str(FIELD_BOUNDS), "Where to look: `x0,x1,y0,y1,z0,z1`.", Bounds.parse
    )
    address = udp.address(
        ssl_vision.DEFAULT_ADDRESS,
        "Where SSL-Vision packets go; the league's group is `224.5.23.2:10006`.",
    )
    interface, ttl = udp.INTERFACE, udp.TTL

    def on_activate(self) -> None:
        rules = ObjectSettings(
            team_colors=self.team_colors,
            ball_color=self.ball_color,
            ball_diameter_m=self.ball_diameter_m,
            robot_height_m=(self.min_height_m, self.max_height_m),
            robot_width_m=(self.min_width_m, self.max_width_m),
            memory_s=self.memory_s,
            bounds=self.bounds,
        )
        self._tracker, self._sides = Tracker(rules), ssl_vision.sides(rules.team_colors)
        self._transmitter, self._failures, self._count = None, udp.SendFailures(self.log), 0
        if self.address:
            self._transmitter = Transmitter(Endpoint.parse(self.address), self.interface, self.ttl)
            self.opened.callback(self._transmitter.close)

    def on_execute(self) -> None:
        if (cloud := self.pc.read()) is None:
            return
        objects = self._tracker.update(cloud)
        self._count += 1
        if self._transmitter is not None:
            packet = ssl_vision.detection_packet(
                objects, self._count, cloud.captured_time, self._sides
            )
            with self._failures:
                self._transmitter.send(packet)
        self.objects.write(Sighting(cloud.captured_time, objects))
