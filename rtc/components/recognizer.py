"""What ObjectLocator and ModelMatcher have in common."""

from collections.abc import Sequence

import numpy as np

from object_recognition.results import Result, to_rows
from rtc.components.slow_worker import Publish, SlowWorker
from rtc.ports import OutPort
from rtc.wire import PackedCloud
from rtc.wire.standard import Timed, TimedBoolean, TimedDoubleSeq, TimedPose3D, TimedString
from vision_core import Cloud
from vision_core.arrays import Floats
from vision_view.annotations import MODEL_COLORS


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
