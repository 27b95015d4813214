"""Our ports as OpenRTM's, carrying CDR that `rtc.wire` packs instead of IDL objects."""

import logging
from dataclasses import dataclass, field
from functools import cache
from types import SimpleNamespace
from typing import Any

import OpenRTM_aist

from rtc.hosts.connector import interface_profile, side_properties
from rtc.hosts.delivery import Fanout
from rtc.idl import RTC
from rtc.orb import from_nvlist, impatient, is_gone, to_nvlist
from rtc.ports import InPort, OutPort, Port, ProvidedPort, RequiredPort, Sample, ServicePort
from vision_core import InputError


@dataclass
class _Packed:
    """Stands where OpenRTM expects an IDL object: a sample to send, or the bytes that came."""

    _NP_RepositoryId: str
    sample: Sample | None = None
    cdr: bytes = b""
    little_endian: bool = True
    tm: SimpleNamespace = field(default_factory=SimpleNamespace)  # OpenRTM may stamp a time here


class _Serializer(OpenRTM_aist.CORBA_CdrMemoryStream):
    """Passes our bytes through. Other components in the process get the stock behaviour."""

    def serialize(self, data: Any) -> Any:
        if not isinstance(data, _Packed):
            return super().serialize(data)
        return self.SERIALIZE_OK, data.sample.cdr(self._endian) if data.sample else data.cdr

    def deserialize(self, cdr: bytes, data_type: Any) -> Any:
        if not isinstance(data_type, _Packed):
            return super().deserialize(cdr, data_type)
        return self.SERIALIZE_OK, _Packed(data_type._NP_RepositoryId, None, cdr, self._endian)


@cache
def _register_serializer(repository_id: str) -> None:
    factories = OpenRTM_aist.SerializerFactories.instance()
    factories.addSerializer("cdr", _Serializer, _Packed(repository_id))


class _SafePort:
    """Mends how OpenRTM lists a port's connections. It comes before OpenRTM's class."""

    def updateConnectors(self: Any) -> None:
        """OpenRTM's own raises at its first look at a killed peer, takes a slow one for dead, and
        takes the port's two locks in the opposite order to a connection's.
        """
        for profile in list(self._profile.connector_profiles):
            if any(is_gone(impatient(port)) for port in profile.ports):
                self.disconnect(profile.connector_id)

    # These give copies: omniORB crashes if a list shrinks while it is being sent.
    def get_connector_profiles(self) -> list[Any]:
        return list(super().get_connector_profiles())  # type: ignore[misc]

    def get_port_profile(self) -> Any:
        profile = super().get_port_profile()  # type: ignore[misc]
        profile.connector_profiles = list(profile.connector_profiles)
        return profile


class _DataPort(_SafePort):
    """What the two directions share. It comes before OpenRTM's class among the bases."""

    def __init__(self, port: InPort[Any] | OutPort[Any]) -> None:
        self._repository_id = port.wire_type.repository_id
        _register_serializer(self._repository_id)
        super().__init__(port.name, _Packed(self._repository_id))  # type: ignore[call-arg]

    def init(self, properties: Any) -> None:
        # A `direct` connection would hand a _Packed to a component that expects an IDL object.
        # With `shared_memory`, a peer would name the memory that we open and resize.
        for key in ("provider_types", "consumer_types"):
            properties.setProperty(key, "corba_cdr,data_service")
        super().init(properties)  # type: ignore[misc]


class DataInPort(_DataPort, OpenRTM_aist.InPort):
    def __init__(self, port: InPort[Any]) -> None:
        super().__init__(port)
        self._port = port

    def collect(self) -> None:
        """Move what OpenRTM's connectors hold into the component's port."""
        for connector in list(self.connectors()):
            buffer = connector.getBuffer()
            is_pull = isinstance(connector, OpenRTM_aist.InPortPullConnector)
            for _ in range(1 if is_pull else buffer.readable() if buffer else 0):
                status, packed = connector.read(_Packed(self._repository_id))
                if status == self.PORT_OK:
                    self._port.deliver(packed.cdr, packed.little_endian)


