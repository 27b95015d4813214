"""Hirai and Masutani's point-cloud server: from a depth camera's frames to the field's cloud."""

from pointcloud_server.field_filter import FieldFilter
from pointcloud_server.stream import CloudStream

__all__ = ["CloudStream", "FieldFilter"]
