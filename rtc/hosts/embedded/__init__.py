"""The embedded host: the standard RTC interfaces on omniORB, for machines without OpenRTM.

It has what our components and the standard tools need, and refuses the rest by name.
"""

from rtc.daemon import OPENRTM_HOME
from vision_core import InputError


def lacks(feature: str) -> InputError:
    return InputError(
        f"the embedded host has no {feature}; for that, install OpenRTM ({OPENRTM_HOME})"
    )
