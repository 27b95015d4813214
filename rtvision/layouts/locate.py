"""The simulated table's camera, the object locator and the page, wired up."""

from rtc.components.camera_capture import CameraCapture
from rtc.components.object_locator import ObjectLocator
from rtc.components.viewer import Viewer
from rtvision.system_file import Instance, Wire, instance_maker, system_xml


def system_file(nameserver: str = "localhost", page_port: int = 8080) -> str:
    instance = instance_maker("locate")
    camera = instance(CameraCapture, 0, (0, 0), sources="sim:table", frame_rate="3")
    locator = instance(ObjectLocator, 0, (1, 1), picture="locate")
    viewer = instance(Viewer, 0, (2, 0), page="recognition", port=str(page_port))
    wires = [Wire(camera, "images", locator), Wire(camera, "images", viewer)]
    wires += [Wire(locator, "overlay", viewer), *result_wires(locator, viewer)]
    return system_xml("locate", [viewer, locator, camera], wires, nameserver)


def result_wires(recognizer: Instance, viewer: Instance) -> list[Wire]:
    return [
        Wire(recognizer, "results", viewer, into="found_results"),
        Wire(recognizer, "model_names", viewer),
        Wire(recognizer, "model_pc", viewer),
    ]
