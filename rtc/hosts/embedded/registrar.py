"""Keeps the components' names on the name servers."""

import logging
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from omniORB import CORBA

from rtc.nameserver import Address
from rtc.naming import Directory
from rtc.orb import impatient, is_gone
from vision_core import MiddlewareError


class Registrar:
    """Raises MiddlewareError if there are addresses and none of them answers."""

    def __init__(self, addresses: Sequence[Address], log: logging.Logger) -> None:
        self.addresses = addresses
        self._log = log
        self._names: dict[str, Any] = {}
        self._directories: dict[Address, Directory] = {}
        self.refresh()
        if addresses and not self._directories:
            raise MiddlewareError("; ".join(address.absence() for address in addresses))
        for address in set(addresses) - self._directories.keys():
            log.warning("%s", address.absence())

    def add(self, path: str, reference: Any) -> None:
        """Takes the name over, as OpenRTM does; usually from a process that was killed."""
        self._names[path] = reference
        for directory in list(self._directories.values()):
            try:
                if (holder := directory.resolve(path)) and not is_gone(impatient(holder)):
                    self._log.warning(
                        "taking %s from a component that still runs; to keep both, "
                        "give this one its own instance_name or naming.formats",
                        path,
                    )
                directory.bind(path, reference)
            except (CORBA.SystemException, CORBA.UserException) as error:
                raise MiddlewareError(
                    f"{directory.address} does not take the name {path!r} "
                    f"({type(error).__name__}); check naming.formats"
                ) from None

    def remove(self, reference: Any) -> None:
        for path in [path for path, named in self._names.items() if named is reference]:
            del self._names[path]
            for directory in self._directories.values():
                with suppress(CORBA.SystemException, CORBA.UserException):
                    directory.unbind(path, reference)

    def refresh(self) -> None:
        """Register again with a name server that has come back, or has lost a name."""
        for address in self.addresses:
            try:
                directory = self._directories.get(address) or Directory(address)
                for path, reference in self._names.items():
                    if directory.resolve(path) is None:
                        directory.bind(path, reference)
                self._directories[address] = directory
            except (CORBA.SystemException, CORBA.UserException, MiddlewareError):
                if self._directories.pop(address, None):
                    self._log.warning("%s", address.absence())
