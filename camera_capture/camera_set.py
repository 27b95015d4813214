"""Several sources read together, each with the camera file that the user gave it."""

import logging
import math
import time
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from typing import NamedTuple

from camera_capture.devices.opencv import without_password
from camera_capture.faults import ErrorCode
from camera_capture.feed import Capture, Feed, Images, stop_feeds
from camera_capture.live import POLL_S, LiveSource
from camera_capture.matching import closest_in_time
from camera_capture.source import Device, Source, SourceOptions
from camera_capture.sources import make_source
from camera_capture.trigger import UNASKED
from camera_capture.warping import resized, undistorted
from vision_core import Camera, Frame, InputError, load_camera
from vision_core.errors import naming

FAULT_REPEAT_S = 0.2  # between the frames that report a fault unasked


class CameraState(NamedTuple):
    """`images` are its latest. A device that is still opening has none, and `camera` is then
    that of its camera file.
    """

    device: Device
    images: Images
    camera: Camera | None
    error_code: ErrorCode


class _Member:
    """One source, and what is done to its images. A live one has a `feed`."""

    def __init__(
        self, text: str, camera_file: str, options: SourceOptions, log: logging.Logger
    ) -> None:
        self._name, self._camera_file, self._options = without_password(text), camera_file, options
        self._camera = load_camera(camera_file) if camera_file else None
        self.source = make_source(text, replace(options, read_camera=not camera_file))
        self.images: Images = ()
        self.used_until = -math.inf
        self.feed = None
        if isinstance(self.source, LiveSource):
            self.feed = Feed(self.source, self._name, self._finish, log)

    def read(self) -> Images | None:
        if (images := self.source.read()) is None:
            return None
        self.images = self._finish(images)
        return self.images

    def state(self) -> CameraState:
        device, images, error_code = self.source.device, self.images, ErrorCode.OK
        if feed := self.feed:
            device, error_code = feed.device, feed.error_code
            images = latest[0].images if (latest := feed.captures[-1:]) else images
        return CameraState(device, images, images[0].camera if images else self._camera, error_code)

    def _finish(self, images: Images) -> Images:
        if self._camera is not None:
            with naming(self._camera_file):
                images = tuple(image.calibrated_by(self._camera) for image in images)
        if size := self._options.size:
            images = tuple(resized(image, size) for image in images)
        return tuple(map(undistorted, images)) if self._options.undistort else images


class CameraSet:
    """Opens `sources`. Files and simulators are read once, as `sample`, so that a fault shows at
    once. Live sources open in the background, and then there is no sample.

    `cameras` is empty, or has a camera file for each source; "" keeps a source's own calibration.
    """

    def __init__(
        self,
        sources: Sequence[str],
        cameras: Sequence[str] = (),
        options: SourceOptions | None = None,
        log: logging.Logger | None = None,
    ) -> None:
        if not sources:
            raise InputError("no source is given; name one, such as sim:field")
        if len(cameras) not in (0, len(sources)):
            raise InputError(
                f"sources has {len(sources)} entries and cameras has {len(cameras)}; "
                "give one camera file for each source, or leave its place empty"
            )
        options, log = options or SourceOptions(), log or logging.getLogger("rtvision.cameras")
        self.skew_s = 0.0  # of the last frame
        self._members: list[_Member] = []
        self._feeds: dict[_Member, Feed] = {}
        self._chosen: dict[_Member, Capture] | ErrorCode | None = None
        self._reported_at = -math.inf
        with ExitStack() as opened:
            opened.callback(stop_feeds, self._feeds.values())
            for text, file in zip(sources, cameras or [""] * len(sources), strict=True):
                self._members.append(member := _Member(text, file, options, log))
                if member.feed is not None:
                    self._feeds[member] = member.feed
                    continue
                opened.callback(member.source.close)
                if member.read() is None:
                    raise InputError(f"{text}: there is not one frame to read")
                member.source.rewind()
            images = tuple(image for member in self._members for image in member.images)
            self.sample = None if self._feeds else Frame(images)
            self.close = opened.pop_all().close

    @property
    def sources(self) -> list[Source]:
        return [member.source for member in self._members]

    def states(self) -> list[CameraState]:
        """For each source. Any thread may ask."""
        return [member.state() for member in self._members]

    def first_image(self, source: int) -> int:
        """Where that source's images start in the last frame."""
        return sum(len(member.images) for member in self._members[:source])

    def watch(self) -> None:
        """Call this often, to have blocked drivers noticed. Raises InputError for a wrong one."""
        for feed in self._feeds.values():
            feed.watch()

    def prepare(self, asked_at: float = UNASKED) -> bool:
        """Whether `read` will now return at once, with pictures made after `asked_at` on the clock
        `time.monotonic`, or with a fault.
        """
        if not self._feeds:
            return True
        self._chosen, now = None, time.monotonic()
        if fault := next((each.error_code for each in self._feeds.values() if each.error_code), 0):
            if asked_at != UNASKED or now - self._reported_at >= FAULT_REPEAT_S:
                self._chosen, self._reported_at = ErrorCode(fault), now
            return self._chosen is not None
        usable, periods = [], []
        for member, feed in self._feeds.items():
            captures = feed.captures
            unused = (each for each in captures if each.arrived > member.used_until)
            usable.append([each for each in unused if each.made_after >= asked_at])
            periods.append(captures[-1].time - captures[-2].time if captures[1:] else 0.0)
        places = closest_in_time([[each.time for each in own] for own in usable], periods)
        if places is not None:
            captures = tuple(own[place] for own, place in zip(usable, places, strict=True))
            self._chosen = dict(zip(self._feeds, captures, strict=True))
        return places is not None

    def read(self) -> Frame | None:
        """The next image of every source; None once one of them has ended.

        Without `prepare`, it waits for fresh pictures. A fault gives a frame with no images.
        """
        asked_at = time.monotonic()
        while self._chosen is None and not self.prepare(asked_at):
            self.watch()
            time.sleep(POLL_S)
        chosen, self._chosen = self._chosen, None
        if isinstance(chosen, ErrorCode):
            return Frame((), error_code=chosen)
        for member in self._members:
            if chosen and member in chosen:
                member.images, member.used_until = chosen[member].images, chosen[member].arrived
            elif member.read() is None:
                return None
        frame = Frame(tuple(image for member in self._members for image in member.images))
        self.skew_s = frame.skew_s
        return frame
