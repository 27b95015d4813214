"""A periodic execution context with one component, whose hooks all run in its thread."""

import logging
import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any

from rtc.hosts.embedded import lacks
from rtc.hosts.lifecycle import Lifecycle
from rtc.idl import RTC, RTC__POA
from rtc.orb import retire

MIN_RATE_HZ = 1e-3
EXIT_TIMEOUT_S = 5.0

# A change of state, and what it should end in.
_Transition = tuple[Callable[[], bool], Any]


class ContextServant(RTC__POA.ExecutionContextService):
    """A caller waits up to `timeout_s` for its change of state; a slower one still completes."""

    def __init__(
        self,
        owner: Any,
        lifecycle: Lifecycle,
        settings: Callable[[], dict[str, str]],
        log: logging.Logger,
        *,
        rate: float,
        timeout_s: float,
    ) -> None:
        self._owner, self._lifecycle, self._settings, self._log = owner, lifecycle, settings, log
        self._rate, self._timeout_s = rate, timeout_s
        self._state = RTC.INACTIVE_STATE
        self._is_running, self._is_closed = True, False
        self._request: tuple[_Transition, Future[bool]] | None = None
        self._changed = threading.Condition()
        self._thread = threading.Thread(target=self._run, name=log.name, daemon=True)
        self._thread.start()
        self.reference = self._this()

    def close(self) -> None:
        """Deactivate the component and end the thread."""
        with self._changed:
            self._is_closed = True
            self._changed.notify()
        self._thread.join(EXIT_TIMEOUT_S)
        retire(self)

    def activate_component(self, component: Any) -> Any:
        def activate() -> bool:
            return self._lifecycle.activate(self._settings())

        return self._change(component, RTC.INACTIVE_STATE, (activate, RTC.ACTIVE_STATE))

    def deactivate_component(self, component: Any) -> Any:
        return self._change(
            component, RTC.ACTIVE_STATE, (self._lifecycle.deactivate, RTC.INACTIVE_STATE)
        )

    def reset_component(self, component: Any) -> Any:
        return self._change(component, RTC.ERROR_STATE, (lambda: True, RTC.INACTIVE_STATE))

    def get_component_state(self, component: Any) -> Any:
        return self._state if self._owner._is_equivalent(component) else RTC.CREATED_STATE

    def is_running(self) -> bool:
        return self._is_running

    def start(self) -> Any:
        return self._set_running(True)

    def stop(self) -> Any:
        return self._set_running(False)

    def get_rate(self) -> float:
        return self._rate

    def set_rate(self, rate: float) -> Any:
        if not MIN_RATE_HZ <= rate < math.inf:
            return RTC.BAD_PARAMETER
        with self._changed:
            self._rate = rate
            self._changed.notify()
        return RTC.RTC_OK

    def get_kind(self) -> Any:
        return RTC.PERIODIC

    def get_profile(self) -> Any:
        return RTC.ExecutionContextProfile(RTC.PERIODIC, self._rate, self._owner, [self._owner], [])

    def add_component(self, component: Any) -> Any:
        self._log.error("%s", lacks("shared execution contexts or composites"))
        return RTC.UNSUPPORTED

    remove_component = add_component

    def _set_running(self, is_running: bool) -> Any:
        with self._changed:
            if self._is_running == is_running:
                return RTC.PRECONDITION_NOT_MET
            self._is_running = is_running
            self._changed.notify()
        return RTC.RTC_OK

    def _change(self, component: Any, needed_state: Any, transition: _Transition) -> Any:
        if not self._owner._is_equivalent(component):
            return RTC.BAD_PARAMETER
        outcome: Future[bool] = Future()
        with self._changed:
            if self._state != needed_state or self._request is not None:
                return RTC.PRECONDITION_NOT_MET
            self._request = transition, outcome
            self._changed.notify()
        has_failed = wait([outcome], self._timeout_s).done and not outcome.result()
        return RTC.RTC_ERROR if has_failed else RTC.RTC_OK

    def _run(self) -> None:
        last_cycle = -math.inf
        while not self._is_closed:
            with self._changed:
                is_cycling = self._is_running and self._state == RTC.ACTIVE_STATE
                due = last_cycle + 1 / self._rate
                if not (
                    self._is_closed or self._request or (is_cycling and time.monotonic() >= due)
                ):
                    self._changed.wait(due - time.monotonic() if is_cycling else None)
                    continue
            if self._request:
                self._serve_request(*self._request)
                last_cycle = -math.inf
            elif not self._is_closed:
                # A cycle that starts a little late keeps the beat; missed ones are not made up.
                now = time.monotonic()
                last_cycle = due if now - due < 1 / self._rate else now
                if not self._lifecycle.execute():
                    self._state = RTC.ERROR_STATE
        self._lifecycle.deactivate()

    def _serve_request(self, transition: _Transition, outcome: Future[bool]) -> None:
        action, goal = transition
        # The cycle that was running when deactivation was asked for may have failed.
        is_overtaken = self._state == RTC.ERROR_STATE and action == self._lifecycle.deactivate
        is_ok = not is_overtaken and action()
        with self._changed:
            self._state = goal if is_ok else RTC.ERROR_STATE
            self._request = None
        outcome.set_result(is_ok)
