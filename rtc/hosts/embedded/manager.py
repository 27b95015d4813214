"""Loads modules, creates components, and takes them down again. It has no CORBA face of its own,
so no peer can make it load or create anything.
"""

import importlib.util
import logging
import os
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Mapping
from pathlib import Path

from rtc.catalog import component_names, load_component
from rtc.component import Component
from rtc.conf import read_number, split_list, split_query
from rtc.hosts.embedded import lacks
from rtc.hosts.embedded.log import configure_logging
from rtc.hosts.embedded.options import DEFAULTS, component_properties, expand, ignored_manager_keys
from rtc.hosts.embedded.registrar import Registrar
from rtc.hosts.embedded.rtobject import ComponentServant
from rtc.hosts.embedded.wiring import Wiring
from rtc.modules import MODULES_FOLDER
from rtc.nameserver import configured_nameservers
from rtc.orb import start_orb
from rtc.settings import parse_flag
from vision_core import InputError
from vision_core.errors import naming

log = logging.getLogger("rtvision.manager")


def serve(conf: Mapping[str, str], stop: threading.Event) -> None:
    """Do what `conf` says, and return when `stop` is set or the last component has exited."""
    endpoints = ",".join(conf.get(key, "") for key in ("corba.endpoints", "corba.endpoint"))
    conf = DEFAULTS | dict(conf)
    configure_logging(conf)
    interval_s = read_number(conf, "naming.update.interval", 0.1)
    with naming("manager.shutdown_on_nortcs"):
        ends_when_empty = parse_flag(conf["manager.shutdown_on_nortcs"])
    start_orb(endpoints.strip(", ") or DEFAULTS["corba.endpoints"], conf["corba.args"])
    manager = Manager(conf)
    try:
        manager.start()
        refreshed = time.monotonic()
        while not stop.wait(0.1) and (manager.components or not ends_when_empty):
            if time.monotonic() - refreshed > interval_s:
                manager.refresh_names()
                refreshed = time.monotonic()
    finally:
        manager.close()


class Manager:
    def __init__(self, conf: Mapping[str, str]) -> None:
        self.components: dict[str, ComponentServant] = {}
        self._conf = conf
        self._types: dict[str, type[Component] | None] = dict.fromkeys(component_names())
        self._created: Counter[str] = Counter()
        self._registrar = Registrar(configured_nameservers(conf), log)
        self._lock = threading.RLock()

    def register(self, component: type[Component]) -> None:
        self._types[component.__name__] = component

    def start(self) -> None:
        self._each("manager.modules.preload", self._load)
        self._each("manager.components.precreate", self._create)
        owners = [f"{(kind or Component).category}.{name}" for name, kind in self._types.items()]
        owners += [
            f"{each.properties['category']}.{each.name}" for each in self.components.values()
        ]
        for key in ignored_manager_keys(self._conf, owners):
            if ".conf." in key:
                log.warning("ignoring %s: no component has that name", key)
            else:
                log.warning("ignoring %s: the embedded host does not use it", key)
        if not self.components:
            raise InputError(
                "manager.components.precreate names no component; "
                f"list some of: {', '.join(self._types)}"
            )
        references = {name: each.reference for name, each in self.components.items()}
        wiring = Wiring(references, self._registrar.addresses)
        self._each("manager.components.preconnect", wiring.connect)
        self._each("manager.components.preactivation", wiring.activate)
        log.info("ready on the embedded host: %s", ", ".join(references))

    def refresh_names(self) -> None:
        with self._lock:
            self._registrar.refresh()

    def remove(self, component: ComponentServant) -> None:
        with self._lock:
            if self.components.get(component.name) is component:
                self._registrar.remove(component.reference)
                component.close()
                del self.components[component.name]

    def close(self) -> None:
        for component in list(self.components.values()):
            self.remove(component)

    def _each(self, key: str, action: Callable[[str], None]) -> None:
        for entry in split_list(self._conf[key]):
            with naming(f"{key}: {entry}"):
                action(entry)

    def _load(self, entry: str) -> None:
        """Import `NAME.py` from the load path, and call its `NAMEInit`."""
        if Path(entry).suffix not in ("", ".py"):
            raise lacks("modules in other languages than Python")
        folders = [*split_list(self._conf["manager.modules.load_path"]), str(MODULES_FOLDER)]
        files = (
            Path(os.path.expandvars(Path(folder, entry))).with_suffix(".py") for folder in folders
        )
        if (file := next(filter(Path.is_file, files), None)) is None:
            raise InputError(
                f"it is in none of {', '.join(folders)}; check manager.modules.load_path"
            )
        if file.resolve().parent == MODULES_FOLDER:
            return  # one of ours, which is imported if it is created
        spec = importlib.util.spec_from_file_location(file.stem, file)
        assert spec is not None and spec.loader is not None  # any .py file has both
        module = sys.modules[file.stem] = importlib.util.module_from_spec(spec)
        sys.path.append(str(file.resolve().parent))  # as OpenRTM does, for the files beside it
        try:
            spec.loader.exec_module(module)
            getattr(module, f"{file.stem}Init")(self)
        except Exception as error:  # it is the user's code, and may fail in any way
            if getattr(error, "name", None) in ("OpenRTM_aist", "RTC", "registerFactory"):
                raise lacks("way to run components written for OpenRTM_aist") from None
            raise InputError(f"it does not load: {type(error).__name__}: {error}") from None

    def _create(self, entry: str) -> None:
        type_name, arguments = split_query(entry)
        if type_name.count(":") >= 3:  # RTC:vendor:category:name:language:version
            type_name = type_name.split(":")[3]
        if "Composite" in type_name and type_name not in self._types:
            raise lacks("composites")
        if type_name not in self._types:
            raise InputError(
                f"there is no such component; choose from {', '.join(self._types)}, "
                "or add its file to manager.modules.preload"
            )
        component = self._types[type_name] or load_component(type_name)
        name = arguments.get("instance_name") or f"{type_name}{self._created[type_name]}"
        self._created[type_name] += 1
        if name in self.components:
            raise InputError(f"{name} exists already; give each its own instance_name")
        properties, ignored = component_properties(self._conf, component, name, arguments)
        for key in ignored:
            log.warning("ignoring %s of %s: the embedded host does not use it", key, name)
        servant = self.components[name] = ComponentServant(component(name), properties, self.remove)
        for pattern in split_list(properties["naming.formats"]):
            self._registrar.add(expand(pattern, properties), servant.reference)
