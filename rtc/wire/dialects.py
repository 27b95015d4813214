"""The variants of Img.idl that are in use. They share repository ids, so they connect without an
error, and differ in what the numbers mean.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from camera_capture.pixel_formats import FORMAT_NAMES, ColorFormat
from vision_core import InputError
from vision_core.parsing import choose

# The orders of `matrix_element`.
OFFICIAL_ORDER = ("fx", "skew", "fy", "cx", "cy")
RSDLAB_ORDER = ("fx", "cx", "fy", "cy", "one")
HRPSYS_ORDER = ("fx", "skew", "cx", "fy", "cy")
Order = tuple[str, ...]

# An order other than the expected one is believed if it gives a usual camera, and the expected
# one is worse by a margin. The margin is wide if no sender with this enum is known to use it.
USUAL_MISFIT = 0.2
MARGIN, WIDE_MARGIN = 0.1, 0.5


@dataclass(frozen=True)
class Dialect:
    """`formats` has the official name of what each enum value means. `service` is the interface's
    instance and type name. `port_names` gives the dialect's own name for a port of ours.
    """

    name: str
    formats: tuple[str, ...]
    order: Order
    sets_extrinsic: bool
    service: tuple[str, str] = ("CameraCaptureService", "Img::CameraCaptureService")
    port_names: tuple[tuple[str, str], ...] = ()

    def format_name(self, code: int) -> str:
        return self.formats[code] if 0 <= code < len(self.formats) else f"number {code}"

    def has(self, color_format: ColorFormat) -> bool:
        return color_format.name in self.formats

    def code(self, color_format: ColorFormat, *, is_gray: bool = False) -> int:
        """The enum value. Of hrpsys's two for JPEG, the first is for grey."""
        if not self.has(color_format):
            known = ", ".join(member.name for member in ColorFormat if self.has(member))
            raise InputError(
                f"the {self.name} dialect has no {color_format.name}; it can carry {known}"
            )
        first = self.formats.index(color_format.name)
        return first if is_gray else first + self.formats.count(color_format.name) - 1


_SWAPPED = ("CF_UNKNOWN", "CF_GRAY", "CF_RGB")

OFFICIAL = Dialect("official", tuple(FORMAT_NAMES), OFFICIAL_ORDER, sets_extrinsic=True)
OPENVGR = Dialect(
    "OpenVGR",
    _SWAPPED,
    OFFICIAL_ORDER,
    sets_extrinsic=True,
    port_names=(("CameraCaptureService", "control"),),
)
RSDLAB = Dialect(
    "rsdlab",
    (*_SWAPPED, *FORMAT_NAMES[3:]),
    RSDLAB_ORDER,
    sets_extrinsic=False,
    port_names=(("camera_image", "CameraImage"),),
)
HRPSYS = Dialect(
    "hrpsys",
    (*_SWAPPED, "CF_JPEG", "CF_JPEG", "Y16"),
    HRPSYS_ORDER,
    sets_extrinsic=False,
    service=("service0", "CameraCaptureService"),
    port_names=(("camera_image", "CameraImage"), ("images", "MultiCameraImages")),
)
# The nearest to the specification comes first, and is assumed where several are possible.
DIALECTS = {dialect.name: dialect for dialect in (OFFICIAL, OPENVGR, RSDLAB, HRPSYS)}


def find_dialect(name: str) -> Dialect:
    return DIALECTS[choose(name, DIALECTS, "dialect")]


def matrix_order(
    elements: Sequence[float], size: tuple[int, int], senders: Sequence[Dialect]
) -> Order:
    """The order of a received `matrix_element`. `senders` are the dialects that its pixels allow,
    the expected one first. Enum and order vary independently, so they only set the odds.
    """
    if elements[4] == 1 and elements[1] > 1:  # no camera has a great skew and cy = 1
        return RSDLAB_ORDER
    expected, other = OFFICIAL_ORDER, HRPSYS_ORDER
    if senders[0].order == HRPSYS_ORDER:
        expected, other = other, expected
    margin = MARGIN if any(sender.order == other for sender in senders) else WIDE_MARGIN
    misfit = _misfit(elements, other, size)
    is_proven = misfit < USUAL_MISFIT and _misfit(elements, expected, size) > misfit + margin
    return other if is_proven else expected


def _misfit(elements: Iterable[float], order: Order, size: tuple[int, int]) -> float:
    """How far a reading is from square pixels and a centred principal point; 0 is none."""
    read = dict(zip(order, elements, strict=True))
    if not (0 < read["fx"] < math.inf and 0 < read["fy"] < math.inf):
        return math.inf
    return abs(math.log(read["fx"]) - math.log(read["fy"])) + abs(read["cx"] / size[0] - 0.5)
