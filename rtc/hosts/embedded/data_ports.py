"""Push data ports over corba_cdr."""

import logging
from typing import Any

from omniORB.any import to_any

from rtc.hosts.connector import is_little_endian, side_properties
from rtc.hosts.delivery import Fanout
from rtc.hosts.embedded import lacks
from rtc.hosts.embedded.port import PortServant, set_properties
from rtc.idl import OpenRTM, OpenRTM__POA, SDOPackage
from rtc.orb import from_nvlist, retire, running_orb
from rtc.ports import InPort, OutPort
from vision_core import InputError

_ONLY_CHOICES = {"dataflow_type": "push", "interface_type": "corba_cdr", "marshaling_type": "cdr"}
_INPORT_REF = "dataport.corba_cdr.inport_ref"


class _DataPortServant(PortServant):
    def __init__(
        self, name: str, owner: Any, log: logging.Logger, port: InPort[Any] | OutPort[Any]
    ) -> None:
        is_in = isinstance(port, InPort)
        self._side = "inport" if is_in else "outport"
        self._data_type = port.wire_type.repository_id
        properties = {
            "port.port_type": "DataInPort" if is_in else "DataOutPort",
            "dataport.data_type": self._data_type,
            "dataport.dataflow_type": "push",
            "dataport.interface_type": "corba_cdr",
            "dataport.subscription_type": "Any" if is_in else "flush,new,periodic",
            "dataport.marshaling_types": "cdr",
        }
        super().__init__(name, owner, log, properties)

    def _options(self, profile: Any) -> dict[str, str]:
        return side_properties(from_nvlist(profile.properties), self._side)

    def _offer(self, profile: Any) -> None:
        options = self._options(profile)
        for key, choice in _ONLY_CHOICES.items():
            if (asked := options.get(key, choice).strip().lower()) != choice:
                raise lacks(f"{key} {asked}")
        if len(profile.ports) > 2:
            raise InputError("a data connection joins one out port and one in port")
        # OpenRTM's ports state their type too, under their own side.
        for key, stated in from_nvlist(profile.properties).items():
            is_type = key.endswith(".data_type") and stated.startswith("IDL:")
            if is_type and stated.lower() != self._data_type.lower():
                raise InputError(f"{self.name} carries {self._data_type}, not {stated}")
        # Every end, and rtcryo, must find these, so they are spelled out where they were left out.
        defaults = {
            **_ONLY_CHOICES,
            "data_type": self._data_type,
            "subscription_type": "flush",
            "serializer.cdr.endian": "little,big",
        }
        set_properties(
            profile, {f"dataport.{key}": options.get(key, value) for key, value in defaults.items()}
        )


class OutPortServant(_DataPortServant):
    def __init__(self, name: str, owner: Any, log: logging.Logger, port: OutPort[Any]) -> None:
        super().__init__(name, owner, log, port)
        port.outlet = self._fanout = Fanout(log, self.disconnect)

    def _accept(self, profile: Any) -> None:
        self._fanout.add(profile.connector_id, profile.name, self._options(profile))

    def _release(self, connector_id: str) -> None:
        self._fanout.remove(connector_id)


class InPortServant(_DataPortServant):
    def __init__(self, name: str, owner: Any, log: logging.Logger, port: InPort[Any]) -> None:
        super().__init__(name, owner, log, port)
        self._port = port
        self._inlets: dict[str, _Inlet] = {}

    def _offer(self, profile: Any) -> None:
        super()._offer(profile)
        inlet = _Inlet(self._port, is_little_endian(self._options(profile)))
        reference = inlet._this()
        self._inlets[profile.connector_id] = inlet
        ior = running_orb().object_to_string(reference)
        set_properties(profile, {"dataport.corba_cdr.inport_ior": ior})
        profile.properties.append(SDOPackage.NameValue(_INPORT_REF, to_any(reference)))

    def _release(self, connector_id: str) -> None:
        if inlet := self._inlets.pop(connector_id, None):
            retire(inlet)


class _Inlet(OpenRTM__POA.InPortCdr):
    """The receiving end of one connection."""

    def __init__(self, port: InPort[Any], little_endian: bool) -> None:
        self._port = port
        self._little_endian = little_endian

    def put(self, data: bytes) -> Any:
        self._port.deliver(data, self._little_endian)
        return OpenRTM.PORT_OK
