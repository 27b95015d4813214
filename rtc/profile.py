"""A component's profile, derived from its declaration: OpenRTM's properties, and RTC.xml."""

from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from rtc.component import Component
from rtc.ports import InPort, OutPort, ProvidedPort, ServicePort
from rtc.settings import Setting

# The schema demands dates. A fixed one keeps the generated file the same from run to run.
PROFILE_DATE = "2026-12-21T00:00:00Z"
_NAMESPACES = {
    "xmlns:rtc": "http://www.openrtp.org/namespaces/rtc",
    "xmlns:rtcExt": "http://www.openrtp.org/namespaces/rtc_ext",
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
}
_ACTIONS = ("OnInitialize", "OnActivated", "OnDeactivated", "OnExecute")


def component_id(component: type[Component]) -> str:
    return f"RTC:{component.vendor}:{component.category}:{component.__name__}:{component.version}"


def profile_properties(component: type[Component]) -> dict[str, str]:
    """What OpenRTM calls a component's spec."""
    properties = {
        "implementation_id": component.__name__,
        "type_name": component.__name__,
        "description": component.description().splitlines()[0],
        "version": component.version,
        "vendor": component.vendor,
        "category": component.category,
        "activity_type": "PERIODIC",
        "kind": "DataFlowComponent",
        "max_instance": "0",
        "language": "Python",
        "lang_type": "SCRIPT",
    }
    for name, setting in component.declared_settings().items():
        properties[f"conf.default.{name}"] = setting.default
        properties[f"conf.__widget__.{name}"] = setting.widget
        properties[f"conf.__type__.{name}"] = setting.type_name
        if setting.constraint:
            properties[f"conf.__constraints__.{name}"] = setting.constraint
    return properties


def spec_list(component: type[Component]) -> list[str]:
    """A module's `NAME_spec`, by which OpenRTM finds a component that was not preloaded."""
    return [*(word for entry in profile_properties(component).items() for word in entry), ""]


def rtc_xml(component: type[Component]) -> str:
    """The RtcProfile 0.2 that RTSystemEditor's offline editor and RTCBuilder read."""
    spec = profile_properties(component)
    root = Element(
        "rtc:RtcProfile", {"rtc:version": "0.2", "rtc:id": component_id(component), **_NAMESPACES}
    )
    _add(
        root,
        "BasicInfo",
        extension="basic_info_ext",
        name=spec["type_name"],
        **{key: spec[key] for key in ("description", "category", "vendor", "version")},
        componentType="STATIC",
        activityType=spec["activity_type"],
        componentKind=spec["kind"],
        executionType="PeriodicExecutionContext",
        executionRate="1000.0",
        maxInstances=spec["max_instance"],
        creationDate=PROFILE_DATE,
        updateDate=PROFILE_DATE,
    )
    actions = _add(root, "Actions")
    for action in _ACTIONS:
        _add(actions, action, implemented="true")
    configuration = _add(root, "ConfigurationSet")
    for name, setting in component.declared_settings().items():
        _add_setting(configuration, name, setting)
    for port in component.declared_ports():
        if isinstance(port, InPort | OutPort):
            kind = "DataInPort" if isinstance(port, InPort) else "DataOutPort"
            _add(
                root,
                "DataPorts",
                "dataport_ext",
                name=port.name,
                portType=kind,
                type=port.wire_type.idl_name,
            )
    for port in component.declared_ports():
        if isinstance(port, ServicePort):
            _add(
                _add(root, "ServicePorts", "serviceport_ext", name=port.name),
                "ServiceInterface",
                "serviceinterface_ext",
                name=port.name,
                instanceName=port.name,
                type=port.type_name,
                direction="Provided" if isinstance(port, ProvidedPort) else "Required",
            )
    for element in root:
        if element.tag.endswith("Ports"):
            is_input = element.get("rtc:portType") == "DataInPort"
            element.set("rtcExt:position", "LEFT" if is_input else "RIGHT")
    _add(root, "Language", "language_ext", kind="Python")
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _add(parent: Element, tag: str, extension: str = "", **attributes: str) -> Element:
    element = SubElement(parent, f"rtc:{tag}", {f"rtc:{k}": v for k, v in attributes.items()})
    if extension:
        element.set("xsi:type", f"rtcExt:{extension}")
    return element


def _add_constraint(parent: Element, tag: str, **attributes: str) -> Element:
    return _add(_add(_add(parent, "Constraint"), "ConstraintUnitType"), tag, "", **attributes)


def _add_setting(parent: Element, name: str, setting: Setting[Any]) -> None:
    element = _add(
        parent,
        "Configuration",
        "configuration_ext",
        name=name,
        type=setting.type_name,
        defaultValue=setting.default,
    )
    if setting.choices:
        either = _add_constraint(element, "Or")
        for option in setting.choices:
            _add(
                _add_constraint(either, "propertyIsEqualTo", matchCase="false"), "Literal"
            ).text = option
    elif setting.limits:
        between = _add_constraint(element, "propertyIsBetween")
        for tag, limit in zip(("LowerBoundary", "UpperBoundary"), setting.limits, strict=True):
            _add(between, tag).text = str(limit)
    SubElement(
        element, "rtcExt:Properties", {"rtcExt:name": "__widget__", "rtcExt:value": setting.widget}
    )
