import numpy as np

from rtc import settings
from rtc.component import Component
from rtc.hosts import register
from rtc.ports import InPort, OutPort
from rtc.wire import PackedCloud


class Thinner(Component):
    """Keeps every n-th point of a cloud."""

    dense = InPort(PackedCloud(), "The cloud.")
    sparse = OutPort(PackedCloud(), "What is left of it.")
    step = settings.number(10, 1, 1000, "Keep one point in this many.")

    def on_execute(self) -> None:
        if (cloud := self.dense.read()) is not None:
            self.sparse.write(cloud.select(np.arange(0, len(cloud), self.step)))


def ThinnerInit(manager: object) -> None:
    register(manager, Thinner)
