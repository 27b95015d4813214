"""Img::CameraCaptureService, in front of a trigger and a camera set."""

import string
from collections.abc import Iterable
from typing import Any
from urllib.parse import quote

from camera_capture import CameraSet, Trigger
from camera_capture.camera_set import CameraState
from rtc.idl import Img, Img__POA
from rtc.wire.dialects import OFFICIAL, Dialect
from rtc.wire.images import intrinsics


class CaptureService(Img__POA.CameraCaptureService):
    """CORBA's threads call this. While no camera is open, requests are dropped, not saved up."""

    def __init__(self) -> None:
        self.detach()

    def attach(
        self, trigger: Trigger, cameras: CameraSet, unit: int = 0, dialect: Dialect = OFFICIAL
    ) -> None:
        """The profile is that of the source number `unit`."""
        self._trigger = trigger
        self._described: tuple[CameraSet, int, Dialect] | None = cameras, unit, dialect

    def detach(self) -> None:
        self._trigger = Trigger(continuous=False, frame_rate=0)  # which nobody polls
        self._described = None

    def take_one_frame(self) -> None:
        self._trigger.request(1)

    def take_multi_frames(self, num: int) -> None:
        self._trigger.request(num)

    def start_continuous(self) -> None:
        self._trigger.continuous = True

    def stop_continuous(self) -> None:
        self._trigger.continuous = False

    def getProfile(self) -> Any:
        if described := self._described:
            return _profile(*described)
        unknown = Img.CameraIntrinsicParameter(*intrinsics(None))
        return Img.CameraDeviceProfile("", "", 0, "", "", unknown, [])


def _profile(cameras: CameraSet, unit: int, dialect: Dialect) -> Any:
    states = cameras.states()
    properties: dict[str, object] = {
        "sources": len(states),
        "images": sum(len(state.images) for state in states),
        "skew_ms": f"{1000 * cameras.skew_s:.3f}",
        "dialect": dialect.name,
        **_facts(states[unit]),
    }
    first_image = 0
    for number, state in enumerate(states):
        matrix, distortion = intrinsics(state.camera, dialect)
        own = {
            "devtypeid": state.device.kind,
            "guid": state.device.guid,
            "vendor_name": state.device.vendor,
            "model_name": state.device.model,
            "images": _listed(range(first_image, first_image + len(state.images))),
            "matrix_element": _listed(matrix),
            "distortion_coefficient": _listed(distortion),
            **_facts(state),
        }
        properties |= {f"camera{number}.{name}": value for name, value in own.items()}
        first_image += len(state.images)
    device = states[unit].device
    return Img.CameraDeviceProfile(
        devtypeid=device.kind,
        guid=_ascii(device.guid),
        unit=unit,
        vendor_name=_ascii(device.vendor),
        model_name=_ascii(device.model),
        intrinsic=Img.CameraIntrinsicParameter(*intrinsics(states[unit].camera, dialect)),
        properties=[Img.NamedValue(name, _ascii(value)) for name, value in properties.items()],
    )


def _facts(state: CameraState) -> dict[str, object]:
    width, height = state.images[0].size if state.images else (0, 0)
    return {
        "width": width,
        "height": height,
        "error_code": int(state.error_code),
        **state.device.properties,
    }


def _ascii(value: object) -> str:
    """Other letters as in a URL. A stock omniORB client takes Latin-1, and raises for the rest."""
    return quote(str(value), safe=f"{string.punctuation} ", errors="surrogateescape")


def _listed(numbers: Iterable[float]) -> str:
    return ",".join(map(str, numbers))
