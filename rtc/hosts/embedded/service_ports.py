"""Service ports. A provider puts its IOR in the connector profile, and a consumer looks it up."""

import logging
from typing import Any

from omniORB import CORBA

from rtc.hosts.embedded.port import PortServant, set_properties
from rtc.idl import RTC
from rtc.orb import from_nvlist, retire, running_orb
from rtc.ports import ProvidedPort, RequiredPort, ServicePort
from vision_core import InputError


class _ServicePortServant(PortServant):
    def __init__(self, name: str, owner: Any, log: logging.Logger, port: ServicePort) -> None:
        super().__init__(name, owner, log, {"port.port_type": "CorbaPort"})
        is_provided = isinstance(port, ProvidedPort)
        polarity = RTC.PROVIDED if is_provided else RTC.REQUIRED
        self.interfaces = [RTC.PortInterfaceProfile(port.name, port.type_name, polarity)]
        # Interfaces of one type and name match by the short key. An editor can map long keys.
        interface = f"{port.type_name}.{port.name}"
        instance = name.removesuffix(f".{port.name}")
        self._short_key = f"port.{interface}"
        self._long_key = (
            f"{instance}.port.{port.name}.{'provided' if is_provided else 'required'}.{interface}"
        )


class ProviderServant(_ServicePortServant):
    def __init__(self, name: str, owner: Any, log: logging.Logger, port: ProvidedPort) -> None:
        super().__init__(name, owner, log, port)
        self._servant = port.servant
        self._ior = running_orb().object_to_string(port.servant._this())

    def _offer(self, profile: Any) -> None:
        set_properties(profile, {self._long_key: self._ior, self._short_key: self._ior})

    def close(self) -> None:
        super().close()
        retire(self._servant)


class ConsumerServant(_ServicePortServant):
    def __init__(self, name: str, owner: Any, log: logging.Logger, port: RequiredPort) -> None:
        super().__init__(name, owner, log, port)
        self._port = port
        self._providers: dict[str, Any] = {}

    def _accept(self, profile: Any) -> None:
        properties = from_nvlist(profile.properties)
        ior = properties.get(properties.get(self._long_key, self._short_key), "")
        try:
            provider = running_orb().string_to_object(ior) if ior.startswith("IOR:") else None
        except CORBA.SystemException:
            provider = None
        if provider is not None:
            self._port.peer = provider._unchecked_narrow(self._port.interface)
            self._providers[profile.connector_id] = self._port.peer
        elif properties.get("port.connection.strictness") == "strict":
            raise InputError(f"no port provides {self._short_key.removeprefix('port.')}")

    def _release(self, connector_id: str) -> None:
        self._providers.pop(connector_id, None)
        self._port.peer = next(reversed(self._providers.values()), None)
