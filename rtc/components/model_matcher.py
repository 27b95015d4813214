from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from object_recognition.options import one_each
from object_recognition.results import Result
from rtc import settings
from rtc.components.recognizer import Recognizer
from rtc.components.slow_worker import Publish
from rtc.ports import InPort
from rtc.wire import PackedCloud, RtcCloud
from vision_core import Cloud, InputError
from vision_core.arrays import Floats
from vision_core.errors import naming
from vision_core.parsing import choose
from vision_core.tables.columns import METRES
from vision_view.match_picture import draw_matches

if TYPE_CHECKING:  # every rtcd loads this file, and SciPy is slow to import
    from object_recognition.shapes import ShapeModel

SIMULATED = "sim:bracket"


class ModelMatcher(Recognizer):
    """Finds 3D models in the clouds of a stereo pair or a depth camera, and gives their poses.

    It needs no starting pose. A pose is `scene_from_model`, in the cloud's own frame.
    """

    pc = InPort(PackedCloud(), "The scene, in metres. Only the newest is used.", backlog=1)
    cloud = InPort(RtcCloud(), "In place of `pc`, as the standard type.", backlog=1)

    models = settings.text_list(
        SIMULATED,
        f"Clouds or meshes of the objects. `{SIMULATED}` is the bracket that `sim:table` shows.",
    )
    model_units = settings.Setting(
        "m",
        "The unit of each model, or one for all: m, mm, cm or in.",
        lambda given: [choose(unit, METRES, "unit") for unit in given.split(",")],
    )

    def on_activate(self) -> None:
        if not self.models:
            raise InputError("setting models is empty; name a cloud or a mesh of the object")
        self._units = one_each(self.model_units, len(self.models), "model_units")
        self._models: list[ShapeModel] = []
        self._last_poses: dict[ShapeModel, Floats] = {}

    def next_job(self) -> Callable[[], Publish] | None:
        if not self._models:  # preparing them takes longer than an activation may
            return lambda: partial(self._models.extend, list(map(_load, self.models, self._units)))
        scene = self.pc.read()
        scene = self.cloud.read() if scene is None else scene
        return None if scene is None else partial(self._search, self._models, scene)

    def _search(self, models: "list[ShapeModel]", scene: Cloud) -> Publish:
        from object_recognition.shapes import match_shape

        matches = []
        for model in models:
            with naming(model.name):
                if match := match_shape(model, scene.points, self._last_poses.get(model)):
                    matches.append(match)
        matches.sort(key=lambda match: -match.seen)
        self._last_poses = {match.model: match.scene_from_model for match in matches}
        results = [
            Result(models.index(each.model), each.seen, each.rms_m, each.scene_from_model)
            for each in matches
        ]
        overlay = self.drawn(partial(draw_matches, scene, matches), scene.captured_time)
        names, placed = [model.name for model in models], [match.points for match in matches]
        return self.report(names, results, placed, overlay, scene.captured_time)


def _load(name: str, unit: str) -> "ShapeModel":
    from object_recognition.shapes import ShapeModel, load_shape_model, sample_mesh
    from vision_sim.tabletop import bracket_mesh

    if name == SIMULATED:
        return ShapeModel(sample_mesh(*bracket_mesh()), "bracket")
    return load_shape_model(name, unit)
