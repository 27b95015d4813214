"""What the components that read a source have in common."""

import re
from collections.abc import Sequence

from camera_capture import CameraSet, SourceOptions, Trigger
from camera_capture.trigger import Shot
from rtc import settings
from rtc.component import Component
from vision_core import Frame, InputError
from vision_core.limits import check_image_size
from vision_core.parsing import parse_size


def _image_size(text: str) -> tuple[int, int] | None:
    if not text:
        return None
    check_image_size(*(size := parse_size(text)))
    return size


def _parse_fourcc(text: str) -> str:
    if not re.fullmatch(r"(\w{4})?", text, re.ASCII):
        raise InputError("give four letters, such as MJPG or YUYV, or leave it empty")
    return text.upper()


class SourceReader(Component):
    """A component that can open sources and take paced frames from them."""

    frame_rate = settings.number(
        30.0, 0.0, 1000.0, "The most frames a second to take from a source; 0 for one each cycle."
    )
    loop = settings.flag(True, "Whether a recording starts again at its end.")
    depth_scale = settings.number(
        1000.0, 0.001, 1e6, "Units per metre in depth files; 5000 for TUM's.", widget="text"
    )
    image_size = settings.Setting(
        "",
        "Such as `1280x720`. A USB camera or a RealSense is set to it; other sources are scaled.",
        _image_size,
    )
    exposure_ms = settings.number(
        0.0, 0.0, 10000.0, "For a USB camera or a RealSense; 0 leaves it as it is.", widget="text"
    )
    usb_format = settings.Setting(
        "", "How a USB camera sends, such as `YUYV`. By default `MJPG` above VGA.", _parse_fourcc
    )
    undistort = settings.flag(False, "Whether to remove lens distortion from images and camera.")
    device_timeout_s = settings.number(
        3.0, 0.1, 3600.0, "Seconds without a frame, after which a device is reopened."
    )
    frozen_after_s = settings.number(
        3.0, 0.0, 3600.0, "Seconds of one same picture, after which it is reopened; 0 for never."
    )
    wait_for_devices = settings.flag(
        False, "1 waits for a device that is absent at activation; 0 takes that for a mistake."
    )

    def open_sources(
        self, sources: Sequence[str], cameras: Sequence[str], *, continuous: bool = True
    ) -> CameraSet:
        options = SourceOptions(
            loop=self.loop,
            depth_scale=self.depth_scale,
            size=self.image_size,
            frame_rate=self.frame_rate,
            exposure_s=self.exposure_ms / 1000,
            usb_format=self.usb_format,
            timeout_s=self.device_timeout_s,
            frozen_after_s=self.frozen_after_s,
            wait_for_devices=self.wait_for_devices,
            undistort=self.undistort,
        )
        self._camera_set = CameraSet(sources, cameras, options, self.log)
        self.opened.callback(self._camera_set.close)
        self.trigger = Trigger(continuous=continuous, frame_rate=self.frame_rate)
        self._has_ended = False
        return self._camera_set

    def take_frame(self, *, with_faults: bool = False) -> tuple[Frame, Shot] | None:
        """The next frame and why it was taken, if one is due and has come.

        A device's fault is logged. `with_faults`, it is also a frame with an `error_code`.
        """
        self._camera_set.watch()
        if self._has_ended or not (shot := self.trigger.due(self._camera_set.prepare)):
            return None
        if (frame := self._camera_set.read()) is None:
            self._has_ended = True
            self.log.info("the recording has ended; deactivate and activate to play it again")
            return None
        return (frame, shot) if with_faults or not frame.error_code else None
