"""Pushing samples to receivers over corba_cdr, on both hosts.

Each connection has its own thread and a bounded queue, so that a slow, frozen or dead receiver
holds up nothing but itself. OpenRTM's own publishers do not give that: `flush` waits for the
slowest receiver, and one refused message ends a connection.
"""

import logging
import threading
import time
from collections import deque
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import omniORB
from omniORB import CORBA

from rtc.conf import MESSAGE_LIMIT
from rtc.hosts.connector import Publishing
from rtc.hosts.heap import release_freed_memory
from rtc.idl import OpenRTM
from rtc.orb import CALLER_THREAD, OMNIORB_MESSAGE_LIMIT, is_gone, is_timeout, running_orb
from rtc.ports import Sample
from vision_core import InputError

# A `flush` writer waits for its receivers, but for no longer than one frame at 30 Hz.
FLUSH_PATIENCE_S = 1 / 30
# After a message was refused for its size, ones as large are held back for this long.
OVERSIZE_PAUSE_S = 5.0
# In an orderly disconnection, the receiver may go a moment before we hear of it.
DISCONNECT_GRACE_S = 0.2


class _Queued(NamedTuple):
    cdr: bytes
    counted: bool


class Fanout:
    """The connections of one out port. `on_lost` gets the id of one whose receiver is gone."""

    def __init__(self, log: logging.Logger, on_lost: Callable[[str], object]) -> None:
        self._log = log
        self._on_lost = on_lost
        self._links: dict[str, _Link] = {}

    @property
    def connected(self) -> bool:
        return bool(self._links)

    def add(self, connector_id: str, name: str, options: Mapping[str, str]) -> None:
        """`options` are the out port's `side_properties`. Raises InputError if they are wrong."""
        publishing = Publishing.of(options)
        try:
            receiver = running_orb().string_to_object(options["corba_cdr.inport_ior"])
            receiver = receiver._unchecked_narrow(OpenRTM.InPortCdr)
        except (KeyError, AttributeError, CORBA.SystemException):
            raise InputError(
                "no in port has offered corba_cdr; connect an out port to one"
            ) from None
        if (full_policy := options.get("buffer.write.full_policy") or "overwrite") != "overwrite":
            self._log.warning(
                "connection %s: ignoring buffer.write.full_policy %s", name, full_policy
            )
        self._links[connector_id] = _Link(
            name, receiver, publishing, self._log, lambda: self._on_lost(connector_id)
        )

    def remove(self, connector_id: str) -> None:
        if link := self._links.pop(connector_id, None):
            link.close()

    def send(self, sample: Sample) -> None:
        links = list(self._links.values())
        for link in links:
            link.offer(sample)
        deadline = time.monotonic() + FLUSH_PATIENCE_S
        for link in links:
            link.wait_if_flush(deadline)


