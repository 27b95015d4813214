"""Several sources read together, each with the camera file that the user gave it."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace

from camera_capture.source import Source, SourceOptions
from camera_capture.sources import open_source
from vision_core import Frame, Image, InputError, load_camera
from vision_core.files import naming


class CameraSet:
    """Opens `sources`, and reads one frame from them so that a fault shows at once.

    `cameras` is empty, or has a camera file for each source; "" keeps a source's own calibration.
    """

    def __init__(
        self,
        sources: Sequence[str],
        cameras: Sequence[str] = (),
        options: SourceOptions | None = None,
    ) -> None:
        if not sources:
            raise InputError("no source is given; name one, such as sim:field")
        if len(cameras) not in (0, len(sources)):
            raise InputError(
                f"sources has {len(sources)} entries and cameras has {len(cameras)}; "
                "give one camera file for each source, or leave its place empty"
            )
        self._camera_files = list(cameras) or [""] * len(sources)
        self._cameras = [load_camera(file) if file else None for file in self._camera_files]
        self.sources: list[Source] = []
        with ExitStack() as opened:
            for text, file in zip(sources, self._camera_files, strict=True):
                own = replace(options or SourceOptions(), read_camera=not file)
                self.sources.append(open_source(text, own))
                opened.callback(self.sources[-1].close)
            sample = self.read()
            if sample is None:
                raise InputError(f"{', '.join(sources)}: there is not one frame to read")
            for source in self.sources:
                source.rewind()
            self.sample: Frame = sample
            self.close = opened.pop_all().close

    def read(self) -> Frame | None:
        """The next image of every source; None once one of them has ended."""
        images: list[Image] = []
        for source, camera, file in zip(
            self.sources, self._cameras, self._camera_files, strict=True
        ):
            if (taken := source.read()) is None:
                return None
            with naming(file):
                images += (image.calibrated_by(camera) if camera else image for image in taken)
        return Frame(tuple(images))
