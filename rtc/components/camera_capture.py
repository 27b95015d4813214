from collections.abc import Mapping
from dataclasses import replace

from camera_capture.pixel_formats import JPEG_QUALITY, ColorFormat
from camera_capture.sources import quote_paths
from camera_capture.trigger import Shot
from rtc import settings
from rtc.components.source_reader import SourceReader
from rtc.idl import Img
from rtc.ports import OutPort, ProvidedPort
from rtc.wire import BgrImage, CameraImage, MultiCameraImage
from rtc.wire.capture_service import CaptureService
from rtc.wire.dialects import DIALECTS
from rtc.wire.images import image_types
from vision_core import Frame, InputError

_COLOR_FORMATS = {name: ColorFormat[f"CF_{name}"] for name in ("RGB", "GRAY", "JPEG", "PNG")}


def _path_list(default: str, doc: str) -> settings.Setting[list[str]]:
    plain = settings.text_list(default, doc)
    return replace(plain, parse=lambda text: plain.parse(quote_paths(text)))


class CameraCapture(SourceReader):
    """Publishes images through the common camera interface.

    It sends frames continuously, or exactly as many as its service is asked for. With a `dialect`,
    it also has that project's names for its ports and its service.
    """

    images = OutPort(MultiCameraImage(), "Every image of the frame. RGB-D is depth, then colour.")
    camera_image = OutPort(CameraImage(), "The first image that is not depth, if there is one.")
    bgr_image = OutPort(BgrImage(), "The same image as BGR, for OpenRTM's OpenCV components.")
    control = ProvidedPort(
        Img.CameraCaptureService,
        "Triggers, and the device profile.",
        name="CameraCaptureService",
        aliases=[dialect.service for dialect in DIALECTS.values()],
    )

    sources = _path_list("sim:field", "Where the images come from, comma-separated.")
    cameras = _path_list(
        "", "A camera file for each source, comma-separated. Empty keeps the source's calibration."
    )
    continuous = settings.flag(True, "1 sends frames from activation on; 0 waits for the service.")
    color_format = settings.choice(
        "RGB", _COLOR_FORMATS, "How colour travels on `images` and `camera_image`. Depth is Y16."
    )
    jpeg_quality = settings.number(JPEG_QUALITY, 1, 100, "For the format JPEG.", widget="slider.1")
    dialect = settings.choice("official", DIALECTS, "The Img.idl that the receivers were built on.")
    camera_index = settings.number(
        0, 0, 255, "Which source `getProfile` describes, and the single-image ports start from."
    )
    camera_set_id = settings.number(0, 0, 2**31 - 1, "Sent with each frame, to tell sets apart.")

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.control.servant = self._service = CaptureService()

    def configure(self, values: Mapping[str, str]) -> None:
        super().configure(values)
        self.control.instance_name, self.control.type_name = self.dialect.service
        ports = {port.name: port for port in self.ports}
        for ours, theirs in self.dialect.port_names:
            if theirs not in ports:
                self.ports.append(ports[ours].twin(theirs))

    def on_activate(self) -> None:
        types = image_types(self.dialect, self.color_format, self.jpeg_quality)
        self.images.wire_type, self.camera_image.wire_type = types
        self._cameras = self.open_sources(self.sources, self.cameras, continuous=self.continuous)
        if self.camera_index >= len(self.sources):
            raise InputError(
                f"camera_index is {self.camera_index}, but the sources are 0 to "
                f"{len(self.sources) - 1}"
            )
        self._has_left_out_depth = False
        self._service.attach(self.trigger, self._cameras, self.camera_index, self.dialect)
        self.opened.callback(self._service.detach)

    def on_execute(self) -> None:
        if not (taken := self.take_frame(with_faults=True)):
            return
        frame, counted = taken[0], taken[1] is Shot.REQUESTED
        frame = replace(frame, camera_set_id=self.camera_set_id)
        single = replace(frame, images=frame.images[self._cameras.first_image(self.camera_index) :])
        if self.images.connected:
            self.images.write(self._sendable(frame), counted=counted)
        if self.camera_image.connected:
            self.camera_image.write(self._sendable(single), counted=counted)
        if not frame.error_code:  # which this type has no way to tell
            self.bgr_image.write(single, counted=counted)

    def _sendable(self, frame: Frame) -> Frame:
        """Without its depth, if the dialect has no format for that and something else is left."""
        pictures = frame.pictures
        if self.dialect.has(ColorFormat.Y16) or len(pictures) in (0, len(frame.images)):
            return frame
        if not self._has_left_out_depth:
            self._has_left_out_depth = True
            self.log.warning("the %s dialect cannot carry depth; leaving it out", self.dialect.name)
        return replace(frame, images=pictures)
