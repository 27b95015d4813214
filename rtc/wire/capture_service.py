"""Img::CameraCaptureService, in front of a trigger and a camera set."""

from typing import Any

from camera_capture import CameraSet, Trigger
from rtc.idl import Img, Img__POA
from rtc.wire.images import intrinsics


class CaptureService(Img__POA.CameraCaptureService):
    """CORBA's threads call this. While no camera is open, requests are dropped, not saved up."""

    def __init__(self) -> None:
        self.detach()

    def attach(self, trigger: Trigger, cameras: CameraSet) -> None:
        self._trigger = trigger
        device, image = cameras.sources[0].device, cameras.sample.images[0]
        properties = {
            "sources": len(cameras.sources),
            "images": len(cameras.sample.images),
            "width": image.size[0],
            "height": image.size[1],
        }
        self._profile = Img.CameraDeviceProfile(
            devtypeid=device.kind,
            guid=device.guid,
            unit=0,
            vendor_name=device.vendor,
            model_name=device.model,
            intrinsic=Img.CameraIntrinsicParameter(*intrinsics(image.camera)),
            properties=[Img.NamedValue(name, str(value)) for name, value in properties.items()],
        )

    def detach(self) -> None:
        self._trigger = Trigger(continuous=False, frame_rate=0)  # which nobody polls
        unknown = Img.CameraIntrinsicParameter(*intrinsics(None))
        self._profile = Img.CameraDeviceProfile("", "", 0, "", "", unknown, [])

    def take_one_frame(self) -> None:
        self._trigger.request(1)

    def take_multi_frames(self, num: int) -> None:
        self._trigger.request(num)

    def start_continuous(self) -> None:
        self._trigger.continuous = True

    def stop_continuous(self) -> None:
        self._trigger.continuous = False

    def getProfile(self) -> Any:
        return self._profile
