"""The CORBA stubs: the standard ones, and those that setup.py compiled from idl/.

OpenRTM and rtctree each ship the standard stubs, and the two sets overwrite each other in omniORB's
type registry. So a process takes OpenRTM's if it has imported OpenRTM_aist, and else rtctree's.
"""

import sys
from importlib import import_module
from typing import Any

from vision_core import MiddlewareError

USES_OPENRTM = "OpenRTM_aist" in sys.modules


def _load(name: str) -> Any:
    try:
        return import_module(name)
    except ImportError as error:
        raise MiddlewareError(
            f"the CORBA stubs do not load ({error}); install rtvision with pip, which compiles "
            "them. On Windows and macOS, first install OpenRTM-aist for its omniORBpy"
        ) from None


def stubs(module: str) -> Any:
    """Those of an IDL module in idl/."""
    return _load(f"rtc.stubs.{module}")


def _standard(name: str) -> Any:
    return _load(name if USES_OPENRTM else f"rtctree.rtc.{name}")


RTC, RTC__POA = _standard("RTC"), _standard("RTC__POA")
OpenRTM, OpenRTM__POA = _standard("OpenRTM"), _standard("OpenRTM__POA")
SDOPackage, SDOPackage__POA = _standard("SDOPackage"), _standard("SDOPackage__POA")

# Our stubs import this by its bare name, which only OpenRTM puts on the path.
sys.modules.setdefault("BasicDataType_idl", _standard("BasicDataType_idl"))
Img, Img__POA = stubs("Img"), stubs("Img__POA")
PointCloudTypes, RtVision = stubs("PointCloudTypes"), stubs("RtVision")
