"""Which keys of rtc.conf the embedded host follows, and the properties that a component gets."""

import os
import re
import socket
from collections.abc import Iterable, Mapping

from rtc.component import Component
from rtc.conf import read_conf, under
from rtc.orb import LOOPBACK_ENDPOINT
from rtc.profile import profile_properties
from vision_core.errors import naming

# Keys that a component inherits, and may also be given for its type or its instance alone.
_INHERITED = {
    "exec_cxt.periodic.rate": "1000",
    "exec_cxt.transition_timeout": "5",
    "naming.formats": "%h.host_cxt/%n.rtc",
}
DEFAULTS = {
    **_INHERITED,
    "corba.args": "",
    "corba.endpoint": "",
    "corba.endpoints": LOOPBACK_ENDPOINT,
    "corba.nameservers": "localhost",
    "logger.enable": "YES",
    "logger.file_name": "./rtc%p.log",
    "logger.log_level": "INFO",
    "manager.components.preactivation": "",
    "manager.components.preconnect": "",
    "manager.components.precreate": "",
    "manager.modules.load_path": "./",
    "manager.modules.preload": "",
    "manager.shutdown_on_nortcs": "YES",
    "naming.enable": "YES",
    "naming.update.interval": "10",
}
# Keys that ask, with this value, for what the host does anyway.
_ALWAYS = {
    "exec_cxt.periodic.type": "PeriodicExecutionContext",
    "manager.corba_servant": "NO",
    "manager.is_master": "NO",
    "manager.modules.abs_path_allowed": "YES",
    "manager.termination_waittime": "0.1",
    "naming.type": "corba",
    "naming.update.enable": "YES",
}
_COMPONENT_KEY = re.compile(
    r"conf\.[^.]+\..+|configuration\.active_config|instance_name|config_file"
)


def ignored_manager_keys(conf: Mapping[str, str], owners: Iterable[str]) -> list[str]:
    """Those that are neither the host's nor under one of the `owners`, such as Vision.Viewer0."""
    prefixes = tuple(f"{owner}." for owner in owners)
    return [key for key in _unmet(conf) if key not in DEFAULTS and not key.startswith(prefixes)]


def component_properties(
    conf: Mapping[str, str],
    component: type[Component],
    instance_name: str,
    arguments: Mapping[str, str],
) -> tuple[dict[str, str], list[str]]:
    """An instance's properties, and the keys meant for it that are ignored.

    As in OpenRTM, each of these wins over those before it: the declaration, the manager's keys,
    the precreate arguments, the type's file, the type's keys, the instance's file, its keys.
    """
    given = dict(arguments)
    for name in (component.__name__, instance_name):
        own = under(conf, f"{component.category}.{name}.")
        if file := own.get("config_file"):
            with naming(f"{component.category}.{name}.config_file"):
                given |= read_conf(file)
        given |= own
    ignored = [
        key for key in _unmet(given) if key not in _INHERITED and not _COMPONENT_KEY.fullmatch(key)
    ]
    properties = profile_properties(component) | {key: conf[key] for key in _INHERITED}
    properties |= {key: value for key, value in given.items() if key not in ignored}
    return properties | {"instance_name": instance_name}, ignored


def _unmet(entries: Mapping[str, str]) -> list[str]:
    return [
        key
        for key, value in entries.items()
        if key not in _ALWAYS or _ALWAYS[key].lower() != value.lower()
    ]


def expand(pattern: str, properties: Mapping[str, str]) -> str:
    """Fill in the %n, %h and so on of `naming.formats` and `logger.file_name`."""
    keys = {
        "n": "instance_name",
        "t": "type_name",
        "m": "type_name",
        "v": "version",
        "V": "vendor",
        "c": "category",
    }
    values = {letter: properties.get(key, "") for letter, key in keys.items()}
    values |= {"h": socket.gethostname(), "p": str(os.getpid()), "M": "manager"}
    return re.sub("%(.)", lambda code: values.get(code[1], code[1]), os.path.expandvars(pattern))
