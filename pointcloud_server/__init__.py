"""Hirai and Masutani's system: from depth cameras' frames, over UDP, to one cloud of the field."""

from pointcloud_server.client import CloudClient
from pointcloud_server.field_filter import FieldFilter
from pointcloud_server.merger import Merger
from pointcloud_server.packing import pack, unpack
from pointcloud_server.reception import ServerStatus
from pointcloud_server.sender import CloudSender
from pointcloud_server.stream import CloudStream

__all__ = [
    "CloudClient",
    "CloudSender",
    "CloudStream",
    "FieldFilter",
    "Merger",
    "ServerStatus",
    "pack",
    "unpack",
]
