"""RTC::PortService: how connections are made and broken.

A connector profile lists its ports in order. Each port adds what it offers to the profile, passes
it to the next, and on the way back takes up what the others offered.
"""

import logging
import threading
import uuid
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from omniORB import CORBA

from rtc.idl import RTC, RTC__POA
from rtc.orb import from_nvlist, impatient, is_gone, retire, to_nvlist
from vision_core import InputError


class PortServant(RTC__POA.PortService):
    """Subclasses fill in `_offer`, `_accept` and `_release`; the first two may raise InputError."""

    def __init__(
        self, name: str, owner: Any, log: logging.Logger, properties: dict[str, str]
    ) -> None:
        self.name = name
        self.log = log
        self._owner = owner
        self._properties = properties
        self._connectors: dict[str, Any] = {}
        self._lock = threading.Lock()  # never held during a call to a peer
        self.reference = self._this()

    def _interfaces(self) -> list[Any]:
        return []

    def _offer(self, profile: Any) -> None:
        """Add to `profile.properties` what the other ports need."""

    def _accept(self, profile: Any) -> None:
        """Take up what the other ports have added."""

    def _release(self, connector_id: str) -> None:
        """Undo whatever the other two did."""

    def close(self) -> None:
        self.disconnect_all()
        retire(self)

    def get_port_profile(self) -> Any:
        connectors, properties = self.get_connector_profiles(), to_nvlist(self._properties)
        return RTC.PortProfile(
            self.name, self._interfaces(), self.reference, connectors, self._owner, properties
        )

    def get_connector_profiles(self) -> list[Any]:
        for profile in list(self._connectors.values()):
            if any(map(is_gone, self._peers(profile))):
                self.disconnect(profile.connector_id)
        return list(self._connectors.values())

    def get_connector_profile(self, connector_id: str) -> Any:
        return self._connectors.get(connector_id) or RTC.ConnectorProfile("", "", [], [])

    def connect(self, profile: Any) -> tuple[Any, Any]:
        if not profile.ports or None in profile.ports:
            return RTC.BAD_PARAMETER, profile
        profile.connector_id = profile.connector_id or str(uuid.uuid4())
        if any(
            known.connector_id == profile.connector_id for known in self.get_connector_profiles()
        ):
            return RTC.PRECONDITION_NOT_MET, profile
        result, profile = self._pass_on(profile.ports[0], profile)
        if result != RTC.RTC_OK:
            _notify_first_alive(
                profile.ports, profile.connector_id
            )  # OpenRTM's ports keep a failed one
        return result, profile

    def notify_connect(self, profile: Any) -> tuple[Any, Any]:
        connector_id = profile.connector_id
        if None in profile.ports or len(self._peers(profile)) != len(profile.ports) - 1:
            return RTC.BAD_PARAMETER, profile  # this port must be listed, and only once
        if self._is_duplicate(profile) or not self._reserve(profile):
            self.log.warning("connection %s refused: the ports are connected already", profile.name)
            return RTC.PRECONDITION_NOT_MET, profile
        result = RTC.RTC_OK
        try:
            self._offer(profile)
            if later := self._later_ports(profile):
                result, profile = self._pass_on(later[0], profile)
            if result == RTC.RTC_OK:
                self._accept(profile)
        except InputError as error:
            self.log.error("connection %s refused: %s", profile.name, error)
            result = RTC.BAD_PARAMETER
        with self._lock:
            is_made = result == RTC.RTC_OK and connector_id in self._connectors
            if is_made:
                self._connectors[connector_id] = profile
        if not is_made:
            self._forget(connector_id)
            _notify_first_alive(self._later_ports(profile), connector_id)
        return result, profile

    def disconnect(self, connector_id: str) -> Any:
        if (profile := self._connectors.get(connector_id)) is None:
            return RTC.BAD_PARAMETER
        _notify_first_alive(profile.ports, connector_id)
        self.notify_disconnect(connector_id)  # in case the chain broke before it reached us
        return RTC.RTC_OK

    def notify_disconnect(self, connector_id: str) -> Any:
        if connector_id not in self._connectors:
            return RTC.BAD_PARAMETER
        if profile := self._forget(connector_id):
            _notify_first_alive(self._later_ports(profile), connector_id)
        return RTC.RTC_OK

    def disconnect_all(self) -> Any:
        for connector_id in list(self._connectors):
            self.disconnect(connector_id)
        return RTC.RTC_OK

    def _reserve(self, profile: Any) -> bool:
        with self._lock:
            return self._connectors.setdefault(profile.connector_id, profile) is profile

    def _forget(self, connector_id: str) -> Any:
        with self._lock:
            profile = self._connectors.pop(connector_id, None)
            self._release(connector_id)
        return profile

    def _pass_on(self, port: Any, profile: Any) -> tuple[Any, Any]:
        try:
            result, profile = port.notify_connect(profile)
        except CORBA.SystemException as error:
            self.log.error(
                "connection %s: a port does not answer (%s)", profile.name, type(error).__name__
            )
            return RTC.RTC_ERROR, profile
        return result, profile

    def _peers(self, profile: Any) -> list[Any]:
        return [
            impatient(port) for port in profile.ports if not port._is_equivalent(self.reference)
        ]

    def _later_ports(self, profile: Any) -> list[Any]:
        place = [port._is_equivalent(self.reference) for port in profile.ports].index(True)
        return list(profile.ports[place + 1 :])

    def _is_duplicate(self, profile: Any) -> bool:
        if (
            from_nvlist(profile.properties).get("dataport.allow_dup_connection", "").upper()
            == "YES"
        ):
            return False
        connected = [peer for known in self.get_connector_profiles() for peer in self._peers(known)]
        return any(
            peer._is_equivalent(other) for peer in self._peers(profile) for other in connected
        )


def set_properties(profile: Any, entries: Mapping[str, str]) -> None:
    """Put entries in a connector profile, in place of any that a saved system brought along."""
    kept = [entry for entry in profile.properties if entry.name not in entries]
    profile.properties = kept + to_nvlist(entries)


def _notify_first_alive(ports: list[Any], connector_id: str) -> None:
    """A port that hears of a disconnection tells those after it."""
    for port in ports:
        with suppress(CORBA.SystemException):
            if impatient(port).notify_disconnect(connector_id) != RTC.BAD_PARAMETER:
                return