class DataOutPort(_DataPort, OpenRTM_aist.OutPort):
    """OpenRTM makes every connection. The usual ones, push over corba_cdr, are then fed by our
    Fanout; pull and data_service stay with OpenRTM's connectors.
    """

    def __init__(self, port: OutPort[Any], log: logging.Logger) -> None:
        super().__init__(port)
        self._log = log
        self._fanout = Fanout(log, self.disconnect)
        self._stock: dict[str, Any] = {}
        port.outlet = self

    @property
    def connected(self) -> bool:
        return self._fanout.connected or bool(self._stock)

    def send(self, sample: Sample) -> None:
        self._fanout.send(sample)
        for connector_id, connector in list(self._stock.items()):
            try:
                status = connector.write(_Packed(self._repository_id, sample))
            except AttributeError:  # OpenRTM empties a connector that is disconnected meanwhile
                continue
            if status == self.CONNECTION_LOST:
                self.disconnect(connector_id)

    def subscribeInterfaces(self, profile: Any) -> Any:
        if (result := super().subscribeInterfaces(profile)) != RTC.RTC_OK:
            return result
        options = side_properties(from_nvlist(profile.properties), "outport")
        route = [
            options.get(key, "").strip().lower() for key in ("dataflow_type", "interface_type")
        ]
        if route != ["push", "corba_cdr"] or options.get("marshaling_type", "cdr") != "cdr":
            self._stock[profile.connector_id] = self.getConnectorById(profile.connector_id)
            return result
        try:
            self._fanout.add(profile.connector_id, profile.name, options)
        except InputError as error:
            self._log.error("connection %s refused: %s", profile.name, error)
            return RTC.BAD_PARAMETER
        return result

    def unsubscribeInterfaces(self, profile: Any) -> None:
        self._fanout.remove(profile.connector_id)
        self._stock.pop(profile.connector_id, None)
        super().unsubscribeInterfaces(profile)


class CorbaPort(_SafePort, OpenRTM_aist.CorbaPort):
    """Its service answers in every state, as on the embedded host. A stock one raises
    OBJECT_NOT_EXIST in its callers while the component is inactive.
    """

    def __init__(self, port: ServicePort) -> None:
        super().__init__(port.name)
        self._port = port
        if isinstance(port, ProvidedPort):
            self.registerProvider(port.instance_name, port.type_name, port.servant)
        elif isinstance(port, RequiredPort):
            self.registerConsumer(port.instance_name, port.type_name, _Consumer(port))
        super().activateInterfaces()

    def get_port_profile(self) -> Any:
        self._profile.interfaces = [interface_profile(self._port)]  # a setting may rename it
        return super().get_port_profile()

    def publishInterfaces(self, profile: Any) -> Any:
        """A provider answers to each of its names."""
        if (result := super().publishInterfaces(profile)) == RTC.RTC_OK and self._providers:
            keys = {key for pair in self._keys() for key in pair}
            profile.properties[:] = [each for each in profile.properties if each.name not in keys]
            profile.properties += to_nvlist(dict.fromkeys(sorted(keys), self._providers[0].ior()))
        return result

    def findProviderOld(self, nvlist: Any, consumer: Any) -> tuple[bool, str]:
        """A consumer looks under each of its names."""
        properties = from_nvlist(nvlist)
        ior = next(filter(None, (properties.get(short) for short, _ in self._keys())), "")
        return bool(ior), ior

    def _keys(self) -> list[tuple[str, str]]:
        return self._port.connector_keys(self._ownerInstanceName)

    def activateInterfaces(self) -> None:
        pass

    def deactivateInterfaces(self) -> None:
        pass

    def close(self) -> None:
        # Left to the garbage collector, OpenRTM's provider holders would outlive the manager,
        # and their destructor would start a second one with the default settings.
        self._providers.clear()


class _Consumer:
    """What OpenRTM's CorbaPort calls when a provider comes and goes."""

    def __init__(self, port: RequiredPort) -> None:
        self._port = port

    def setObject(self, reference: Any) -> bool:
        self._port.peer = reference._unchecked_narrow(self._port.interface)
        return True

    def releaseObject(self) -> None:
        self._port.peer = None


def add_port(owner: Any, port: Port, log: logging.Logger) -> Any:
    """Give the OpenRTM component `owner` the twin of `port`, and return it."""
    hosted: Any
    if isinstance(port, InPort):
        owner.addInPort(port.name, hosted := DataInPort(port))
    elif isinstance(port, OutPort):
        owner.addOutPort(port.name, hosted := DataOutPort(port, log))
    elif isinstance(port, ServicePort):
        owner.addPort(hosted := CorbaPort(port))
    return hosted
