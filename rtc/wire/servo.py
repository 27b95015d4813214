"""RtVision::TimedServoStatus."""

import time

from rtc.wire.cdr import Reader, WireType, Writer
from vision_core import InputError
from visual_servo.status import State, Status, Stop


class ServoStatus(WireType[Status]):
    idl_name = "RtVision::TimedServoStatus"

    def write(self, cdr: Writer, value: Status) -> None:
        cdr.time(time.time())
        cdr.numbers("I", value.task)
        for text in (value.state.value, value.stop.code if value.stop else "", value.message):
            cdr.string(text)
        cdr.numbers("d", value.error_px, value.progress)
        for pixels in (value.target, value.path):
            cdr.numbers("I", pixels.size)
            cdr.doubles(pixels)
        cdr.string(value.scene)

    def read(self, cdr: Reader) -> Status:
        cdr.time()
        task, state, stop, message = cdr.number("I"), cdr.string(), cdr.string(), cdr.string()
        error_px, progress = cdr.numbers("d", 2)
        target, path = (cdr.doubles(cdr.number("I")).astype(float) for _ in range(2))
        try:
            named = State(state), Stop[stop.upper()] if stop else None
            path = path.reshape(-1, 4)
        except (KeyError, ValueError):
            raise InputError(
                f"its state {state!r}, stop {stop!r} or path is not valid; mend the sender"
            ) from None
        return Status(*named, message, task, error_px, progress, target, path, cdr.string())
