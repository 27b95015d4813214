"""Datagrams and clouds with known contents."""

import numpy as np

from pointcloud_server import pack
from pointcloud_server.datagrams import Header, split
from vision_core import Cloud

EPOCH = 1_800_000_000.0


def numbered_cloud(count: int, tag: int = 0) -> Cloud:
    """Point n is at x = n mm, and all are at y = `tag` mm."""
    points = np.column_stack([np.arange(count), np.full(count, tag), np.zeros(count)]) / 1000
    return Cloud(points, np.full((count, 3), (255, 0, 132), np.uint8))


def datagrams_of(frame: int, count: int = 500, *, server=1, session=7, sent=None) -> list[bytes]:
    """Its points are tagged with the frame's number. It was captured 4 ms before it was sent."""
    sent = EPOCH + frame / 30 if sent is None else sent
    header = Header(
        server, 0, 0, session, frame % 2**32, 0, 0, 0, round((sent - 0.004) * 1e9), 4000, 0
    )
    return split(pack(numbered_cloud(count, frame % 1000)), header)


def tags(cloud: Cloud) -> set[int]:
    return set(np.rint(cloud.points[:, 1] * 1000).astype(int).tolist())
