"""The suite's components: one for each file in rtc/modules. Each is imported when it is wanted."""

from importlib import import_module

from rtc.component import Component
from rtc.modules import MODULES_FOLDER


def component_names() -> list[str]:
    return sorted(file.stem for file in MODULES_FOLDER.glob("[A-Z]*.py"))


def load_component(name: str) -> type[Component]:
    component: type[Component] = getattr(import_module(f"rtc.modules.{name}"), name)
    return component
