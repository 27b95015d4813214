"""What a camera, a recording or a simulator implements."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from vision_core import Image

T = TypeVar("T")


@dataclass(frozen=True)
class SourceOptions:
    """How a recording is played.

    loop: start again at the end.
    depth_scale: the depth files' units per metre.
    read_camera: read the recording's own camera file; False when the user has given another.
    """

    loop: bool = True
    depth_scale: float = 1000.0
    read_camera: bool = True


@dataclass(frozen=True)
class Device:
    """What `getProfile` tells of a source. `guid` tells it from others of its kind."""

    kind: str
    guid: str = ""
    vendor: str = ""
    model: str = ""


class Source(ABC):
    """One camera. A class is offered as `SCHEME:ARGUMENT` by an entry point named SCHEME in the
    group `rtvision.sources`, and is then called with `(argument, options)`.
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
    """A source that plays a list of files, or of whatever `load` makes images of."""

    def __init__(self, entries: Sequence[T], options: SourceOptions) -> None:
        self.options = options
        self._entries = entries
        self._played = 0

    @abstractmethod
    def load(self, entry: T) -> tuple[Image, ...]: ...

    def read(self) -> tuple[Image, ...] | None:
        if self._played >= len(self._entries) and not self.options.loop:
            return None
        self._played += 1
        return self.load(self._entries[(self._played - 1) % len(self._entries)])

    def rewind(self) -> None:
        self._played = 0
