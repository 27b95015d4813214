"""What runs the components: OpenRTM-aist-Python where it is installed, or the embedded host."""

from typing import Any

from rtc.component import Component
from rtc.hosts.heap import share_one_heap


def register(manager: Any, component: type[Component]) -> None:
    """Offer a component to the manager of either host. A module's `NAMEInit` calls this."""
    if hasattr(manager, "registerFactory"):
        from rtc.hosts.openrtm import register_factory

        share_one_heap()
        register_factory(manager, component)
    else:
        manager.register(component)
