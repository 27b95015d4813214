"""`sim:arm`: the work cell's cameras as a source of CameraCapture."""

import time

import numpy as np

from camera_capture import Device, Source, SourceOptions
from vision_core import Image, InputError
from vision_sim.arm.cell import Cell, shared_cell
from vision_sim.arm.rendering import render


class ArmCameras(Source):
    """The left and the right image. They carry no calibration."""

    device = Device("sim", guid="arm", vendor="rtvision", model="simulated pair of cameras")

    def __init__(self, cell: Cell) -> None:
        self._cell, self._random = cell, np.random.default_rng(0)
        self._images: tuple[Image, ...] = ()

    def read(self) -> tuple[Image, ...]:
        return self.take(time.time())

    def take(self, now: float) -> tuple[Image, ...]:
        cell = self._cell
        if cell.fault != "freeze" or not self._images:
            q, rig = cell.joints(now), cell.rig
            self._images = tuple(
                Image(render(camera, q, self._random, shows_marker=cell.fault != "hide"), now)
                for camera in (rig.left, rig.right)
            )
        return self._images


def open_source(name: str, options: SourceOptions) -> Source:
    if name != "arm":
        raise InputError(f"sim:{name} is no simulator; sim:arm gives both of the arm's cameras")
    return ArmCameras(shared_cell())
