"""A server's UDP output."""

import math
import secrets
import time

from pointcloud_server.datagrams import Header, split
from pointcloud_server.packing import POINT_BYTES, pack
from pointcloud_server.udp import Endpoint, Transmitter
from vision_core import Cloud, InputError

DEFAULT_ADDRESSES = tuple(f"127.0.0.1:{port}" for port in range(11001, 11005))


class CloudSender:
    """Sends clouds to `address`, unicast or multicast. Raises NetworkError with the true cause.

    `server` is its id, from 1 to 255; 0 takes the last two digits of the port.
    `out_of_range` counts the points so far that were too far away to be packed.
    """

    def __init__(
        self,
        address: str = DEFAULT_ADDRESSES[0],
        *,
        server: int = 0,
        interface: str = "",
        ttl: int = 1,
        voxel_mm: int = 0,
    ) -> None:
        if not all(0 <= number < 256 for number in (server, ttl, voxel_mm)):
            raise InputError("the server's id, the TTL and the voxel size run from 0 to 255")
        endpoint = Endpoint.parse(address)
        self.server = server or endpoint.port % 100
        self.out_of_range = 0
        self._voxel_mm = voxel_mm
        self._session, self._frame = secrets.randbits(32), 0
        self._transmitter = Transmitter(endpoint, interface, ttl)

    def send(self, cloud: Cloud, floor_error_mm: float = 0.0) -> None:
        """`floor_error_mm`, if not 0, tells the clients that the camera has been knocked."""
        payload = pack(cloud)
        left_out = len(cloud) - len(payload) // POINT_BYTES
        self.out_of_range += left_out
        self._frame = (self._frame + 1) % 2**32
        now = time.time()
        captured = cloud.captured_time or now
        header = Header(
            server=self.server,
            voxel_mm=self._voxel_mm,
            floor_error_mm=min(math.ceil(floor_error_mm), 255),
            session=self._session,
            frame=self._frame,
            part=0,
            parts=0,
            frame_points=0,
            captured_ns=round(captured * 1e9),
            delay_us=max(-(2**31), min(round((now - captured) * 1e6), 2**31 - 1)),
            out_of_range=left_out,
        )
        for datagram in split(payload, header):
            self._transmitter.send(datagram)

    def close(self) -> None:
        self._transmitter.close()

    def __enter__(self) -> "CloudSender":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
