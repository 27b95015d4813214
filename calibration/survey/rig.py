"""What the automatic procedure needs of the robots and the cameras. Each call waits for its end."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from vision_core import Image
from vision_core.arrays import Floats


class Arrival(NamedTuple):
    """`place` is (x, y, heading) by the robot's own navigation, which may be centimetres off."""

    is_there: bool
    place: Floats


class Reading(NamedTuple):
    """The last six columns of a row of sightings.csv."""

    marker: str
    distance_m: float
    azimuth_deg: float
    zenith_deg: float
    tilt_x_deg: float
    tilt_y_deg: float


class Rig(Protocol):
    def drive(self, robot: str, path: Floats) -> Arrival:
        """Along (n, 2) corners, and stand still. With none, the robot only says where it is."""

    def sight(self, robot: str, prisms: Sequence[str]) -> Sequence[Reading]:
        """The parent reads those of a child's prisms that it can see."""

    def light(self, robot: str, led: str) -> None:
        """That LED on and the robot's others off. "" is all off."""

    def capture(self) -> Sequence[Image]:
        """An image from each camera of the site, exposed after the last command was carried out."""
