"""The simulated table's stereo pair, the stereo matcher, the model matcher and the page."""

from rtc.components.camera_capture import CameraCapture
from rtc.components.model_matcher import ModelMatcher
from rtc.components.stereo_matcher import StereoMatcher
from rtc.components.viewer import Viewer
from rtvision.layouts.locate import result_wires
from rtvision.system_file import Wire, instance_maker, system_xml


def system_file(nameserver: str = "localhost", page_port: int = 8080) -> str:
    instance = instance_maker("stereo")
    cameras = instance(CameraCapture, 0, (0, 0), sources="sim:table-stereo", frame_rate="1")
    stereo = instance(StereoMatcher, 0, (1, 1), picture="stereo")
    matcher = instance(ModelMatcher, 0, (2, 2), picture="match")
    viewer = instance(Viewer, 0, (3, 0), page="recognition", port=str(page_port))
    wires = [Wire(cameras, "images", stereo), Wire(stereo, "pc", matcher)]
    wires += [Wire(cameras, "images", viewer), Wire(stereo, "pc", viewer)]
    wires += [Wire(stereo, "overlay", viewer), *result_wires(matcher, viewer)]
    return system_xml("stereo", [viewer, matcher, stereo, cameras], wires, nameserver)
