"""Another project's viewer and camera in one process. It imports nothing of rtvision.

It compiles the Img.idl in its working folder, and is told the rest as JSON: see test_dialects.py.
As a viewer it triggers a frame, and prints it. As a camera it sends a picture of its own.
"""

import json
import os
import queue
import shutil
import subprocess
import sys
import zlib
from importlib import import_module
from pathlib import Path

import jeteve_omniorb
import omniORB
import rtctree
from omniORB import CORBA
from omniORB.any import to_any
from rtctree.rtc import RTC, BasicDataType_idl, OpenRTM, OpenRTM__POA, SDOPackage

told = json.loads(sys.argv[1])


def compile_stubs():
    shutil.copy(Path(rtctree.__file__).parent / "data" / "idl" / "BasicDataType.idl", ".")
    path = f"{Path(jeteve_omniorb.__file__).parent / 'bin'}{os.pathsep}{os.environ['PATH']}"
    compiler = [sys.executable, "-c", "from omniidl.main import main; main()"]
    options = ["-bpython", "-I.", "Img.idl"]
    subprocess.run([*compiler, *options], env={**os.environ, "PATH": path}, check=True)
    sys.modules["BasicDataType_idl"] = BasicDataType_idl
    sys.path.insert(0, ".")
    return import_module("Img")


def connect(component, name, **properties):
    ports = orb.string_to_object(component)._narrow(RTC.RTObject).get_ports()
    (port,) = (each for each in ports if each.get_port_profile().name.endswith(f".{name}"))
    properties |= {"dataflow_type": "push", "interface_type": "corba_cdr"}
    named = [SDOPackage.NameValue(f"dataport.{k}", to_any(v)) for k, v in properties.items()]
    result, profile = port.connect(RTC.ConnectorProfile("foreign", "", [port], named))
    assert result == RTC.RTC_OK
    return port.get_port_profile(), {each.name: each.value.value() for each in profile.properties}


class Inlet(OpenRTM__POA.InPortCdr):
    def put(self, cdr):
        arrived.put(cdr)
        return OpenRTM.PORT_OK


def view():
    inlet = {"corba_cdr.inport_ior": orb.object_to_string(Inlet()._this())}
    connect(told["camera"], told["out_port"], **inlet)
    port, offered = connect(told["camera"], told["service_port"])
    ior = offered[f"port.{told['type_name']}.{told['instance_name']}"]
    service = orb.string_to_object(ior)._narrow(Img.CameraCaptureService)
    service.take_one_frame()
    data = omniORB.cdrUnmarshal(type_code, arrived.get(timeout=60), True).data
    images = [
        [str(each.image.format), zlib.crc32(each.image.raw_data), each.intrinsic.matrix_element]
        for each in (data.image_seq if is_multi else [data])
    ]
    has_profile = hasattr(service, "getProfile")
    return {
        "images": images,
        "interface": [[each.instance_name, each.type_name] for each in port.interfaces],
        "profile": service.getProfile().intrinsic.matrix_element if has_profile else None,
    }


def send():
    image = Img.CameraImage(
        RTC.Time(5, 0),
        Img.ImageData(64, 48, Img.CF_RGB, bytes([250, 120, 10]) * 64 * 48),
        Img.CameraIntrinsicParameter(told["matrix_element"], [0.1, 0, 0, 0]),
        [[0] * 4] * 4,
    )
    message = kind(RTC.Time(6, 0), Img.MultiCameraImage([image], 0) if is_multi else image, 0)
    _, offered = connect(told["consumer"], "images" if is_multi else "camera_image")
    in_port = orb.string_to_object(offered["dataport.corba_cdr.inport_ior"])
    in_port._narrow(OpenRTM.InPortCdr).put(omniORB.cdrMarshal(type_code, message, True))


Img, arrived, is_multi = compile_stubs(), queue.Queue(), told["is_multi"]
kind = Img.TimedMultiCameraImage if is_multi else Img.TimedCameraImage
orb = CORBA.ORB_init(["peer", "-ORBendPoint", "giop:tcp:127.0.0.1:"])
orb.resolve_initial_references("RootPOA")._get_the_POAManager().activate()
type_code = omniORB.findTypeCode(kind._NP_RepositoryId)
print(json.dumps(view()))
send()
orb.destroy()
