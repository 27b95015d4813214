from object_recognition.results import from_rows
from rtc.components.viewer.base import Redraw, View
from rtc.ports import InPort
from rtc.wire import BgrImage, PackedCloud
from rtc.wire.standard import TimedDoubleSeq, TimedString
from vision_core.errors import naming


class RecognitionView(View):
    overlay = InPort(BgrImage(), "Page `recognition`: a recogniser's picture.", backlog=1)
    found_results = InPort(TimedDoubleSeq(), "Page `recognition`: its `results`.", backlog=1)
    model_names = InPort(TimedString(), "Page `recognition`: its models' names.", backlog=1)
    model_pc = InPort(PackedCloud(), "Page `recognition`: the models it has placed.", backlog=1)

    def open_recognition(self) -> Redraw:
        from vision_view.recognition_page import RecognitionPage

        page = RecognitionPage(self.host, self.port)
        self.serve(page.url, page.close)

        def redraw() -> None:
            rows, names = self.found_results.read(), self.model_names.read()
            overlay = self.overlay.read()
            with naming("port found_results"):
                results = None if rows is None else from_rows(rows.data)
            page.update(
                cloud=self.pc.read(),
                models=self.model_pc.read(),
                results=results,
                names=None if names is None else names.data.splitlines(),
                overlay=None if overlay is None else overlay.picture.pixels,
                frames=self.read_frames(),
            )

        return redraw
