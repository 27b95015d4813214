"""Writing into a running component's in port, as a peer's out port would."""

from rtc.idl import RTC, OpenRTM
from rtc.orb import from_nvlist, running_orb


def sender(system, name, port, wire_type):
    """A function that puts a value into the port."""
    result, profile = system.try_connect(system.port(name, port), subscription_type="flush")
    assert result == RTC.RTC_OK
    ior = from_nvlist(profile.properties)["dataport.corba_cdr.inport_ior"]
    in_port = running_orb().string_to_object(ior)._unchecked_narrow(OpenRTM.InPortCdr)
    return lambda value: in_port.put(wire_type.pack(value))


def send(system, name, port, wire_type, value):
    sender(system, name, port, wire_type)(value)
