"""The Viewer. Each of its pages has a file here, with that page's ports."""

import time

from rtc import settings
from rtc.components.viewer.base import Redraw
from rtc.components.viewer.field import FieldView
from rtc.components.viewer.recognition import RecognitionView
from rtc.components.viewer.servo import ServoView
from rtc.components.viewer.town import TownView

_PAGES = {name: f"open_{name}" for name in ("field", "servo", "town", "recognition")}


class Viewer(RecognitionView, TownView, ServoView, FieldView):
    """Shows a system live in a browser.

    Choose the `page`, and connect any of that page's ports. The log gives the page's address.
    """

    page = settings.choice("field", _PAGES, "Which system to show.")
    refresh_rate = settings.number(
        15.0, 1.0, 60.0, "How often a second the page is redrawn.", widget="slider.1"
    )

    def on_activate(self) -> None:
        self._redraw: Redraw = getattr(self, self.page)()
        self._drawn = 0.0

    def on_execute(self) -> None:
        if (now := time.monotonic()) - self._drawn >= 1 / self.refresh_rate:
            self._drawn = now
            self._redraw()
