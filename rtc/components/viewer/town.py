from rtc.components.viewer.base import Redraw, View
from rtc.ports import InPort
from rtc.wire.survey import SurveyProgress


class TownView(View):
    survey = InPort(SurveyProgress(), "Page `town`: SurveyCalibrator's `progress`.", backlog=1)

    def open_town(self) -> Redraw:
        from vision_view.town_page import TownPage

        page = TownPage(self.host, self.port)
        self.serve(page.url, page.close)
        return lambda: page.update(self.survey.read(), self.read_frames())
