"""What the components that receive images have in common."""

from rtc.component import Component
from rtc.ports import InPort
from rtc.wire import MultiCameraImage
from vision_core import Frame


class ImageConsumer(Component):
    """A component that takes frames. A subclass may declare `images` again, with its own text."""

    images = InPort(MultiCameraImage(), "The frames.")

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._error_code = 0

    def read_frame(self) -> Frame | None:
        """The next good frame, if one has come."""
        frame = self.images.read()
        return frame if frame is not None and self._is_good(frame) else None

    def read_frames(self) -> list[Frame]:
        """Every good frame that is waiting, oldest first."""
        return list(filter(self._is_good, self.images.read_all()))

    def _is_good(self, frame: Frame) -> bool:
        if frame.error_code not in (0, self._error_code):
            self.log.warning("the camera reports error %d; skipping its frames", frame.error_code)
        self._error_code = frame.error_code
        return not frame.error_code
