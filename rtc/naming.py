"""A client of one CORBA name server. Paths read `lab.host_cxt/CameraCapture0.rtc`."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import CosNaming
from omniORB import CORBA

from rtc.nameserver import Address
from rtc.orb import impatient, running_orb
from vision_core import MiddlewareError

MAX_BINDINGS = 10_000
MAX_DEPTH = 8

_NamingContext = CosNaming.NamingContext


class Directory:
    """Raises MiddlewareError if no name server answers. Later calls may raise CORBA's errors."""

    def __init__(self, address: Address) -> None:
        self.address = address
        self._made: list[list[Any]] = []
        self._root = _root_context(address)

    def resolve(self, path: str) -> Any:
        """The object under `path`, or None."""
        try:
            return self._root.resolve(_name(path))
        except _NamingContext.NotFound:
            return None

    def bind(self, path: str, reference: Any) -> None:
        """Register `reference` in place of whatever has the name, making contexts on the way."""
        name = _name(path)
        for depth in range(1, len(name)):
            with suppress(_NamingContext.AlreadyBound):
                self._root.bind_new_context(name[:depth])
                self._made.append(name[:depth])
        self._root.rebind(name, reference)

    def unbind(self, path: str, reference: Any) -> None:
        """Remove the name unless another has taken it, and the contexts of ours that are empty."""
        if (bound := self.resolve(path)) is not None and bound._is_equivalent(reference):
            self._root.unbind(_name(path))
        for name in reversed(self._made):
            with suppress(_NamingContext.NotEmpty, _NamingContext.NotFound):
                self._root.resolve(name)._narrow(_NamingContext).destroy()
                self._root.unbind(name)

    def paths(self) -> Iterator[str]:
        """Those of all the objects, in every context."""
        return _walk(self._root, "", MAX_DEPTH)


def _root_context(address: Address) -> Any:
    for _ in range(2):  # after a restart, the first call only finds the old socket dead
        try:
            root = impatient(running_orb().string_to_object(f"corbaloc::{address}/NameService"))
            if context := root._narrow(_NamingContext):
                return impatient(context)
        except CORBA.COMM_FAILURE:
            continue
        except CORBA.SystemException:
            break
    raise MiddlewareError(address.absence())


def _name(path: str) -> list[Any]:
    parts = (part.rpartition(".") for part in path.split("/") if part)
    return [
        CosNaming.NameComponent(*((id_, kind) if dot else (kind, ""))) for id_, dot, kind in parts
    ]


def _walk(context: Any, prefix: str, depth: int) -> Iterator[str]:
    for binding in context.list(MAX_BINDINGS)[0]:
        part = binding.binding_name[0]
        path = prefix + (f"{part.id}.{part.kind}" if part.kind else part.id)
        if binding.binding_type == CosNaming.nobject:
            yield path
        elif depth:
            inner = context.resolve(binding.binding_name)._narrow(_NamingContext)
            yield from _walk(inner, f"{path}/", depth - 1)
