"""What the components whose step takes long have in common."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

from rtc import settings
from rtc.component import Component
from rtc.data_folder import data_folder, parse_name
from rtc.ports import OutPort
from rtc.wire import BgrImage
from vision_core import Frame, Image, save_image
from vision_core.arrays import Bytes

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
        # It outlives deactivation, which so need not wait. Python waits for it at exit.
        self._worker = ThreadPoolExecutor(1, name)

    def next_job(self) -> Callable[[], Publish] | None:
        """The work on the newest input, if any has come. It returns what writes the ports."""
        raise NotImplementedError

    def on_execute(self) -> None:
        if (job := self._job) is not None and job.done():
            self._job = None
            job.result()()
        if self._job is None and (work := self.next_job()) is not None:
            self._job = self._worker.submit(work)

    def on_deactivate(self) -> None:
        if self._job is not None:
            self._job.cancel()
        self._job = None

    def drawn(self, draw: Callable[[], Bytes], time_s: float) -> Publish:
        """Draws now if anyone will look, and returns what sends and saves the picture."""
        picture = draw() if self.picture or self.overlay.connected else None

        def publish() -> None:
            if picture is not None:
                if self.picture:
                    save_image(picture, data_folder() / f"{self.picture.removesuffix('.png')}.png")
                self.overlay.write(Frame((Image(picture, time_s),)))

        return publish
