"""What ObjectLocator, StereoMatcher and ModelMatcher have in common."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from typing import TypeVar

import numpy as np

from object_recognition.results import Result, to_rows
from rtc import settings
from rtc.component import Component
from rtc.data_folder import data_folder, parse_name
from rtc.ports import OutPort
from rtc.wire import BgrImage, PackedCloud
from rtc.wire.standard import Timed, TimedBoolean, TimedDoubleSeq, TimedPose3D, TimedString
from vision_core import Cloud, Frame, Image
from vision_core.arrays import Bytes, Floats
from vision_view.recognition import MODEL_COLORS, save_picture

T = TypeVar("T")

Publish = Callable[[], None]


class SlowWorker(Component):
    """A component whose step takes up to seconds. That runs on a thread of its own, one at a time
    and on the newest input, so that the component still answers meanwhile.
    """

    overlay = OutPort(BgrImage(), "The result as a picture, for the Viewer or any image viewer.")
    picture = settings.Setting(
        "", "If set, the newest overlay is kept as `NAME.png` in the data folder.", parse_name
    )

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._job: Future[Publish] | None = None
        self._thread = threading.Thread()

    def next_job(self) -> Callable[[], Publish] | None:
        """The work on the newest input, if any has come. It returns what writes the ports."""
        raise NotImplementedError

    def on_execute(self) -> None:
        if self._thread.is_alive():
            return
        if self._job is not None:
            job, self._job = self._job, None
            job.result()()
        if (work := self.next_job()) is not None:
            self._job = Future()
            # A daemon thread that is still inside OpenCV when Python ends aborts the process.
            self._thread = threading.Thread(
                target=_run, args=(work, self._job), name=self.name, daemon=False
            )
            self._thread.start()

    def on_deactivate(self) -> None:
        self._job = None

    def drawn(self, draw: Callable[[], Bytes], time_s: float) -> Publish:
        """Draws now if anyone will look, and returns what sends and saves the picture."""
        picture = draw() if self.picture or self.overlay.connected else None

        def publish() -> None:
            if picture is not None:
                if self.picture:
                    save_picture(
                        picture, data_folder() / f"{self.picture.removesuffix('.png')}.png"
                    )
                self.overlay.write(Frame((Image(picture, time_s),)))

        return publish


class Recognizer(SlowWorker):
    """Everything that it sends has the capture time of the input."""

    found = OutPort(TimedBoolean(), "For each input that was searched, whether a model is in it.")
    pose = OutPort(
        TimedPose3D(), "The pose of the best-seen model. Nothing is sent if it is absent."
    )
    results = OutPort(
        TimedDoubleSeq(),
        "23 numbers for each model found, best first: its number, the share seen, the residual, "
        "the pose's first three rows, and a picture's four corners. NaN stands for unknown.",
    )
    model_names = OutPort(TimedString(), "The models' names in their order, one on a line.")
    model_pc = OutPort(PackedCloud(), "The models' points or edges, where they were found.")

    def report(
        self,
        names: Sequence[str],
        results: Sequence[Result],
        placed: Sequence[Floats],
        overlay: Publish,
        time_s: float,
    ) -> Publish:
        """What writes all the ports. `placed` has (n, 3) points for each model with a pose."""
        palette = np.array(MODEL_COLORS, np.uint8)
        which = np.arange(len(placed)).repeat([len(points) for points in placed])
        points = np.concatenate([np.empty((0, 3)), *placed])

        def publish() -> None:
            overlay()
            self.model_names.write(Timed("\n".join(names), time_s))
            self.model_pc.write(Cloud(points, palette[which % len(palette)], time_s))
            self.results.write(Timed(to_rows(results), time_s))
            if results and results[0].pose is not None:
                self.pose.write(Timed(results[0].pose, time_s))
            self.found.write(Timed(bool(results), time_s))

        return publish


def _run(work: Callable[[], T], job: "Future[T]") -> None:
    try:
        job.set_result(work())
    except Exception as error:  # `result` raises it again, in the component's own thread
        job.set_exception(error)
