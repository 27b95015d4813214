from rtc.components.viewer.base import View


class ServoView(View):
    pass
