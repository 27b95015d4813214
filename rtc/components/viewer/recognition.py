from rtc.components.viewer.base import View


class RecognitionView(View):
    pass
