from collections.abc import Callable
from functools import partial

from object_recognition.appearance import PictureModel, load_picture_model, locate
from object_recognition.options import one_each
from object_recognition.results import Result
from rtc import settings
from rtc.components.image_consumer import ImageConsumer
from rtc.components.recognizer import Recognizer
from rtc.components.slow_worker import Publish
from vision_core import Image, InputError, load_camera
from vision_core.errors import naming
from vision_core.poses import transform
from vision_sim.tabletop.textures import LABEL_WIDTH_M, label
from vision_view.recognition import draw_sightings

SIMULATED = "sim:box"


class ObjectLocator(Recognizer, ImageConsumer):
    """Finds pictured objects in a camera's images, and gives their outlines and poses.

    A pose needs the model's width and a calibrated image. It is in the world frame if the image
    carries an extrinsic, and otherwise in the camera's.
    """

    models = settings.text_list(
        SIMULATED, f"Pictures of the objects. `{SIMULATED}` is the box that `sim:table` shows."
    )
    widths_m = settings.number_list(
        "", "The real width of each picture, or one for all. Empty gives outlines only."
    )
    camera = settings.text("", "A camera file. It overrides the calibration that frames carry.")

    def on_activate(self) -> None:
        if not self.models:
            raise InputError("setting models is empty; name a picture of the object")
        count = len(self.models)
        widths = one_each(self.widths_m, count, "widths_m") if self.widths_m else [None] * count
        self._models = list(map(_load, self.models, widths))
        self._camera = load_camera(self.camera) if self.camera else None

    def next_job(self) -> Callable[[], Publish] | None:
        if not (frames := self.read_frames()):
            return None
        image = frames[-1].picture
        if self._camera is not None:
            with naming(self.camera):
                image = image.calibrated_by(self._camera)
        return partial(self._search, self._models, image)

    def _search(self, models: list[PictureModel], image: Image) -> Publish:
        sightings = locate(models, image)
        results = [
            Result(models.index(each.model), each.seen, each.rms_px, each.pose, each.corners)
            for each in sightings
        ]
        placed = [
            transform(each.pose, each.model.on_object(each.model.edges(100).reshape(-1, 2)))
            for each in sightings
            if each.pose is not None
        ]
        overlay = self.drawn(partial(draw_sightings, image, sightings), image.captured_time)
        names = [model.name for model in models]
        return self.report(names, results, placed, overlay, image.captured_time)


def _load(name: str, width_m: float | None) -> PictureModel:
    if name == SIMULATED:
        return PictureModel(label(), "box", width_m or LABEL_WIDTH_M)
    return load_picture_model(name, width_m)
