"""What a camera, a recording or a simulator implements."""

import time
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Generic, TypeVar

from vision_core import Image

T = TypeVar("T")

KEPT_BYTES = 64 * 2**20


@dataclass(frozen=True)
class SourceOptions:
    """How sources are read. Each takes what applies to it.

    loop: a recording starts again at its end.
    depth_scale: the depth files' units per metre.
    read_camera: read the recording's own camera file; False when the user has given another.
    size: (width, height). A USB camera or a RealSense is asked for it; the rest is scaled to it.
    frame_rate, exposure_s: asked of a USB camera or a RealSense; 0 leaves the device's own.
    usb_format: the FourCC in which a USB camera sends, such as MJPG.
    timeout_s: a live source that gives no frame for so long has failed.
    frozen_after_s: so has one that repeats a picture for so long; 0 allows that.
    wait_for_devices: a device that is absent from the start is a passing fault, not a mistake.
    undistort: remove the lens distortion.
    """

    loop: bool = True
    depth_scale: float = 1000.0
    read_camera: bool = True
    size: tuple[int, int] | None = None
    frame_rate: float = 0.0
    exposure_s: float = 0.0
    usb_format: str = ""
    timeout_s: float = 3.0
    frozen_after_s: float = 3.0
    wait_for_devices: bool = False
    undistort: bool = False


@dataclass(frozen=True)
class Device:
    """What `getProfile` tells of a source. `guid` tells it from others of its kind."""

    kind: str
    guid: str = ""
    vendor: str = ""
    model: str = ""
    properties: Mapping[str, str] = field(default_factory=dict)


class Source(ABC):
    """One camera. A class is offered as `SCHEME:ARGUMENT` by an entry point named SCHEME in the
    group `rtvision.sources`, and is then called with `(argument, options)`.

    It is read in the component's own thread, so one that can block is a `LiveSource`.
    """

    device: Device

    @abstractmethod
    def read(self) -> tuple[Image, ...] | None:
        """The next image, or depth and then colour; None once a recording has ended."""

    def rewind(self) -> None:  # noqa: B027 (a live camera has no start)
        """Go back to the first frame."""

    def close(self) -> None:  # noqa: B027 (a folder holds nothing open)
        """Release the device."""


class Recording(Source, Generic[T]):
    """A source that plays a list of files, or of whatever `load` makes images of.

    One that fits in KEPT_BYTES is decoded only once, however often it loops.
    """

    def __init__(self, entries: Sequence[T], options: SourceOptions) -> None:
        self.options = options
        self._entries = entries
        self._played = 0
        self._kept: dict[int, tuple[Image, ...]] = {}

    @abstractmethod
    def load(self, entry: T) -> tuple[Image, ...]:
        """`read` sets their `captured_time`."""

    def read(self) -> tuple[Image, ...] | None:
        if self._played >= len(self._entries) and not self.options.loop:
            return None
        now, place = time.time(), self._played % len(self._entries)
        self._played += 1
        images = self._kept.get(place) or self.load(self._entries[place])
        if len(self._entries) * sum(image.pixels.nbytes for image in images) <= KEPT_BYTES:
            self._kept[place] = images
        for image in images:
            image.pixels.flags.writeable = False
        return tuple(replace(image, captured_time=now) for image in images)

    def rewind(self) -> None:
        self._played = 0
