from rtc.components.viewer.base import View


class TownView(View):
    pass
