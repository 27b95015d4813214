"""Robots and the ball in the field's cloud.

objects = find_objects(cloud)      # one cloud
objects = tracker.update(cloud)    # a stream, with identities that last
"""

from pointcloud_server.objects.colors import parse_team_colors
from pointcloud_server.objects.field_object import FieldObject
from pointcloud_server.objects.settings import ObjectSettings
from pointcloud_server.objects.tracker import Tracker, find_objects

__all__ = [
    "FieldObject",
    "ObjectSettings",
    "Tracker",
    "find_objects",
    "parse_team_colors",
]
