"""The simulated arm and its cameras, the tracker, the servo and the page, wired up."""

from rtc.components.camera_capture import CameraCapture
from rtc.components.feature_tracker import FeatureTracker
from rtc.components.sim_arm import SimArm
from rtc.components.viewer import Viewer
from rtc.components.visual_servo import VisualServo
from rtc.wire.jara_arm import COMMON, MIDDLE
from rtvision.system_file import Wire, instance_maker, system_xml

IMAGE_RATE_HZ = 15.0


def system_file(nameserver: str = "localhost", page_port: int = 8080, **servo_settings: str) -> str:
    """The arm is wired both ways, so that VisualServo's setting `arm` chooses."""
    instance = instance_maker("servo")
    arm = instance(SimArm, 0, (3, 2))
    camera = instance(CameraCapture, 0, (0, 0), sources="sim:arm")
    tracker = instance(FeatureTracker, 0, (1, 1))
    servo = instance(VisualServo, 0, (2, 2), **servo_settings)
    viewer = instance(Viewer, 0, (4, 0), page="servo", port=str(page_port))
    wires = [
        Wire(camera, "images", tracker),
        Wire(tracker, "features", servo),
        Wire(servo, "qRef", arm),
        Wire(arm, "q", servo),
        Wire(arm, COMMON, servo),
        Wire(arm, MIDDLE, servo),
        Wire(camera, "images", viewer, IMAGE_RATE_HZ),
        Wire(tracker, "features", viewer),
        Wire(tracker, "trouble", viewer, into="servo_trouble"),
        Wire(servo, "status", viewer, into="servo_status"),
        Wire(viewer, "target", servo, subscription="flush"),
        Wire(viewer, "scene", servo, subscription="flush"),
        Wire(viewer, "servo_pick", tracker, into="pick", subscription="flush"),
        Wire(viewer, "arm_fault", arm, into="fault", subscription="flush"),
    ]
    return system_xml("servo", [viewer, arm, camera, tracker, servo], wires, nameserver)
