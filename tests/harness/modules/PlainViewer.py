"""An OpenRTM component that knows nothing of rtvision. Its Img stubs are from OpenRTM's IDL."""

import zlib

import OpenRTM_aist

import Img  # isort: skip (it needs OpenRTM's stubs on the path)
import RTC  # isort: skip


class PlainViewer(OpenRTM_aist.DataFlowComponentBase):
    def onInitialize(self):
        empty = Img.TimedMultiCameraImage(RTC.Time(0, 0), Img.MultiCameraImage([], 0), 0)
        self._images = OpenRTM_aist.InPort("images", empty)
        self.addInPort("images", self._images)
        return RTC.RTC_OK

    def onExecute(self, ec_id):
        if self._images.isNew():
            for each in self._images.read().data.image_seq:
                image, matrix = each.image, each.intrinsic.matrix_element
                print(
                    "saw", image.format, image.width, zlib.crc32(image.raw_data), matrix, flush=True
                )
        return RTC.RTC_OK


def PlainViewerInit(manager):
    spec = ["implementation_id", "PlainViewer", "type_name", "PlainViewer", "category", "Test", ""]
    manager.registerFactory(
        OpenRTM_aist.Properties(defaults_str=spec), PlainViewer, OpenRTM_aist.Delete
    )
