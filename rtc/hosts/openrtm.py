"""The OpenRTM host: a declared component as a true DataFlowComponentBase."""

import OpenRTM_aist  # isort: skip (it comes first, so that rtc.idl takes its stubs)

import logging
import os
import shlex
import signal
import sys
import threading
from collections.abc import Mapping
from functools import cache, partial
from typing import Any

from rtc.catalog import component_names, load_component
from rtc.component import Component
from rtc.conf import orb_arguments, split_list
from rtc.hosts.lifecycle import ERROR_PROPERTY, Lifecycle
from rtc.hosts.openrtm_ports import CorbaPort, DataInPort, add_port
from rtc.idl import RTC, USES_OPENRTM
from rtc.modules import MODULES_FOLDER
from rtc.nameserver import configured_nameservers
from rtc.orb import LOOPBACK_ENDPOINT, orb_failure
from rtc.profile import profile_properties
from vision_core import InputError, MiddlewareError


class HostedComponent(OpenRTM_aist.DataFlowComponentBase):
    def __init__(self, component_class: type[Component], manager: Any) -> None:
        super().__init__(manager)
        self._component_class = component_class
        self._profile_lock = threading.Lock()

    def get_component_profile(self) -> Any:
        """OpenRTM refills one list for every caller, and omniORB crashes if it is sending it."""
        with self._profile_lock:
            self._profile.properties = []
            return super().get_component_profile()

    def onInitialize(self) -> Any:
        component = self._component_class(self.getInstanceName())
        self._hosted_ports: list[Any] = []
        self._lifecycle = Lifecycle(
            component,
            partial(self._properties.setProperty, ERROR_PROPERTY),
            lambda port: self._hosted_ports.append(add_port(self, port, component.log)),
        )
        first_set = self._properties.getProperty("configuration.active_config", "default")
        self._lifecycle.create(self._settings(self._configsets.getConfigurationSet(first_set)))
        return RTC.RTC_OK

    def onActivated(self, ec_id: int) -> Any:
        self._collect()  # so that activation throws the stale samples away
        settings = self._settings(self._configsets.getActiveConfigurationSet())
        return _code(self._lifecycle.activate(settings))

    def onExecute(self, ec_id: int) -> Any:
        self._collect()
        return _code(self._lifecycle.execute())

    def onDeactivated(self, ec_id: int) -> Any:
        return _code(self._lifecycle.deactivate())

    def onFinalize(self) -> Any:
        for port in self._hosted_ports:
            if isinstance(port, CorbaPort):
                port.close()
        return RTC.RTC_OK

    def _settings(self, chosen_set: Any) -> dict[str, str]:
        return _as_dict(self._configsets.getConfigurationSet("default")) | _as_dict(chosen_set)

    def _collect(self) -> None:
        for port in self._hosted_ports:
            if isinstance(port, DataInPort):
                port.collect()


def _code(is_ok: bool) -> Any:
    return RTC.RTC_OK if is_ok else RTC.RTC_ERROR


def _as_dict(properties: Any) -> dict[str, str]:
    return {name: str(properties.getProperty(name)) for name in properties.propertyNames()}


def register_factory(manager: Any, component: type[Component]) -> None:
    if not USES_OPENRTM:
        raise MiddlewareError(
            "rtctree's stubs are loaded; import OpenRTM_aist before rtvision's rtc"
        )
    _prepare_process(manager)
    profile = OpenRTM_aist.Properties()
    for key, value in profile_properties(component).items():
        profile.setProperty(key, value)
    manager.registerFactory(profile, partial(HostedComponent, component), OpenRTM_aist.Delete)


@cache
def _prepare_process(manager: Any) -> None:
    """Make up for what a stock rtcd lacks: our log, a word on the name server, and SIGTERM."""
    conf = _as_dict(manager.getConfig())
    log = logging.getLogger("rtvision")
    log.setLevel(logging.DEBUG)  # OpenRTM applies logger.log_level
    log.propagate = False
    log.addHandler(_ToOpenRtm(manager))
    if conf["logger.enable"].upper() == "NO" or "stdout" not in conf["logger.file_name"].lower():
        console = logging.StreamHandler(sys.stderr)
        console.setLevel(logging.WARNING)
        console.setFormatter(logging.Formatter("%(name)s %(levelname)s %(message)s"))
        log.addHandler(console)

    try:
        for address in configured_nameservers(conf):
            if not address.is_listening():
                log.error("%s", address.absence())
    except InputError:
        pass  # an address of a form that only OpenRTM knows, such as ssliop:
    is_main = threading.current_thread() is threading.main_thread()
    if is_main and signal.getsignal(signal.SIGTERM) == signal.SIG_DFL:
        signal.signal(signal.SIGTERM, lambda *_: manager.terminate())


class _ToOpenRtm(logging.Handler):
    def __init__(self, manager: Any) -> None:
        super().__init__()
        self._manager = manager

    def emit(self, record: logging.LogRecord) -> None:
        stream = self._manager.getLogbuf(record.name.removeprefix("rtvision."))
        level = {"CRITICAL": "FATAL", "WARNING": "WARN"}.get(record.levelname, record.levelname)
        getattr(stream, f"RTC_{level}", stream.RTC_INFO)(self.format(record))


def _register_all(manager: Any) -> None:
    for name in component_names():
        register_factory(manager, load_component(name))


def serve(conf: Mapping[str, str], stop: threading.Event) -> None:
    """Run OpenRTM's manager as its rtcd does, but with the embedded host's safer defaults."""
    load_path = conf.get("manager.modules.load_path", "./")
    conf = {
        "corba.endpoints": conf.get("corba.endpoint", LOOPBACK_ENDPOINT),
        "manager.corba_servant": "NO",
        **conf,
        "corba.args": shlex.join(orb_arguments(conf.get("corba.args", ""))),
        "manager.modules.load_path": f"{MODULES_FOLDER},{load_path}",
    }
    options = [word for key, value in conf.items() for word in ("-o", f"{key}:{value}")]
    interrupt = signal.getsignal(signal.SIGINT)
    manager = OpenRTM_aist.Manager.init(["rtcd", "-f", os.devnull, *options])
    signal.signal(signal.SIGINT, interrupt)  # OpenRTM's own handler ends the process after 2 s
    if manager.getPOA() is None:
        raise orb_failure(conf["corba.endpoints"])
    manager.setModuleInitProc(_register_all)
    manager.activateManager()

    wanted = split_list(conf.get("manager.components.precreate", ""))
    created = [component.getInstanceName() for component in manager.getComponents()]
    is_complete = len(created) >= len(wanted)

    def stop_when_asked() -> None:
        if stop.is_set() or not is_complete:
            manager.terminate()

    manager.addTask(stop_when_asked, OpenRTM_aist.TimeValue(0.1))
    if is_complete:
        logging.getLogger("rtvision.manager").info("ready on OpenRTM: %s", ", ".join(created))
    manager.runManager()
    if not is_complete:
        raise InputError(
            f"manager.components.precreate asks for {', '.join(wanted)}, but OpenRTM made "
            f"{', '.join(created) or 'none'}; check the names and manager.modules.preload"
        )
