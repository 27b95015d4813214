"""`preconnect` and `preactivation`, for components of this process or of a name server."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from omniORB import CORBA

from rtc.conf import split_query
from rtc.hosts.embedded import lacks
from rtc.idl import RTC
from rtc.nameserver import Address
from rtc.naming import Directory
from rtc.orb import to_nvlist
from vision_core import InputError


class Wiring:
    """`local` maps instance names to components. Others are `rtcname://HOST/PATH/NAME`, where
    HOST may be * for the process's own name servers, and PATH * for any context.
    """

    def __init__(self, local: Mapping[str, Any], nameservers: Sequence[Address]) -> None:
        self._local = local
        self._nameservers = nameservers

    def connect(self, entry: str) -> None:
        """`A0.out?port=B0.in&subscription_type=new`; port0, port1 and so on make several."""
        first, arguments = split_query(entry)
        others = [arguments.pop(key) for key in list(arguments) if re.fullmatch(r"port\d*", key)]
        if not others:
            raise InputError("it names one port only; write A0.out?port=B0.in")
        arguments = {"dataflow_type": "push", "interface_type": "corba_cdr", **arguments}
        properties = {f"dataport.{key}": value for key, value in arguments.items()}
        for other in others:
            ports = [self._port(first), self._port(other)]
            profile = RTC.ConnectorProfile(f"{first}_{other}", "", ports, to_nvlist(properties))
            if (result := ports[0].connect(profile)[0]) != RTC.RTC_OK:
                raise InputError(f"the ports refuse it ({result}); the log says why")

    def activate(self, name: str) -> None:
        """A component that fails logs why, and waits in its error state."""
        component = self._component(name)
        component.get_owned_contexts()[0].activate_component(component)

    def _port(self, name: str) -> Any:
        component, _, port = name.rpartition(".")
        return find_port(self._component(component or name), port)

    def _component(self, name: str) -> Any:
        scheme, is_url, rest = name.partition("://")
        if not is_url:
            if name not in self._local:
                raise InputError(
                    f"there is no component {name}; there are: {', '.join(self._local)}"
                )
            return self._local[name]
        if scheme != "rtcname":
            raise lacks(f"{scheme}:// names")
        host, _, path = rest.partition("/")
        path = path.removesuffix(".rtc") + ".rtc"
        for address in self._nameservers if host == "*" else [Address.parse(host)]:
            directory = Directory(address)
            paths = [path]
            if path.startswith("*/"):
                paths = [each for each in directory.paths() if f"/{each}".endswith(path[1:])]
            if found := next(filter(None, map(directory.resolve, paths)), None):
                return found._unchecked_narrow(RTC.RTObject)
        raise InputError(f"{name} is not on the name server; start it first")


def find_port(component: Any, name: str) -> Any:
    try:
        profiles = component.get_component_profile().port_profiles
    except CORBA.SystemException:
        raise InputError(
            "the component is registered, but does not answer; start it again"
        ) from None
    ports = {profile.name.rpartition(".")[2]: profile.port_ref for profile in profiles}
    if name not in ports:
        raise InputError(f"there is no port {name}; there are: {', '.join(ports)}")
    return ports[name]
