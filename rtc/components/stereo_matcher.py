from collections.abc import Callable
from functools import partial

import numpy as np

from object_recognition.stereo import NoMatchError, StereoRig
from rtc import settings
from rtc.components.image_consumer import ImageConsumer
from rtc.components.slow_worker import Publish, SlowWorker
from rtc.ports import InPort, OutPort
from rtc.wire import CameraImage, MultiCameraImage, PackedCloud
from vision_core import Cloud, Frame, Image, InputError
from vision_view.recognition import draw_disparity

SUBPIXELS = 16


class StereoMatcher(SlowWorker, ImageConsumer):
    """Turns the frames of two calibrated cameras into disparity and a coloured cloud.

    It rectifies from the calibration that each frame carries, and finds the range of disparities
    by itself. While the two pictures have nothing in common, as in the dark, the cloud is empty.
    """

    images = InPort(MultiCameraImage(), "Two or more images with their intrinsics and extrinsics.")
    pc = OutPort(PackedCloud(), "The cloud, in the cameras' world frame.")
    disparity = OutPort(
        CameraImage(),
        "Y16 in sixteenths of a pixel, 0 for none, with the rectified left camera. "
        "Depth is its focal length times the baseline over the disparity.",
    )

    left = settings.number(0, 0, 255, "Which image of the frame is the left one.")
    right = settings.number(1, 0, 255, "Which is the right one.")
    fill = settings.flag(True, "Whether to answer where only the left camera sees.")

    def on_activate(self) -> None:
        self._rig: StereoRig | None = None
        self._is_blind = False

    def next_job(self) -> Callable[[], Publish] | None:
        if not (frames := self.read_frames()):
            return None
        images = frames[-1].images
        if max(self.left, self.right) >= len(images):
            raise InputError(
                f"the frame has images 0 to {len(images) - 1}, and the pair is set to {self.left} "
                f"and {self.right}; give CameraCapture two sources, and connect `images`"
            )
        return partial(self._measure, images[self.left], images[self.right])

    def _measure(self, left: Image, right: Image) -> Publish:
        self._rig, time_s = StereoRig.of(left, right, self._rig), left.captured_time
        try:
            depth = self._rig.measure(left, right, fill=self.fill)
        except NoMatchError as error:
            if not self._is_blind:
                self.log.warning("%s", error)
            self._is_blind = True
            return partial(self.pc.write, Cloud(np.empty((0, 3), np.float32), None, time_s))
        self._is_blind = False
        fixed = np.rint(np.nan_to_num(depth.parallax_px) * SUBPIXELS).astype(np.uint16)
        overlay = self.drawn(partial(draw_disparity, depth.left.pixels, depth.parallax_px), time_s)

        def publish() -> None:
            overlay()
            self.disparity.write(Frame((Image(fixed, time_s, depth.left.camera),)))
            self.pc.write(depth.cloud)

        return publish
