from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from rtc.components.viewer.base import Redraw, View
from rtc.data_folder import data_folder, parse_name
from rtc.ports import InPort, OutPort
from rtc.wire.servo import ServoStatus
from rtc.wire.standard import Timed, TimedDoubleSeq, TimedString
from vision_core import InputError
from vision_core.arrays import Floats

if TYPE_CHECKING:
    from visual_servo.planning import Scene

T = TypeVar("T")


class ServoView(View):
    features = InPort(TimedDoubleSeq(), "Page `servo`: the marker's pixels.", backlog=1)
    servo_status = InPort(ServoStatus(), "Page `servo`: VisualServo's status.", backlog=1)
    servo_trouble = InPort(TimedString(), "Page `servo`: FeatureTracker's trouble.", backlog=1)
    target = OutPort(TimedDoubleSeq(), "Page `servo`: a goal with no obstacle; empty for Stop.")
    scene = OutPort(TimedString(), "Page `servo`: the clicked scene.")
    servo_pick = OutPort(TimedDoubleSeq(), "Page `servo`: a clicked patch, for FeatureTracker.")
    arm_fault = OutPort(TimedString(), "Page `servo`: trouble for SimArm to simulate.")

    def open_servo(self) -> Redraw:
        from vision_view.servo_page import ServoPage

        page = ServoPage(_Console(self), self.host, self.port)
        self.serve(page.url, page.close)

        def redraw() -> None:
            frames, features = self.read_frames(), self.features.read()
            trouble = self.servo_trouble.read()
            page.update(
                frame=frames[-1] if frames else None,
                features=None if features is None else features.data,
                status=self.servo_status.read(),
                trouble=None if trouble is None else trouble.data,
            )

        return redraw


class _Console:
    """The page's buttons, as writes to ports and to the data folder."""

    def __init__(self, view: ServoView) -> None:
        from vision_sim.arm.cell import FAULTS  # these are slow to import
        from visual_servo import planning

        self._view, self._planning, self._faults = view, planning, FAULTS

    @property
    def faults(self) -> Sequence[str]:
        return self._faults if self._view.arm_fault.connected else ()

    def go_to(self, target: Floats) -> None:
        _send(self._view.target, target)

    def follow(self, scene: "Scene") -> None:
        _send(self._view.scene, self._planning.format_scene(scene))

    def pick(self, points: Floats) -> None:
        _send(self._view.servo_pick, points)

    def set_fault(self, fault: str) -> None:
        _send(self._view.arm_fault, fault)

    def save(self, scene: "Scene", name: str) -> str:
        self._planning.save_scene(scene, _scene_file(name))
        return str(_scene_file(name).absolute())

    def load(self, name: str) -> "Scene":
        return self._planning.load_scene(_scene_file(name))


def _send(port: OutPort[Timed[T]], value: T) -> None:
    if not port.connected:
        raise InputError(f"the Viewer's port {port.name} is not connected; connect it")
    port.write(Timed(value), counted=True)


def _scene_file(name: str) -> Path:
    return data_folder() / f"{parse_name(name.strip()).removesuffix('.yaml') or 'scene'}.yaml"
