"""RTC::RTObject: the face that a component shows to the tools."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from rtc.component import Component
from rtc.conf import read_number
from rtc.hosts.embedded import lacks
from rtc.hosts.embedded.configuration import ConfigurationServant
from rtc.hosts.embedded.context import MIN_RATE_HZ, ContextServant
from rtc.hosts.embedded.data_ports import InPortServant, OutPortServant
from rtc.hosts.embedded.port import PortServant
from rtc.hosts.embedded.service_ports import ConsumerServant, ProviderServant
from rtc.hosts.lifecycle import ERROR_PROPERTY, Lifecycle
from rtc.idl import RTC, OpenRTM__POA, SDOPackage
from rtc.orb import retire, to_nvlist
from rtc.ports import InPort, OutPort, Port, ProvidedPort, RequiredPort

_PORT_SERVANTS: dict[type, Callable[..., PortServant]] = {
    InPort: InPortServant,
    OutPort: OutPortServant,
    ProvidedPort: ProviderServant,
    RequiredPort: ConsumerServant,
}
_PROFILE_KEYS = ("instance_name", "type_name", "description", "version", "vendor", "category")


class ComponentServant(OpenRTM__POA.DataFlowComponent):
    """`on_exit` is called when a tool asks the component to exit."""

    def __init__(
        self,
        component: Component,
        properties: Mapping[str, str],
        on_exit: Callable[["ComponentServant"], None],
    ) -> None:
        self.name = component.name
        self.properties = dict(properties)
        self._log = component.log
        self._on_exit = on_exit
        self._configuration = ConfigurationServant(properties)
        rate = read_number(properties, "exec_cxt.periodic.rate", MIN_RATE_HZ)
        timeout_s = read_number(properties, "exec_cxt.transition_timeout", 0)
        self.reference = self._this()
        self._configuration_reference = self._configuration._this()
        self._ports: list[PortServant] = []
        report = partial(self.properties.__setitem__, ERROR_PROPERTY)
        lifecycle = Lifecycle(component, report, self._add_port)
        lifecycle.create(self._configuration.settings())
        self._context = ContextServant(
            self.reference,
            lifecycle,
            self._configuration.settings,
            self._log,
            rate=rate,
            timeout_s=timeout_s,
        )

    def _add_port(self, port: Port) -> None:
        name = f"{self.name}.{port.name}"
        self._ports.append(_PORT_SERVANTS[type(port)](name, self.reference, self._log, port))

    def close(self) -> None:
        self._context.close()
        for port in self._ports:
            port.close()
        retire(self._configuration)
        retire(self)

    def exit(self) -> Any:
        self._on_exit(self)
        return RTC.RTC_OK

    def get_component_profile(self) -> Any:
        # The configuration sets hold the settings; their first values here would mislead.
        shown = {
            key: value
            for key, value in self.properties.copy().items()
            if not key.startswith("conf.")
        }
        ports = [port.get_port_profile() for port in self._ports]
        return RTC.ComponentProfile(
            *(shown[key] for key in _PROFILE_KEYS), ports, None, to_nvlist(shown)
        )

    def get_ports(self) -> list[Any]:
        return [port.reference for port in self._ports]

    def get_configuration(self) -> Any:
        return self._configuration_reference

    def is_alive(self, context: Any) -> bool:
        return bool(self._context.reference._is_equivalent(context))

    def get_context(self, handle: int) -> Any:
        return self._context.reference if handle == 0 else None

    def get_context_handle(self, context: Any) -> int:
        return 0 if self.is_alive(context) else -1

    def get_owned_contexts(self) -> list[Any]:
        return [self._context.reference]

    def attach_context(self, context: Any) -> int:
        self._log.error("%s", lacks("shared execution contexts or composites"))
        return -1

    def get_sdo_id(self) -> str:
        return self.name

    def get_sdo_type(self) -> str:
        return self.properties["description"]

    def get_device_profile(self) -> Any:
        keys = ("category", "vendor", "type_name", "version")
        return SDOPackage.DeviceProfile(*(self.properties[key] for key in keys), [])

    def get_sdo_service(self, service_id: str) -> Any:
        raise SDOPackage.InvalidParameter(str(lacks("SDO services")))

    def _nothing(self) -> list[Any]:
        return []

    get_participating_contexts = get_owned_organizations = get_organizations = _nothing
    get_service_profiles = get_status_list = _nothing

    def _not_now(self, *_: Any) -> Any:
        return RTC.PRECONDITION_NOT_MET

    initialize = finalize = detach_context = _not_now
