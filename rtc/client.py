"""Reaching running components from an ordinary Python program.

with Receiver("localhost/PointCloudServer0.rtc:pc") as clouds:
    cloud = clouds.read(timeout_s=5)
"""

import logging
from typing import Any

from omniORB import CORBA

from rtc.hosts.connector import DEFAULT_BUFFER_LENGTH
from rtc.hosts.embedded.data_ports import InPortServant
from rtc.hosts.embedded.wiring import find_port
from rtc.hosts.lifecycle import ERROR_PROPERTY
from rtc.idl import RTC
from rtc.nameserver import Address
from rtc.naming import Directory
from rtc.orb import LOOPBACK_ENDPOINT, from_nvlist, impatient, start_orb, to_nvlist
from rtc.ports import DEFAULT_BACKLOG, InPort
from rtc.wire import WireType
from rtc.wire.catalog import find_wire_type
from vision_core import InputError, MiddlewareError
from vision_core.errors import naming


class Receiver:
    """An in port of this process, connected to the out port at an rtshell path.

    Image ports give a `vision_core.Frame`, cloud ports a `vision_core.Cloud`, `objects` a
    `rtc.wire.Sighting`, and `status` a list of `pointcloud_server.ServerStatus`. For a component
    on another machine, `endpoint` is this machine's address on their network. A reader that
    is more than `backlog` values behind skips to the newest. `wire_type` replaces the default
    reading of the port's type, and `buffer_length` is that of the sender's queue.
    """

    def __init__(
        self,
        path: str,
        *,
        subscription: str = "new",
        backlog: int = DEFAULT_BACKLOG,
        endpoint: str = LOOPBACK_ENDPOINT,
        wire_type: WireType[Any] | None = None,
        buffer_length: int = DEFAULT_BUFFER_LENGTH,
    ) -> None:
        self.path = path
        start_orb(endpoint)
        with naming(path):
            out_port = _find(path)
            properties = from_nvlist(out_port.get_port_profile().properties)
            wire_type = wire_type or find_wire_type(properties.get("dataport.data_type", ""))
            if wire_type is None or properties["port.port_type"] != "DataOutPort":
                raise InputError("it is not an out port of a type that rtvision reads")
        self._port = InPort(wire_type, "", path, backlog)
        self._servant = InPortServant(
            "receiver.in", None, logging.getLogger("rtvision"), self._port
        )
        options = to_nvlist(
            {
                "dataport.subscription_type": subscription,
                "dataport.buffer.length": str(buffer_length),
            }
        )
        ports = [self._servant.reference, out_port]
        result, _ = self._servant.connect(RTC.ConnectorProfile("receiver", "", ports, options))
        if result != RTC.RTC_OK:
            self.close()
            raise MiddlewareError(f"{path} refuses the connection ({result}); its log says why")

    def read(self, timeout_s: float = 5.0) -> Any:
        """The next value, or None if none comes in time."""
        return self._port.read(timeout_s)

    def clear(self) -> None:
        """Forget the values that have come so far."""
        self._port.clear()

    @property
    def skipped(self) -> int:
        return self._port.skipped

    def close(self) -> None:
        self._servant.close()

    def __enter__(self) -> "Receiver":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def split_path(path: str) -> tuple[str, str]:
    """An rtshell path as its component's path, and its port's name or ""."""
    folder, slash, last = path.rpartition("/")
    name, _, port_name = last.partition(":")
    return folder + slash + name, port_name


def find_component(path: str) -> Any:
    host, _, component_path = path.lstrip("/").partition("/")
    if not component_path:
        raise InputError("write a component as NAMESERVER/COMPONENT.rtc")
    directory = Directory(Address.parse(host))
    try:
        if (component := directory.resolve(component_path)) is None:
            raise InputError(
                f"no such component; there are: {', '.join(directory.paths()) or 'none'}"
            )
    except CORBA.SystemException:
        raise MiddlewareError(directory.address.absence()) from None
    return component._unchecked_narrow(RTC.RTObject)


def _find(path: str) -> Any:
    component_path, port_name = split_path(path)
    if not (port_name and "/" in component_path.strip("/")):
        raise InputError("write a port as NAMESERVER/COMPONENT.rtc:PORT")
    return find_port(find_component(component_path), port_name)


def find_faults(address: Address) -> dict[str, str]:
    """For each component on a name server, what is wrong with it; "" if nothing is."""
    start_orb()
    directory = Directory(address)
    try:
        paths = [path for path in directory.paths() if path.endswith(".rtc")]
        found = {path: directory.resolve(path) for path in paths}  # one may have just left
        return {path: component_fault(each) for path, each in found.items() if each is not None}
    except CORBA.SystemException:
        raise MiddlewareError(address.absence()) from None


def component_fault(reference: Any, *, may_be_inactive: bool = True) -> str:
    """What is wrong with a component, and the cure; "" if nothing is."""
    try:
        component = impatient(reference._unchecked_narrow(RTC.RTObject))
        states = [each.get_component_state(component) for each in component.get_owned_contexts()]
        if RTC.ERROR_STATE not in states:
            is_fine = may_be_inactive or not states or RTC.ACTIVE_STATE in states
            return "" if is_fine else "it is inactive; activate it with rtact"
        cause = from_nvlist(component.get_component_profile().properties).get(ERROR_PROPERTY)
    except CORBA.SystemException:
        return "it does not answer; start it again, or remove the name with rtdel"
    return f"in its error state until rtreset: {cause or 'its log says why'}"


def is_unwired(path: str) -> bool:
    """Whether the component at an rtshell path is active, with no connection on any port."""
    component = impatient(find_component(path))
    if component_fault(component, may_be_inactive=False):
        return False
    try:
        ports = component.get_component_profile().port_profiles
    except CORBA.SystemException:
        return False
    return bool(ports) and not any(port.connector_profiles for port in ports)
