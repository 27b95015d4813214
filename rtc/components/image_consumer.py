"""What the components that receive images have in common."""

from collections.abc import Mapping

from camera_capture.faults import describe_error
from rtc import settings
from rtc.component import Component
from rtc.ports import InPort
from rtc.wire import BgrImage, CameraImage, MultiCameraImage
from rtc.wire.dialects import DIALECTS
from rtc.wire.images import image_types
from vision_core import Frame


class ImageConsumer(Component):
    """A component that takes frames. A subclass may declare `images` again, with its own text."""

    images = InPort(MultiCameraImage(), "The frames.")
    camera_image = InPort(CameraImage(), "In place of `images`, from a single camera.")
    bgr_image = InPort(BgrImage(), "In place of `images`, with no calibration.")

    dialect = settings.choice(
        "official", DIALECTS, "The sender's Img.idl, for messages that do not prove their own."
    )

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._image_ports = self.images, self.camera_image, self.bgr_image
        self._error_code = 0

    def configure(self, values: Mapping[str, str]) -> None:
        super().configure(values)
        self.images.wire_type, self.camera_image.wire_type = image_types(self.dialect)

    def read_frame(self) -> Frame | None:
        """The next good frame, if one has come."""
        for port in self._image_ports:
            if (frame := port.read()) is not None and self._is_good(frame):
                return frame
        return None

    def read_frames(self) -> list[Frame]:
        """Every good frame that is waiting, each port's oldest first."""
        waiting = (frame for port in self._image_ports for frame in port.read_all())
        return list(filter(self._is_good, waiting))

    def _is_good(self, frame: Frame) -> bool:
        if frame.error_code not in (0, self._error_code):
            self.log.warning(
                "the camera reports error %s; skipping its frames", describe_error(frame.error_code)
            )
        self._error_code = frame.error_code
        return bool(frame.images)
