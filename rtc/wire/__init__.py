"""The port types, packed from numpy straight to CDR with no IDL object in between."""

from rtc.wire.cdr import WireType
from rtc.wire.clouds import PackedCloud, RtcCloud
from rtc.wire.field import FieldObjects, ServerStatuses, Sighting
from rtc.wire.images import BgrImage, CameraImage, MultiCameraImage

__all__ = [
    "BgrImage",
    "CameraImage",
    "FieldObjects",
    "MultiCameraImage",
    "PackedCloud",
    "RtcCloud",
    "ServerStatuses",
    "Sighting",
    "WireType",
]
