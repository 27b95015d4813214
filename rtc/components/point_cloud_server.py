from pointcloud_server.floor_watch import DEFAULT_TOLERANCE_MM
from pointcloud_server.sender import DEFAULT_ADDRESSES, CloudSender
from pointcloud_server.stream import CloudStream, parse_crop
from rtc import settings
from rtc.components import udp
from rtc.components.image_consumer import ImageConsumer
from rtc.components.source_reader import SourceReader
from rtc.data_folder import is_in_data_folder
from rtc.ports import InPort, OutPort
from rtc.wire import MultiCameraImage, PackedCloud, RtcCloud
from vision_core import FIELD_BOUNDS


class PointCloudServer(SourceReader, ImageConsumer):
    """Turns a depth camera's frames into a cropped point cloud in the field frame.

    It undistorts, moves the points to the field frame, crops them and cuts the floor. The cloud
    goes out as UDP datagrams, and on each port that has a connection.
    """

    images = InPort(MultiCameraImage(), "Depth as Y16, then the colour registered to it, if any.")
    pc = OutPort(PackedCloud(), "The cloud, 16 bytes a point.")
    cloud = OutPort(RtcCloud(), "The same cloud as the standard type, 48 bytes a point.")

    source = settings.text("", "A source to read in place of the `images` port.")
    camera = settings.text(
        "",
        "A camera file. It overrides the calibration that frames carry, and is read again when it "
        "changes. One in the data folder need not be there yet.",
    )
    bounds = settings.Setting(
        "auto",
        "The crop `x0,x1,y0,y1,z0,z1` in metres, where z0 cuts the floor. `none` filters "
        "nothing. `auto` is "
        f"`{FIELD_BOUNDS}` if the camera has a pose, else `none`.",
        parse_crop,
    )
    depth_index = settings.number(0, 0, 255, "Which depth image to use, if a frame has several.")
    remove_flying = settings.flag(False, "Whether to drop the stray points behind outlines.")
    voxel_mm = settings.number(
        0,
        0,
        255,
        "Serve occupied voxels of this size, such as 10, with their mean colour. 0 serves points.",
    )
    floor_tolerance_mm = settings.number(
        DEFAULT_TOLERANCE_MM,
        0.0,
        255.0,
        "A floor that is further from z = 0 means a knocked camera. 0 does not watch.",
    )
    address = udp.address(DEFAULT_ADDRESSES[0], "Where the datagrams go, unicast or multicast.")
    interface, ttl = udp.INTERFACE, udp.TTL
    server_id = settings.number(
        0, 0, 255, "Its id in the datagrams. 0 takes the port's last two digits."
    )

    def on_activate(self) -> None:
        self._stream = CloudStream(
            self.camera,
            self.bounds,
            self.depth_index,
            remove_flying=self.remove_flying,
            voxel_mm=self.voxel_mm,
            floor_tolerance_mm=self.floor_tolerance_mm,
            awaits_file=is_in_data_folder(self.camera),
            log=self.log,
        )
        self._sender, self._failures = None, udp.SendFailures(self.log)
        if self.address:
            sender = CloudSender(
                self.address,
                server=self.server_id,
                interface=self.interface,
                ttl=self.ttl,
                voxel_mm=self.voxel_mm,
            )
            self._sender = self.opened.enter_context(sender)
        if self.source and (sample := self.open_sources([self.source], []).sample):
            self._stream.check(sample)

    def on_execute(self) -> None:
        is_wanted = self._sender is not None or self.pc.connected or self.cloud.connected
        if not self.source:
            frame = self.read_frame()
        else:
            frame = taken[0] if is_wanted and (taken := self.take_frame()) else None
        if frame is None:
            return
        if not is_wanted:
            self._stream.check(frame)  # a wrong camera file shows before anyone connects
            return
        cloud = self._stream.convert(frame)
        if self._sender is not None:
            with self._failures:
                self._sender.send(cloud, self._stream.floor_error_mm)
        self.pc.write(cloud)
        self.cloud.write(cloud)
