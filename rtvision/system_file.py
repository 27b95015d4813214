"""An RtsProfile file, which RTSystemEditor opens and `rtresurrect` and `rtstart` carry out."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from rtsprofile import (
    RTSPROFILE_SPEC_VERSION,
    component,
    config_set,
    exec_context,
    location,
    port_connectors,
    ports,
    rts_profile,
    targets,
)

from rtc.component import Component
from rtc.conf import parse_conf
from rtc.ports import ServicePort
from rtc.profile import PROFILE_DATE, component_id
from rtvision.systems import system_conf

_COLUMN_PX, _ROW_PX = 260, 130


@dataclass(frozen=True)
class Instance:
    """`cell` is its column and row in the editor's diagram. `rate_hz` is its context's."""

    kind: type[Component]
    name: str
    cell: tuple[float, float]
    settings: Mapping[str, str]
    rate_hz: float


@dataclass(frozen=True)
class Wire:
    """From a port to the port `into`, or of the same name. `rate_hz` makes a data wire periodic."""

    source: Instance
    port: str
    target: Instance
    rate_hz: float | None = None
    into: str = ""
    subscription: str = "new"


def instance_maker(system: str) -> Callable[..., Instance]:
    """`make(kind, number, cell, **settings)`: an instance at the rate of the system's rtc.conf."""
    conf = parse_conf(system_conf(system, ""))

    def make(
        kind: type[Component], number: int, cell: tuple[float, float], **settings: str
    ) -> Instance:
        key = "exec_cxt.periodic.rate"
        rate_hz = float(conf.get(f"{kind.category}.{kind.__name__}.{key}", conf[key]))
        return Instance(kind, f"{kind.__name__}{number}", cell, settings, rate_hz)

    return make


def system_xml(
    name: str, instances: Sequence[Instance], wires: Sequence[Wire], nameserver: str
) -> str:
    profile = rts_profile.RtsProfile()
    profile.id, profile.abstract = f"RTSystem:rtvision:{name}:1", f"rtvision's {name} system"
    profile.version = RTSPROFILE_SPEC_VERSION
    profile.creation_date = profile.update_date = PROFILE_DATE
    profile.components = [_component(instance, nameserver) for instance in instances]
    for wire in wires:
        _connect(profile, wire, nameserver)
    # rtsprofile writes this in lower case, which the editor's schema does not allow.
    return str(profile.save_to_xml()).replace('direction="right"', 'direction="RIGHT"')


def _component(instance: Instance, nameserver: str) -> Any:
    column, row = instance.cell
    entry = component.Component(
        id=component_id(instance.kind),
        path_uri=f"{nameserver}/{instance.name}.rtc",
        active_configuration_set="default",
        instance_name=instance.name,
        is_required=True,
        location=location.Location(
            round(80 + column * _COLUMN_PX), round(40 + row * _ROW_PX), -1, -1, "RIGHT"
        ),
    )
    for port in instance.kind.declared_ports():
        if isinstance(port, ServicePort):
            entry.service_ports.append(ports.ServicePort(f"{instance.name}.{port.name}"))
        else:
            entry.data_ports.append(ports.DataPort(f"{instance.name}.{port.name}"))
    values = config_set.ConfigurationSet("default")
    values.configuration_data = [
        config_set.ConfigurationData(*item) for item in instance.settings.items()
    ]
    entry.configuration_sets = [values]
    entry.execution_contexts = [exec_context.ExecutionContext("0", "PERIODIC", instance.rate_hz)]
    return entry


def _connect(profile: Any, wire: Wire, nameserver: str) -> None:
    ends = []
    into = wire.into or wire.port
    for instance, port in ((wire.source, wire.port), (wire.target, into)):
        ends.append(
            targets.TargetPort(
                component_id(instance.kind), instance.name, f"{instance.name}.{port}"
            )
        )
        ends[-1].properties["COMPONENT_PATH_ID"] = f"{nameserver}/{instance.name}.rtc"
    name = f"{wire.source.name}.{wire.port}_{wire.target.name}.{into}"
    declared: dict[str, Any] = {port.name: port for port in wire.source.kind.declared_ports()}
    if isinstance(declared[wire.port], ServicePort):
        service = port_connectors.ServicePortConnector(name, name, "", *ends)
        profile.service_port_connectors.append(service)
        return
    connector = port_connectors.DataPortConnector(
        connector_id=name,
        name=name,
        data_type=declared[wire.port].wire_type.repository_id,
        interface_type="corba_cdr",
        data_flow_type="push",
        subscription_type=wire.subscription if wire.rate_hz is None else "periodic",
        push_interval=wire.rate_hz or 0.0,  # a rate, despite its name
        source_data_port=ends[0],
        target_data_port=ends[1],
    )
    if wire.rate_hz is not None:
        connector.properties["dataport.publisher.push_rate"] = f"{wire.rate_hz:g}"
    profile.data_port_connectors.append(connector)
