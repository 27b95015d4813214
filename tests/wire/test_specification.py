"""Sections 3 and 4 of the specification, row by row, against the compiled stubs."""

import omniORB
import pytest
from omniORB import CORBA

from rtc.idl import RTC, Img
from rtc.orb import start_orb

TIME, LONG = "RTC::Time", "long"
# The tables, with the names of the listing where the two differ.
STRUCTS = {
    "4.1.1 RTC::Time": {"sec": "unsigned long", "nsec": "unsigned long"},
    "4.3.2 Img::ImageData": {
        "width": LONG,
        "height": LONG,
        "format": "Img::ColorFormat",
        "raw_data": "sequence<octet>",
    },
    "4.3.3 Img::TimedImage": {"tm": TIME, "data": "Img::ImageData", "error_code": LONG},
    "4.4.1 Img::CameraIntrinsicParameter": {
        "matrix_element": "double[5]",
        "distortion_coefficient": "sequence<double>",
    },
    "4.4.2 Img::CameraImage": {
        "captured_time": TIME,
        "image": "Img::ImageData",
        "intrinsic": "Img::CameraIntrinsicParameter",
        "extrinsic": "double[4][4]",
    },
    "4.4.3 Img::TimedCameraImage": {"tm": TIME, "data": "Img::CameraImage", "error_code": LONG},
    "4.5.1 Img::MultiCameraImage": {
        "image_seq": "sequence<Img::CameraImage>",
        "camera_set_id": LONG,
    },
    "4.5.2 Img::TimedMultiCameraImage": {
        "tm": TIME,
        "data": "Img::MultiCameraImage",
        "error_code": LONG,
    },
    "4.6.1 Img::NamedValue": {"name": "string", "value": "string"},
    "4.6.2 Img::CameraDeviceProfile": {
        "devtypeid": "string",
        "guid": "string",
        "unit": "short",
        "vendor_name": "string",
        "model_name": "string",
        "intrinsic": "Img::CameraIntrinsicParameter",
        "properties": "sequence<Img::NamedValue>",
    },
}


def type_code(name):
    start_orb()
    return omniORB.findTypeCode(f"IDL:{name.replace('::', '/')}:1.0")


def spelled(code):
    kind = code.kind()
    if kind == CORBA.tk_alias:
        return spelled(code.content_type())
    if kind == CORBA.tk_array:
        return f"{spelled(code.content_type())}[{code.length()}]"
    if kind == CORBA.tk_sequence:
        return f"sequence<{spelled(code.content_type())}>"
    if kind in (CORBA.tk_struct, CORBA.tk_enum):
        return code.id().split(":")[1].replace("/", "::")
    return str(kind).removeprefix("CORBA.").removeprefix("tk_").replace("ulong", "unsigned long")


@pytest.mark.parametrize("section", STRUCTS)
def test_a_struct_has_its_members_in_order(section):
    code = type_code(section.split()[1])
    members = [
        (code.member_name(n), spelled(code.member_type(n))) for n in range(int(code.member_count()))
    ]
    assert members == list(STRUCTS[section].items())


@pytest.mark.parametrize(("name", "meaning"), [("Vec3", "double[3]"), ("Mat44", "double[4][4]")])
def test_an_array_has_its_shape(name, meaning):
    assert spelled(type_code(f"Img::{name}")) == meaning


def test_a_timed_image_travels():
    image = Img.TimedImage(RTC.Time(1, 2), Img.ImageData(2, 1, Img.CF_GRAY, b"ab"), 3)
    code = type_code("Img::TimedImage")
    assert repr(omniORB.cdrUnmarshal(code, omniORB.cdrMarshal(code, image))) == repr(image)


@pytest.mark.parametrize(
    ("operation", "arguments", "results"),
    [
        ("take_one_frame", 0, None),
        ("take_multi_frames", 1, None),
        ("start_continuous", 0, None),
        ("stop_continuous", 0, None),
        ("getProfile", 0, 1),
    ],
)
def test_only_the_profile_has_a_reply(operation, arguments, results):
    inputs, outputs, _ = getattr(Img.CameraCaptureService, f"_d_{operation}")
    assert (len(inputs), outputs and len(outputs)) == (arguments, results)
