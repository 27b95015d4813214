"""What the components that read a source have in common."""

from collections.abc import Sequence

from camera_capture import CameraSet, SourceOptions, Trigger
from camera_capture.trigger import Shot
from rtc import settings
from rtc.component import Component
from vision_core import Frame


class SourceReader(Component):
    """A component that can open sources and take paced frames from them."""

    frame_rate = settings.number(
        30.0, 0.0, 1000.0, "The most frames a second to take from a source; 0 for one each cycle."
    )
    loop = settings.flag(True, "Whether a recording starts again at its end.")
    depth_scale = settings.number(
        1000.0, 0.001, 1e6, "Units per metre in depth files; 5000 for TUM's.", widget="text"
    )

    def open_sources(
        self, sources: Sequence[str], cameras: Sequence[str], *, continuous: bool = True
    ) -> CameraSet:
        options = SourceOptions(loop=self.loop, depth_scale=self.depth_scale)
        self._camera_set = CameraSet(sources, cameras, options)
        self.opened.callback(self._camera_set.close)
        self.trigger = Trigger(continuous=continuous, frame_rate=self.frame_rate)
        self._has_ended = False
        return self._camera_set

    def take_frame(self) -> tuple[Frame, Shot] | None:
        """The next frame and why it was taken, if one is due."""
        if self._has_ended or not (shot := self.trigger.due()):
            return None
        if (frame := self._camera_set.read()) is None:
            self._has_ended = True
            self.log.info("the recording has ended; deactivate and activate to play it again")
            return None
        return frame, shot
