"""Where on the field the corner stands."""

from dataclasses import dataclass

from scipy.spatial.transform import Rotation

from vision_core import InputError
from vision_core.arrays import Floats
from vision_core.parsing import parse_numbers
from vision_core.poses import make_pose

MAX_THICKNESS_M, MAX_OFFSET_M = 0.3, 100.0


@dataclass(frozen=True)
class Placement:
    """Where the corner is on the field.

    quadrant: in which the camera stands, as seen from the corner: 1 is +x +y, 2 is -x +y.
    offset_m: the field's (x, y) at which the boards' middle planes cross.
    thickness_m: the boards'. The camera sees their faces, which are half of it nearer.
    """

    quadrant: int = 1
    offset_m: tuple[float, float] = (0.0, 0.0)
    thickness_m: float = 0.0

    def __post_init__(self) -> None:
        if self.quadrant not in (1, 2, 3, 4):
            raise InputError(f"the quadrant is 1, 2, 3 or 4, not {self.quadrant}")
        if not 0 <= self.thickness_m <= MAX_THICKNESS_M:
            raise InputError(
                f"the boards' thickness is {self.thickness_m:g}; "
                f"give it in metres, from 0 to {MAX_THICKNESS_M:g}"
            )

    @property
    def world_from_corner(self) -> Floats:
        turn = Rotation.from_euler("z", 90 * (self.quadrant - 1), degrees=True).as_matrix().round()
        return make_pose(turn, turn @ (1, 1, 0) * self.thickness_m / 2 + (*self.offset_m, 0))


def parse_offset(text: str) -> tuple[float, float]:
    x, y = parse_numbers(text, "1.5,-0.5")
    if max(abs(x), abs(y)) > MAX_OFFSET_M:
        raise InputError(f"that is over {MAX_OFFSET_M:g} m away; give x,y in metres")
    return x, y
