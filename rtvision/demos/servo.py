"""The servo demo: an arm goes round a box, steered from rendered images through real ports."""

import time
from pathlib import Path
from typing import Any

import numpy as np

from rtc.client import Receiver
from rtc.daemon import stop_signals
from rtc.nameserver import free_port
from rtvision.demos.processes import Processes, console
from rtvision.layouts import servo as layout
from vision_core import VisionError, save_image
from vision_core.files import write_file
from vision_sim.arm.cell import GOAL_M, marked_scene
from vision_view.servo_overlay import overlay
from vision_view.servo_sketch import Sketch
from visual_servo import State, Status
from visual_servo.planning import save_scene

GROUPS = [["SimArm", "CameraCapture"], ["FeatureTracker", "VisualServo"], ["Viewer"]]
LIMIT_S = 120.0
TIMEOUT_S = 2.0  # a simulator shares its machine, and a hiccup there endangers nobody

_SUMMARY = """\
reached the goal round the box in {seconds:.1f} s, at {frames_per_s:.1f} frames/s
{error_px:.2f} px from it in the images, and {error_mm:.1f} mm in truth
{clearance_mm:.0f} mm between the arm and the box at the closest
scene:   {scene}
picture: {picture}
steps:   {steps}"""


def run(folder: Path, seconds: float, host: str, page_port: int) -> tuple[dict[str, Any], str]:
    system_file = folder / "demo-servo.xml"
    scene, scene_file, picture = marked_scene(), folder / "box.yaml", folder / "servo.png"
    save_scene(scene, scene_file)
    page_port = page_port or free_port()
    settings = {"scene_file": str(scene_file.absolute()), "timeout_s": f"{TIMEOUT_S:g}"}

    with (
        stop_signals() as stop,
        console.status("starting the components") as spinner,
        Processes("servo", folder, GROUPS, host, stop) as system,
    ):
        xml = layout.system_file(str(system.nameserver), page_port, log_name="steps", **settings)
        write_file(system_file, xml.encode())
        system.rtshell("rtresurrect", system_file)
        with (
            system.receiver("VisualServo0.rtc:status") as statuses,
            system.receiver("FeatureTracker0.rtc:features", backlog=4096) as features,
        ):
            system.rtshell("rtstart", system_file)
            started = time.monotonic()
            system.announce("arm", page_port)
            status = _watch(system, statuses, spinner, started + LIMIT_S)
            seen = list(iter(lambda: features.read(timeout_s=0), None))
        with system.receiver("SimArm0.rtc:truth") as truths:
            truth = system.next_from(truths).data
        with system.receiver("CameraCapture0.rtc:images") as frames:
            images = [image.pixels for image in system.next_from(frames).images]
        spinner.update("Reached. Click another goal on the page; Ctrl-C ends the demo.")
        while time.monotonic() < started + seconds and not stop.wait(0.1):
            pass

    sketch, trail = Sketch(), np.array([each.data for each in seen])
    sketch.load(scene)
    save_image(overlay(images, sketch.marks, status, trail[-1], trail), picture)
    duration_s = seen[-1].time_s - seen[0].time_s
    result = {
        "reached": True,
        "seconds": duration_s,
        "frames_per_s": (len(seen) - 1) / duration_s,
        "error_px": status.error_px,
        "error_mm": 1000 * float(np.linalg.norm(truth[:3] - GOAL_M)),
        "clearance_mm": 1000 * float(truth[3]),
        "scene": str(scene_file),
        "picture": str(picture),
        "steps": str(folder / "steps.png"),
    }
    return result, _SUMMARY.format(**result)


def _watch(system: Processes, statuses: Receiver, spinner: Any, deadline: float) -> Status:
    """The status at the goal."""
    while time.monotonic() < deadline:
        status: Status = system.next_from(statuses)
        if status.state is State.REACHED:
            return status
        if status.state is State.STOPPED:
            raise VisionError(f"the arm has stopped: {status.message}")
        spinner.update(f"{status.state.value}, {status.progress:.0%} of the path")
    raise VisionError(f"the arm did not reach its goal in {LIMIT_S:.0f} s; is the machine busy?")
