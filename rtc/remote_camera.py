"""Any camera component of the common interface, ours or another's, from an ordinary program.

with RemoteCamera("localhost/CameraCapture0.rtc") as camera:
    frame = camera.grab()
"""

from functools import cached_property
from typing import Any

from omniORB import CORBA

from camera_capture.faults import describe_error
from rtc.client import Receiver, component_fault, find_component, split_path
from rtc.idl import RTC, Img
from rtc.orb import LOOPBACK_ENDPOINT, from_nvlist, impatient, running_orb, start_orb
from rtc.wire import BgrImage, CameraImage, MultiCameraImage
from rtc.wire.dialects import find_dialect
from rtc.wire.images import image_types
from vision_core import Frame, InputError, MiddlewareError
from vision_core.errors import naming

BACKLOG, BUFFER_LENGTH = 64, 16  # frames that may wait here, and at the sender
_SERVICE = "CameraCaptureService"


class RemoteCamera:
    """`path` is an rtshell path. Without `:PORT`, the out port that carries most is taken.

    `dialect` is assumed where a message does not prove its own.
    """

    def __init__(
        self, path: str, *, dialect: str = "official", endpoint: str = LOOPBACK_ENDPOINT
    ) -> None:
        self.path, port_name = split_path(path)
        wire_types = (*image_types(find_dialect(dialect)), BgrImage())
        start_orb(endpoint)
        with naming(self.path):
            self._component = impatient(find_component(self.path))
            try:
                self._ports = self._component.get_component_profile().port_profiles
            except CORBA.SystemException:
                raise InputError("it is registered, but does not answer; start it again") from None
            port_name, place = self._image_port(port_name)
        self._receiver = Receiver(
            f"{self.path}:{port_name}",
            subscription="flush",
            backlog=BACKLOG,
            buffer_length=BUFFER_LENGTH,
            wire_type=wire_types[place],
        )

    def read(self, timeout_s: float = 5.0) -> Frame | None:
        """The next frame that it sends, which may be a fault; None if none comes in time."""
        frame: Frame | None = self._receiver.read(timeout_s)
        return frame

    def grab(self, timeout_s: float = 15.0) -> Frame:
        """Ask for one frame, and return it. Raises if there is a fault in its place."""
        if fault := self.fault():
            raise MiddlewareError(f"{self.path}: {fault}")
        self._receiver.clear()
        try:
            self._service.take_one_frame()  # the one trigger that every dialect has
        except CORBA.SystemException:
            raise MiddlewareError(f"{self.path}: it has stopped answering") from None
        if (frame := self.read(timeout_s)) is None:
            cause = self.fault() or f"no frame came in {timeout_s:g} s; see its log"
            raise MiddlewareError(f"{self.path}: {cause}")
        if not frame.images:
            code = describe_error(frame.error_code)
            raise MiddlewareError(f"{self.path}: it sent error {code} and no image; see its log")
        return frame

    def profile(self) -> dict[str, Any] | None:
        """What `getProfile` says; None in the dialects that lack it."""
        try:
            profile = self._service.getProfile()
        except CORBA.SystemException:
            return None
        properties = {each.name: each.value for each in profile.properties}
        return {**vars(profile), "intrinsic": vars(profile.intrinsic), "properties": properties}

    def fault(self, *, may_be_inactive: bool = False) -> str:
        """Why it is not running; "" if it is."""
        return component_fault(self._component, may_be_inactive=may_be_inactive)

    @property
    def skipped(self) -> int:
        """How many frames came while `read` was too far behind."""
        return self._receiver.skipped

    def close(self) -> None:
        self._receiver.close()

    def __enter__(self) -> "RemoteCamera":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _image_port(self, wanted: str) -> tuple[str, int]:
        """Its name, and its type's place among the three."""
        types = [kind().repository_id for kind in (MultiCameraImage, CameraImage, BgrImage)]
        found = {}
        for port in self._ports:
            properties = from_nvlist(port.properties)
            data_type = properties.get("dataport.data_type")
            if properties.get("port.port_type") == "DataOutPort" and data_type in types:
                found[port.name.rpartition(".")[2]] = types.index(data_type)
        if not found or (wanted and wanted not in found):
            known = f"; there are: {', '.join(found)}" if found else "; name a camera component"
            raise InputError(
                f"it has no out port for images{wanted and f' called {wanted}'}{known}"
            )
        name = wanted or min(found, key=found.__getitem__)
        return name, found[name]

    @cached_property
    def _service(self) -> Any:
        """A service port that is connected to nothing else still hands out its provider."""
        for port in self._ports:
            for each in port.interfaces:
                if each.polarity != RTC.PROVIDED or not each.type_name.endswith(_SERVICE):
                    continue
                asked = RTC.ConnectorProfile("rtvision", "", [port.port_ref], [])
                _, made = port.port_ref.connect(asked)
                port.port_ref.disconnect(made.connector_id)
                key = f"port.{each.type_name}.{each.instance_name}"
                if ior := from_nvlist(made.properties).get(key):
                    provider = running_orb().string_to_object(ior)
                    return impatient(provider._unchecked_narrow(Img.CameraCaptureService))
        raise InputError(f"{self.path}: it provides no {_SERVICE}; use `rtvision record`")
