"""Service ports. A provider puts its IOR in the connector profile, and a consumer looks it up."""

import logging
from typing import Any

from omniORB import CORBA

from rtc.hosts.connector import interface_profile
from rtc.hosts.embedded.port import PortServant, set_properties
from rtc.orb import from_nvlist, retire, running_orb
from rtc.ports import ProvidedPort, RequiredPort, ServicePort
from vision_core import InputError


class _ServicePortServant(PortServant):
    def __init__(self, name: str, owner: Any, log: logging.Logger, port: ServicePort) -> None:
        super().__init__(name, owner, log, {"port.port_type": "CorbaPort"})
        self._port = port

    def _interfaces(self) -> list[Any]:
        return [interface_profile(self._port)]

    def _keys(self) -> list[tuple[str, str]]:
        return self._port.connector_keys(self.name.removesuffix(f".{self._port.name}"))


class ProviderServant(_ServicePortServant):
    def __init__(self, name: str, owner: Any, log: logging.Logger, port: ProvidedPort) -> None:
        super().__init__(name, owner, log, port)
        self._servant = port.servant
        self._ior = running_orb().object_to_string(port.servant._this())

    def _offer(self, profile: Any) -> None:
        set_properties(profile, {key: self._ior for keys in self._keys() for key in keys})

    def close(self) -> None:
        super().close()
        retire(self._servant)


class ConsumerServant(_ServicePortServant):
    _port: RequiredPort

    def __init__(self, name: str, owner: Any, log: logging.Logger, port: RequiredPort) -> None:
        super().__init__(name, owner, log, port)
        self._providers: dict[str, Any] = {}

    def _accept(self, profile: Any) -> None:
        properties = from_nvlist(profile.properties)
        iors = (properties.get(properties.get(long, short)) for short, long in self._keys())
        ior = next(filter(None, iors), "")
        try:
            provider = running_orb().string_to_object(ior) if ior.startswith("IOR:") else None
        except CORBA.SystemException:
            provider = None
        if provider is not None:
            self._port.peer = provider._unchecked_narrow(self._port.interface)
            self._providers[profile.connector_id] = self._port.peer
        elif properties.get("port.connection.strictness") == "strict":
            raise InputError(f"no port provides {self._port.type_name}.{self._port.instance_name}")

    def _release(self, connector_id: str) -> None:
        self._providers.pop(connector_id, None)
        self._port.peer = next(reversed(self._providers.values()), None)
