from camera_capture.pixel_formats import ColorFormat
from camera_capture.trigger import Shot
from rtc import settings
from rtc.components.source_reader import SourceReader
from rtc.idl import Img
from rtc.ports import OutPort, ProvidedPort
from rtc.wire import BgrImage, CameraImage, MultiCameraImage
from rtc.wire.capture_service import CaptureService

_COLOR_FORMATS = {name: ColorFormat[f"CF_{name}"] for name in ("RGB", "GRAY", "JPEG", "PNG")}


class CameraCapture(SourceReader):
    """Publishes images through the common camera interface.

    It sends frames continuously, or exactly as many as its service is asked for.
    """

    images = OutPort(MultiCameraImage(), "Every image of the frame. RGB-D is depth, then colour.")
    camera_image = OutPort(CameraImage(), "The first image that is not depth, if there is one.")
    bgr_image = OutPort(BgrImage(), "The same image as BGR, for OpenRTM's OpenCV components.")
    control = ProvidedPort(
        Img.CameraCaptureService, "Triggers, and the device profile.", name="CameraCaptureService"
    )

    sources = settings.text_list("sim:field", "Where the images come from, comma-separated.")
    cameras = settings.text_list(
        "", "A camera file for each source, comma-separated. Empty keeps the source's calibration."
    )
    continuous = settings.flag(True, "1 sends frames from activation on; 0 waits for the service.")
    color_format = settings.choice(
        "RGB", _COLOR_FORMATS, "How colour travels on `images` and `camera_image`. Depth is Y16."
    )

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.control.servant = self._service = CaptureService()

    def on_activate(self) -> None:
        camera_set = self.open_sources(self.sources, self.cameras, continuous=self.continuous)
        self.images.wire_type = MultiCameraImage(self.color_format)
        self.camera_image.wire_type = CameraImage(self.color_format)
        self._service.attach(self.trigger, camera_set)
        self.opened.callback(self._service.detach)

    def on_execute(self) -> None:
        if taken := self.take_frame():
            frame, shot = taken
            for port in (self.images, self.camera_image, self.bgr_image):
                port.write(frame, counted=shot is Shot.REQUESTED)
