"""SDOPackage::Configuration: named sets of settings, one of them active."""

import threading
from collections.abc import Mapping
from typing import Any

from rtc.conf import under
from rtc.idl import SDOPackage, SDOPackage__POA
from rtc.orb import from_nvlist, to_nvlist
from vision_core import InputError


class ConfigurationServant(SDOPackage__POA.Configuration):
    """Starts from a component's `conf.SET.NAME` properties. A set whose name starts with an
    underscore describes the settings to an editor, and cannot be active.
    """

    def __init__(self, properties: Mapping[str, str]) -> None:
        self._lock = threading.Lock()
        self._sets: dict[str, dict[str, str]] = {"default": {}}
        for key, value in under(properties, "conf.").items():
            set_id, _, name = key.partition(".")
            self._sets.setdefault(set_id, {})[name] = value
        self._active = properties.get("configuration.active_config") or "default"
        if not self._can_be_active(self._active):
            raise InputError(
                f"configuration.active_config: no conf.{self._active}.* key makes that set"
            )

    def settings(self) -> dict[str, str]:
        """The active set, over the default one."""
        with self._lock:
            return self._sets["default"] | self._sets[self._active]

    def get_configuration_sets(self) -> list[Any]:
        with self._lock:
            return [self._describe(set_id) for set_id in self._sets]

    def get_configuration_set(self, config_id: str) -> Any:
        with self._lock:
            if config_id not in self._sets:
                raise SDOPackage.InvalidParameter(f"there is no configuration set {config_id!r}")
            return self._describe(config_id)

    def get_active_configuration_set(self) -> Any:
        with self._lock:
            return self._describe(self._active)

    def set_configuration_set_values(self, configuration_set: Any) -> bool:
        with self._lock:
            if configuration_set.id not in self._sets:
                return False
            self._sets[configuration_set.id] |= from_nvlist(configuration_set.configuration_data)
            return True

    def add_configuration_set(self, configuration_set: Any) -> bool:
        with self._lock:
            if not configuration_set.id or configuration_set.id in self._sets:
                return False
            self._sets[configuration_set.id] = from_nvlist(configuration_set.configuration_data)
            return True

    def remove_configuration_set(self, config_id: str) -> bool:
        with self._lock:
            return (
                config_id not in ("default", self._active)
                and self._sets.pop(config_id, None) is not None
            )

    def activate_configuration_set(self, config_id: str) -> bool:
        with self._lock:
            if not self._can_be_active(config_id):
                raise SDOPackage.InvalidParameter(f"{config_id!r} is no set that can be active")
            self._active = config_id
            return True

    def add_service_profile(self, profile: Any) -> bool:
        """There are no observers. RTSystemEditor polls when it is told so."""
        return False

    def remove_service_profile(self, service_id: str) -> bool:
        return False

    def add_organization(self, organization: Any) -> bool:
        return False

    def get_configuration_parameters(self) -> list[Any]:
        return []

    def get_configuration_parameter_values(self) -> list[Any]:
        return to_nvlist(self.settings())

    def _can_be_active(self, set_id: str) -> bool:
        return set_id in self._sets and not set_id.startswith("_")

    def _describe(self, set_id: str) -> Any:
        return SDOPackage.ConfigurationSet(set_id, "", to_nvlist(self._sets[set_id]))
