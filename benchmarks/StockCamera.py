"""The peer: an ordinary OpenRTM Python component that sends images as IDL objects.

It does as little as such a component can. The message is built once; each cycle copies the
pixels out of numpy, as it would have to for a live camera, and writes the port.
"""

import OpenRTM_aist  # isort: skip (first, so that the stubs are OpenRTM's)

from typing import Any

import numpy as np

from rtc.idl import RTC, Img


class StockCamera(OpenRTM_aist.DataFlowComponentBase):
    def onInitialize(self) -> Any:
        count, height, width = map(int, self.getProperties().getProperty("shape").split("x"))
        self._pixels = np.random.default_rng(0).integers(0, 256, (count, height, width, 3), "u1")
        images = [
            Img.CameraImage(
                RTC.Time(0, 0),
                Img.ImageData(width, height, Img.CF_RGB, b""),
                Img.CameraIntrinsicParameter([0.0] * 5, [0.0] * 5),
                np.eye(4).tolist(),
            )
            for _ in self._pixels
        ]
        self._message = Img.TimedMultiCameraImage(
            RTC.Time(0, 0), Img.MultiCameraImage(images, 0), 0
        )
        self._port = OpenRTM_aist.OutPort("images", self._message)
        self.addOutPort("images", self._port)
        return RTC.RTC_OK

    def onExecute(self, ec_id: int) -> Any:
        OpenRTM_aist.setTimestamp(self._message)
        for each, pixels in zip(self._message.data.image_seq, self._pixels, strict=True):
            each.captured_time, each.image.raw_data = self._message.tm, pixels.tobytes()
        self._port.write()
        return RTC.RTC_OK


def StockCameraInit(manager: Any) -> None:
    spec = ["implementation_id", "StockCamera", "type_name", "StockCamera", "category", "Test", ""]
    manager.registerFactory(
        OpenRTM_aist.Properties(defaults_str=spec), StockCamera, OpenRTM_aist.Delete
    )
