from concurrent.futures import Future, ThreadPoolExecutor

from calibration.planes import METHODS, Placement, PlaneCalibration, calibrate_images, parse_offset
from calibration.planes.placement import MAX_THICKNESS_M
from calibration.planes.stacking import MAX_FRAMES
from rtc import settings
from rtc.components.image_consumer import ImageConsumer
from rtc.data_folder import data_folder, parse_name
from rtc.ports import InPort, OutPort
from rtc.wire import MultiCameraImage
from rtc.wire.standard import Timed, TimedBoolean, TimedPose3D, TimedString
from vision_core import Camera, Image, InputError, load_camera, save_camera


class PlaneCalibrator(ImageConsumer):
    """Finds a depth camera's pose from the floor and two boards, and writes its camera file.

    It gathers frames when it is activated, and again on each request. A view that it cannot use
    puts it in its error state, and leaves the old file as it was.
    """

    images = InPort(MultiCameraImage(), "Depth as Y16.")
    request = InPort(TimedBoolean(), "True calibrates again.")
    pose = OutPort(TimedPose3D(), "`world_from_camera`, once for each calibration.")
    status = OutPort(TimedString(), "`gathering`, then `done:` or `refused:` and the report.")

    camera = settings.text("", "A camera file with the intrinsics. Empty takes the frames' own.")
    output = settings.Setting(
        "camera",
        "It writes NAME.yaml and NAME.planes.png in the data folder. Empty writes nothing.",
        lambda given: parse_name(given.removesuffix(".yaml")),
    )
    quadrant = settings.number(1, 1, 4, "Where the camera stands: 1 is +x +y, 2 is -x +y.")
    offset_m = settings.Setting("0,0", "Where the corner is on the field: `x,y`.", parse_offset)
    thickness_m = settings.number(
        0.0, 0.0, MAX_THICKNESS_M, "Of boards that stand centred on their lines.", widget="text"
    )
    corner = settings.number(0, 0, 99, "Which of the corners in the report; 0 takes the nearest.")
    method = settings.word("joint", METHODS, "`hirai` is the paper's.")
    frames = settings.number(10, 1, MAX_FRAMES, "How many frames to combine against noise.")
    depth_index = settings.number(0, 0, 255, "Which depth image to use, if a frame has several.")
    automatic = settings.flag(True, "1 calibrates on activation; 0 waits for a request.")

    def on_activate(self) -> None:
        self._intrinsics = load_camera(self.camera) if self.camera else None
        self._worker = self.opened.enter_context(ThreadPoolExecutor(1))
        self._job: Future[tuple[Camera, PlaneCalibration]] | None = None
        self._gathered: list[Image] | None = None
        if self.automatic:
            self._begin()

    def on_execute(self) -> None:
        frame = self.read_frame()
        try:
            if self._job is not None:
                if self._job.done():
                    job, self._job = self._job, None
                    self._publish(*job.result())
            elif any(request.data for request in self.request.read_all()):
                self._begin()
            elif frame is not None and self._gathered is not None:
                self._gathered.append(frame.rgbd(self.depth_index)[0])
                if len(self._gathered) == self.frames:
                    self._job = self._worker.submit(self._calibrate, self._gathered)
                    self._gathered = None
        except InputError as error:
            self.status.write(Timed(f"refused: {error}"), counted=True)
            raise

    def _begin(self) -> None:
        self._gathered = []
        self.status.write(Timed("gathering"), counted=True)

    def _calibrate(self, depths: list[Image]) -> tuple[Camera, PlaneCalibration]:
        placement = Placement(self.quadrant, self.offset_m, self.thickness_m)
        camera, result = calibrate_images(
            depths, self._intrinsics, placement, method=self.method, corner=self.corner or None
        )
        if self.output:
            from vision_view.corner_plot import plot_corner

            plot_corner(result, data_folder() / f"{self.output}.planes.png")
        return camera, result

    def _publish(self, camera: Camera, result: PlaneCalibration) -> None:
        if self.output:
            save_camera(camera, file := data_folder() / f"{self.output}.yaml")
            self.log.info("wrote %s", file)
        lines = [result.summary(), *(f"corner {n}: {c}" for n, c in enumerate(result.corners, 1))]
        self.log.info("%s", "\n".join(lines))
        for warning in result.warnings:
            self.log.warning("%s", warning)
        self.pose.write(Timed(camera.pose), counted=True)
        self.status.write(Timed("\n".join(["done:", *lines, *result.warnings])), counted=True)
