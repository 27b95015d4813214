"""The checkout's files that derive from the declarations and templates. `make docs` writes them."""

from pathlib import Path

from rtc.catalog import component_names, load_component
from rtc.component import Component
from rtc.ports import InPort, OutPort, Port, ProvidedPort, ServicePort
from rtc.profile import rtc_xml
from rtvision.systems import SYSTEMS, system_conf, system_file
from vision_core.files import write_file

_NOTICE = "<!-- Generated from the declarations by `make docs`. -->"


def generated_files() -> dict[str, str]:
    """Their contents, by path from the root of the checkout."""
    files = {"rtc.conf": system_conf("rtc", "rtc/modules")}
    for name in SYSTEMS:
        if xml := system_file(name):
            files[f"examples/{name}.conf"] = system_conf(name, "rtc/modules")
            files[f"examples/{name}.xml"] = xml
    components = list(map(load_component, component_names()))
    files["docs/components/README.md"] = index_page(components)
    for component in components:
        files[f"docs/components/{component.__name__}/README.md"] = manual_page(component)
        files[f"docs/components/{component.__name__}/RTC.xml"] = rtc_xml(component)
    return files


def index_page(components: list[type[Component]]) -> str:
    rows = [
        f"| [{name}]({name}/README.md) | {component.description().splitlines()[0]} |"
        for component in components
        for name in [component.__name__]
    ]
    return "\n".join([_NOTICE, "# Components\n", "| component | job |\n| --- | --- |", *rows, ""])


def manual_page(component: type[Component]) -> str:
    lines = [
        _NOTICE,
        f"# {component.__name__}\n",
        f"{component.description()}\n",
        f"Category `{component.category}`. Profile: [RTC.xml](RTC.xml).\n",
        "## Ports\n",
        "| port | kind | type | carries |\n| --- | --- | --- | --- |",
        *(
            f"| `{port.name}` | {_kind_and_type(port)} | {port.doc} |"
            for port in component.declared_ports()
        ),
        "\n## Settings\n",
        "They are read when the component is activated.\n",
        "| setting | default | values | meaning |\n| --- | --- | --- | --- |",
    ]
    for name, setting in component.declared_settings().items():
        values = (
            "{:.12g} to {:.12g}".format(*setting.limits)
            if setting.limits
            else ", ".join(setting.choices)
        )
        default = f"`{setting.default}`" if setting.default else "empty"
        lines.append(f"| `{name}` | {default} | {values or 'text'} | {setting.doc} |")
    return "\n".join([*lines, ""])


def _kind_and_type(port: Port) -> str:
    if isinstance(port, ServicePort):
        return (
            f"{'provides' if isinstance(port, ProvidedPort) else 'requires'} | `{port.type_name}`"
        )
    assert isinstance(port, InPort | OutPort)
    return f"{'in' if isinstance(port, InPort) else 'out'} | `{port.wire_type.idl_name}`"


if __name__ == "__main__":
    for path, text in generated_files().items():
        write_file(Path(path), text.encode())
