"""Calls a component's hooks in the same way on both hosts."""

from collections.abc import Callable, Mapping
from contextlib import suppress

from rtc.component import Component
from rtc.ports import InPort, Port
from vision_core import VisionError

ERROR_PROPERTY = "rtvision.error"


class Lifecycle:
    """Each step returns whether it went well. `report` gets the cause of a failure, and "" at
    the next activation; the host shows it as the component's property ERROR_PROPERTY.
    `serve` gets each of the component's ports once, also one that its settings add.
    """

    def __init__(
        self,
        component: Component,
        report: Callable[[str], object],
        serve: Callable[[Port], object],
    ) -> None:
        self._component = component
        self._report, self._serve = report, serve
        self._served = 0
        self._is_active = False

    def create(self, settings: Mapping[str, str]) -> None:
        """The first settings may name ports. What is wrong with them is said at activation."""
        declared = self._component.declared_settings()
        with suppress(Exception):
            self._component.configure({k: v for k, v in settings.items() if k in declared})
        self._serve_new_ports()

    def activate(self, settings: Mapping[str, str]) -> bool:
        self._report("")
        if not self._attempt(lambda: self._component.configure(settings)):
            return False
        self._serve_new_ports()
        for port in self._component.ports:
            if isinstance(port, InPort):
                port.clear()  # what came while it was inactive is stale
        self._is_active = True
        return self._attempt(self._component.on_activate)

    def execute(self) -> bool:
        return self._is_active and self._attempt(self._component.on_execute)

    def deactivate(self) -> bool:
        was_active, self._is_active = self._is_active, False
        return not was_active or self._attempt(self._wind_down)

    def _serve_new_ports(self) -> None:
        for port in self._component.ports[self._served :]:
            self._serve(port)
        self._served = len(self._component.ports)

    def _wind_down(self) -> None:
        with self._component.opened:
            self._component.on_deactivate()

    def _attempt(self, hook: Callable[[], None]) -> bool:
        try:
            hook()
        except Exception as error:  # a component's bug must not take its neighbours down
            is_bug = not isinstance(error, VisionError)
            message = f"{type(error).__name__}: {error}" if is_bug else str(error)
            self._component.log.error("%s", message, exc_info=is_bug)
            self._report(message)
            self.deactivate()
            return False
        return True
