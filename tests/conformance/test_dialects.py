"""CameraCapture and a consumer, against a process that has each project's own stubs."""

import json
import re
import sys
import zlib

import numpy as np

from rtc.client import Receiver
from rtc.idl import RTC
from rtc.orb import from_nvlist, running_orb
from rtc.wire import BgrImage
from tests.harness.ports import send
from tests.harness.recordings import SMALL_CAMERA, color_of, depth_of, write_recording
from tests.harness.system import CAPTURE, HARNESS, ROOT, run
from vision_core import Frame, Image

ECHO = "ImageEcho0"
DEPTH, COLOR = zlib.crc32(depth_of(0)), zlib.crc32(color_of(0))
USUAL = {
    "service_port": "CameraCaptureService",
    "instance_name": "CameraCaptureService",
    "type_name": "Img::CameraCaptureService",
    "matrix_element": [60, 0, 62, 32, 24],
    "is_multi": True,
    "out_port": "images",
    "lacks": [],
}
# What each project's source has. `enum` is a pattern in our IDL, and its replacement.
PEERS = {
    "official": USUAL | {"enum": ("^$", ""), "sees": [["Y16", DEPTH], ["CF_RGB", COLOR]]},
    "rsdlab": USUAL
    | {
        "enum": (r"CF_RGB,(.*?)CF_GRAY,", r"CF_GRAY,\1CF_RGB,"),
        "matrix_element": [60, 32, 62, 24, 1],
        "is_multi": False,
        "out_port": "CameraImage",
        "sees": [["CF_RGB", COLOR]],
    },
    "hrpsys": USUAL
    | {
        "enum": (r"CF_RGB,.*?Y8, Y16", "CF_GRAY, CF_RGB, CF_GRAY_JPEG, CF_RGB_JPEG, CF_DEPTH"),
        "matrix_element": [60, 0, 32, 62, 24],
        "out_port": "MultiCameraImages",
        "instance_name": "service0",
        "type_name": "CameraCaptureService",
        "lacks": ["take_multi_frames", "getProfile"],
        "sees": [["CF_DEPTH", DEPTH], ["CF_RGB", COLOR]],
    },
    "OpenVGR": USUAL
    | {
        "enum": (r"CF_RGB,.*?Y8, Y16", "CF_GRAY, CF_RGB"),
        "service_port": "control",
        "lacks": ["getProfile"],
        "sees": [["CF_RGB", COLOR]],
    },
}


def write_idl(folder, peer):
    idl = re.sub(r"//.*", "", (ROOT / "idl" / "Img.idl").read_text())
    idl = re.sub(*peer["enum"], idl, flags=re.DOTALL)
    for operation in peer["lacks"]:
        idl = re.sub(rf".*{operation}.*", "", idl)
    folder.mkdir()
    (folder / "Img.idl").write_text(idl)
    return folder


def test_each_project_understands_us_and_we_understand_it(system):
    conf = {
        "manager.modules.preload": "CameraCapture.py, ImageEcho.py",
        "manager.components.precreate": "CameraCapture, CameraCapture, ImageEcho",
        "Vision.CameraCapture1.conf.default.dialect": "hrpsys",
    }
    rtcd = system.start(conf, last=ECHO)
    # Ports have their names from rtc.conf on, so that a saved system can be connected.
    assert system.port("CameraCapture1", "MultiCameraImages")
    (interface,) = (
        system.port("CameraCapture1", USUAL["service_port"]).get_port_profile().interfaces
    )
    assert interface.instance_name == "service0"
    # And a consumer that looks for hrpsys's name finds it in any dialect.
    _, profile = system.try_connect(system.port(CAPTURE, USUAL["service_port"]))
    assert "port.CameraCaptureService.service0" in from_nvlist(profile.properties)

    recording = write_recording(system.folder / "wall", 1)
    iors = {"camera": system.find(CAPTURE), "consumer": system.find(ECHO)}
    iors = {role: running_orb().object_to_string(each) for role, each in iors.items()}
    system.activate(ECHO)
    with Receiver(system.path(ECHO, "echo")) as echoes:
        for name, peer in PEERS.items():
            system.configure(CAPTURE, sources=f"rgbd:{recording}", continuous=0, dialect=name)
            system.activate(CAPTURE)
            folder = write_idl(system.folder / name, peer)
            result = run(
                sys.executable, HARNESS / "foreign_peer.py", json.dumps(peer | iors), cwd=folder
            )
            assert result.returncode == 0, result.stderr
            assert json.loads(result.stdout) == {
                "images": [[*seen, peer["matrix_element"]] for seen in peer["sees"]],
                "interface": [[peer["instance_name"], peer["type_name"]]],
                "profile": None if "getProfile" in peer["lacks"] else peer["matrix_element"],
            }
            (image,) = echoes.read(30).images
            assert image.pixels[0, 0].tolist() == [250, 120, 10]
            np.testing.assert_array_equal(image.camera.camera_matrix, SMALL_CAMERA.camera_matrix)
            system.deactivate(CAPTURE)

        send(system, ECHO, "bgr_image", BgrImage(), Frame((Image(color_of(3)),)))
        np.testing.assert_array_equal(echoes.read(30).picture.pixels, color_of(3))
    rtcd.wait_for("the OpenVGR dialect cannot carry depth")
    assert system.state(ECHO) == RTC.ACTIVE_STATE
    assert rtcd.stop() == 0
