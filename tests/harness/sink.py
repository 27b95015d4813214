"""A receiver that shares no code with our packing: omniORB unmarshals, and it prints a summary.

Its first line is its IOR. Each further line is a JSON object for one message.
"""

import argparse
import json
import time
import zlib

import omniORB
from omniORB import CORBA

from rtc.idl import OpenRTM, OpenRTM__POA

parser = argparse.ArgumentParser()
parser.add_argument("data_type")
parser.add_argument("--delay", type=float, default=0, help="seconds to take over each message")
parser.add_argument("--limit", default="268435456", help="the largest message, in bytes")
parser.add_argument("--big-endian", action="store_true")
arguments = parser.parse_args()


def plain(value):
    if isinstance(value, bytes):
        return {"bytes": len(value), "crc": zlib.crc32(value)}
    if isinstance(value, omniORB.EnumItem):
        return str(value)
    if isinstance(value, list):
        return [plain(item) for item in value] if len(value) < 20 else len(value)
    if isinstance(value, omniORB.StructBase):
        fields = {name: plain(item) for name, item in vars(value).items()}
        return value.sec + value.nsec / 1e9 if fields.keys() == {"sec", "nsec"} else fields
    return value


class Inlet(OpenRTM__POA.InPortCdr):
    def put(self, cdr):
        type_code = omniORB.findTypeCode(arguments.data_type)
        value = omniORB.cdrUnmarshal(type_code, cdr, not arguments.big_endian)
        print(json.dumps({"arrived": time.time(), **plain(value)}), flush=True)
        time.sleep(arguments.delay)
        return OpenRTM.PORT_OK


orb = CORBA.ORB_init(
    ["sink", "-ORBendPoint", "giop:tcp:127.0.0.1:", "-ORBgiopMaxMsgSize", arguments.limit]
)
orb.resolve_initial_references("RootPOA")._get_the_POAManager().activate()
print(orb.object_to_string(Inlet()._this()), flush=True)
time.sleep(300)
