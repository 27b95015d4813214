import numpy as np

from rtc import settings
from rtc.components.image_consumer import ImageConsumer
from rtc.ports import InPort, OutPort
from rtc.wire import MultiCameraImage
from rtc.wire.standard import Timed, TimedDoubleSeq, TimedString
from vision_core.colors import parse_color
from visual_servo.tracking import FeatureSet


class FeatureTracker(ImageConsumer):
    """Follows coloured markers, or picked patches, in every image of a frame."""

    images = InPort(MultiCameraImage(), "The frames. Only the newest is used.", backlog=1)
    pick = InPort(
        TimedDoubleSeq(),
        "Patches to follow from now on, laid out like `features`. Empty returns to the colours.",
    )
    features = OutPort(
        TimedDoubleSeq(),
        "For each marker, x and y in each image: xl, yl, xr, yr. NaN where it is lost. "
        "`tm` is the capture time.",
    )
    trouble = OutPort(TimedString(), "What is lost and why, with each frame; empty if nothing is.")

    colors = settings.Setting(
        "red",
        "Each marker's colour, comma-separated: a name, or `RRGGBB`.",
        lambda text: [parse_color(entry) for entry in text.split(",")],
    )
    patches = settings.number_list(
        "", "In place of colours: where the patches are in the first frame."
    )
    patch_size_px = settings.number(31, 11, 201, "The side of a patch.")

    def on_activate(self) -> None:
        self._features, self._trouble = FeatureSet(self.colors, self.patch_size_px), ""
        self._features.pick(self.patches)

    def on_execute(self) -> None:
        for pick in self.pick.read_all():
            self._features.pick(pick.data)
        if (frame := self.read_frame()) is None:
            return
        images = frame.pictures
        positions = self._features.locate([image.pixels for image in images])
        captured_time = float(np.mean([image.captured_time for image in images]))
        self.features.write(Timed(positions, captured_time))
        self.trouble.write(Timed(self._features.trouble, captured_time))
        if self._features.trouble != self._trouble:
            self._trouble = self._features.trouble
            self.log.warning("%s", self._trouble or "everything is found again")