class _Link:
    """One connection: a queue, and the thread that empties it into the receiver."""

    def __init__(
        self,
        name: str,
        receiver: Any,
        publishing: Publishing,
        log: logging.Logger,
        on_lost: Callable[[], object],
    ) -> None:
        self._name, self._receiver, self._publishing = name, receiver, publishing
        self._log, self._on_lost = log, on_lost
        self._queue: deque[_Queued] = deque(maxlen=publishing.buffer_length)
        self._changed = threading.Condition()
        self._is_closed = False
        self._offered = 0
        self._sending_since: float | None = None
        self._last_took_s = 0.0
        self._refused_size, self._refused_until = 0, 0.0
        self._complaints: set[str] = set()
        threading.Thread(target=self._run, name=f"{CALLER_THREAD} {name}", daemon=True).start()

    def offer(self, sample: Sample) -> None:
        policy = self._publishing.policy
        self._offered += 1
        if policy == "skip" and (self._offered - 1) % (self._publishing.skip_count + 1):
            return
        cdr = sample.cdr(self._publishing.little_endian)
        with self._changed:
            if policy == "new" and self._queue and not self._queue[-1].counted:
                self._queue.pop()
            self._make_room(len(cdr))
            self._queue.append(_Queued(cdr, sample.counted))
            self._changed.notify_all()

    def wait_if_flush(self, deadline: float) -> None:
        """Wait until all is delivered, unless the receiver has shown itself to be slow."""
        with self._changed:
            busy_s = 0.0 if self._sending_since is None else time.monotonic() - self._sending_since
            is_prompt = max(busy_s, self._last_took_s) < FLUSH_PATIENCE_S
            if self._publishing.subscription == "flush" and is_prompt:
                self._changed.wait_for(self._is_idle, deadline - time.monotonic())

    def close(self) -> None:
        with self._changed:
            self._is_closed = True
            self._queue.clear()
            self._changed.notify_all()

    def _make_room(self, size: int) -> None:
        excess = size + sum(len(each.cdr) for each in self._queue) - self._publishing.buffer_bytes
        while excess > 0 and self._queue and not self._queue[0].counted:
            excess -= len(self._queue.popleft().cdr)

    def _is_idle(self) -> bool:
        return self._is_closed or (not self._queue and self._sending_since is None)

    def _run(self) -> None:
        self._deliver_until_closed()
        release_freed_memory()  # the queue of a receiver that had stalled

    def _deliver_until_closed(self) -> None:
        not_before = 0.0
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._is_closed, not_before - time.monotonic())
                self._changed.wait_for(lambda: self._is_closed or self._queue)
                if self._is_closed:
                    return
                started = self._sending_since = time.monotonic()
                cdr = self._queue.popleft().cdr
            is_alive = self._put(cdr)
            del cdr  # so that the next message can have its memory
            with self._changed:
                self._sending_since, self._last_took_s = None, time.monotonic() - started
                if not (self._queue and self._publishing.policy == "all"):
                    not_before = started + self._publishing.period_s
                self._changed.notify_all()
                if not is_alive:
                    self._changed.wait_for(lambda: self._is_closed, DISCONNECT_GRACE_S)
            if not is_alive and not self._is_closed:
                self._log.info("connection %s: the receiver is gone; removing it", self._name)
                self.close()
                self._on_lost()

    def _put(self, cdr: bytes) -> bool:
        """Send one message, and say whether the receiver still exists."""
        if len(cdr) >= self._refused_size and time.monotonic() < self._refused_until:
            return True
        try:
            if (status := self._receiver.put(cdr)) != OpenRTM.PORT_OK:
                self._complain(f"the receiver answers {status}, and loses data")
        except CORBA.SystemException as error:
            if is_timeout(error):
                self._complain("the receiver does not answer in time; skipping data until it does")
            elif is_gone(self._receiver):
                return False
            else:
                self._explain(error, len(cdr))
        return True

    def _explain(self, error: Any, size: int) -> None:
        # A receiver that meets its limit may just close the socket, which reads as COMM_FAILURE.
        is_hung_up = isinstance(error, CORBA.COMM_FAILURE) and size > OMNIORB_MESSAGE_LIMIT - 1024
        if not (is_hung_up or isinstance(error, CORBA.MARSHAL)):
            self._complain(f"sending failed with {type(error).__name__}; going on")
            return
        self._refused_size, self._refused_until = size, time.monotonic() + OVERSIZE_PAUSE_S
        is_ours = error.minor == omniORB.MARSHAL_MessageSizeExceedLimitOnClient
        self._complain(
            f"messages are too large for {'this process' if is_ours else 'the receiver'} and are "
            f"skipped. Add this line to its rtc.conf and restart it: "
            f"corba.args: -ORBgiopMaxMsgSize {MESSAGE_LIMIT * (1 + size // MESSAGE_LIMIT)}"
        )

    def _complain(self, message: str) -> None:
        if message not in self._complaints and not self._is_closed:
            self._complaints.add(message)
            self._log.warning("connection %s: %s", self._name, message)
