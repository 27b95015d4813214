"""A video file, played as a camera."""

import time
from pathlib import Path

import cv2

from camera_capture.devices.opencv import prepare_opencv
from camera_capture.source import Device, Source, SourceOptions
from vision_core import Image, InputError
from vision_core.errors import naming
from vision_core.limits import check_image_size

VIDEO_SUFFIXES = (  # noqa: SIM905
    ".3gp .avi .flv .gif .h264 .m2ts .m4v .mjpeg .mjpg .mkv .mov .mp4 .mpeg .mpg .mts .ogv .ts "
    ".webm .wmv .y4m"
).split()


class VideoFile(Source):
    """It ends where its frames do, whatever its header says."""

    def __init__(self, path: Path, options: SourceOptions) -> None:
        self._path, self._loop = path, options.loop
        prepare_opencv()
        self._video = cv2.VideoCapture()
        self.rewind()
        rate = f"{self._video.get(cv2.CAP_PROP_FPS):g}"
        self.device = Device("video", str(path), model="video file", properties={"rate": rate})

    def read(self) -> tuple[Image, ...] | None:
        now = time.time()
        has_frame, bgr = self._video.read()
        if not has_frame and self._loop:
            self.rewind()
            has_frame, bgr = self._video.read()
        return (Image(cv2.cvtColor(bgr, cv2.COLOR_BGR2RGB), now),) if has_frame else None

    def rewind(self) -> None:
        """It is opened again, since seeking relies on the header and the index."""
        # FFmpeg would take the start of a relative name such as `12:30.avi` for a protocol.
        with naming(self._path):
            if not self._video.open(str(self._path.absolute()), cv2.CAP_FFMPEG):
                raise InputError("this is no video that OpenCV reads; copy or convert it again")
            sides = cv2.CAP_PROP_FRAME_WIDTH, cv2.CAP_PROP_FRAME_HEIGHT
            check_image_size(*(int(self._video.get(side)) for side in sides))

    def close(self) -> None:
        self._video.release()
