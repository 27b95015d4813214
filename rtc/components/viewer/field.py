from rtc.components.viewer.base import Redraw, View
from rtc.ports import InPort
from rtc.wire import FieldObjects, ServerStatuses


class FieldView(View):
    objects = InPort(FieldObjects(), "Page `field`: the robots and the ball.", backlog=1)
    status = InPort(ServerStatuses(), "Page `field`: the servers' health.", backlog=1)

    def open_field(self) -> Redraw:
        from vision_view.field_page import FieldPage

        page = FieldPage(self.host, self.port)
        self.serve(page.url, page.close)

        def redraw() -> None:
            sighting = self.objects.read()
            page.update(
                cloud=self.pc.read(),
                objects=None if sighting is None else sighting.objects,
                statuses=self.status.read(),
                frames=self.read_frames(),
            )

        return redraw
