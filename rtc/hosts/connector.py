"""The properties of a connection, as both hosts read them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from rtc.conf import read_number, under
from rtc.idl import RTC
from rtc.ports import ProvidedPort, ServicePort
from vision_core.parsing import choose

MAX_BUFFER_LENGTH = 1024
DEFAULT_BUFFER_LENGTH, DEFAULT_BUFFER_BYTES = 8, 32 * 2**20
_POLICIES = ("all", "fifo", "skip", "new")
_SUBSCRIPTIONS = {
    "flush": "flush",
    "block": "flush",
    "new": "new",
    "nonblock": "new",
    "periodic": "periodic",
}


def interface_profile(port: ServicePort) -> Any:
    polarity = RTC.PROVIDED if isinstance(port, ProvidedPort) else RTC.REQUIRED
    return RTC.PortInterfaceProfile(port.instance_name, port.type_name, polarity)


def side_properties(properties: Mapping[str, str], side: str) -> dict[str, str]:
    """A connector's `dataport.` properties, with those for the `inport` or `outport` on top."""
    return under(properties, "dataport.") | under(properties, f"dataport.{side}.")


def is_little_endian(options: Mapping[str, str]) -> bool:
    order = options.get("serializer.cdr.endian", "little").split(",")[0]
    return choose(order, ("little", "big"), "serializer.cdr.endian") == "little"


@dataclass(frozen=True)
class Publishing:
    """How samples are pushed down one connection.

    `buffer_bytes` limits the waiting samples that nobody asked for, unless a length was chosen.
    """

    subscription: str
    policy: str
    period_s: float
    skip_count: int
    buffer_length: int
    buffer_bytes: float
    little_endian: bool

    @classmethod
    def of(cls, options: Mapping[str, str]) -> "Publishing":
        """From the out port's `side_properties`."""
        # RTSystemEditor writes the publisher's keys without their prefix.
        options = {**options, **under(options, "publisher.")}
        mode = options.get("io_mode") or options.get("subscription_type") or "flush"
        subscription = _SUBSCRIPTIONS[choose(mode, _SUBSCRIPTIONS, "subscription_type")]
        policy = choose(options.get("push_policy") or "new", _POLICIES, "push_policy")
        is_periodic = subscription == "periodic"
        rate = read_number(options, "push_rate", 1e-3, default="1000") if is_periodic else math.inf
        length = read_number(
            options, "buffer.length", 1, MAX_BUFFER_LENGTH, str(DEFAULT_BUFFER_LENGTH)
        )
        return cls(
            subscription=subscription,
            policy="all" if subscription == "flush" else policy,
            period_s=1 / rate,
            skip_count=int(read_number(options, "skip_count", 0, 1e9, "0")),
            buffer_length=int(length),
            buffer_bytes=DEFAULT_BUFFER_BYTES if length == DEFAULT_BUFFER_LENGTH else math.inf,
            little_endian=is_little_endian(options),
        )
