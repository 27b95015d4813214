"""Our IDL against the listing in the specification."""

import re

import pytest

from camera_capture.pixel_formats import FORMAT_NAMES, ColorFormat
from rtc.idl import Img
from tests.harness.system import ROOT


def declarations(idl):
    """Each struct, interface and typedef, with comments and spacing taken out."""
    idl = re.sub(r"//.*|/\*.*?\*/", "", idl)
    found = re.findall(r"(?:struct|interface)\s+\w+\s*\{[^}]*\}|typedef[^;]*;", idl)
    return {" ".join(re.findall(r"\w+|\S", each)) for each in found}


@pytest.fixture
def listing(shared):
    text = (shared / "papers" / "camera-interface-spec-2.1.txt").read_text("utf-8")
    return text[text.index("#ifndef IMG_IDL") :]


def test_types_and_operations_are_the_specification_s(listing):
    ours, standard = declarations((ROOT / "idl" / "Img.idl").read_text()), declarations(listing)
    assert len(standard) == 12
    assert standard <= ours
    assert [extra.split()[1] for extra in ours - standard] == ["TimedImage"]


def test_the_formats_are_in_the_specification_s_order(listing):
    enum = listing[listing.index("enum ColorFormat") : listing.index("struct ImageData")]
    standard = re.findall(r"^\s*([A-Z][A-Z0-9_]+),?\s+//", enum, re.MULTILINE)
    assert [str(item) for item in Img.ColorFormat._items] == standard == FORMAT_NAMES
    assert all(standard[member] == member.name for member in ColorFormat)
