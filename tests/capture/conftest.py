import sys

import pytest

DRIVERS = ("pykinect2", "pykinect2024", "pylibfreenect2", "pyrealsense2")


class _NoDrivers:
    @staticmethod
    def find_spec(name, path=None, target=None):
        if name in DRIVERS:
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)


@pytest.fixture
def install(monkeypatch):
    """Hides any real driver, and gives the function that puts a stand-in's modules in place."""
    for name in [name for name in sys.modules if name.partition(".")[0] in DRIVERS]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setattr(sys, "meta_path", [_NoDrivers, *sys.meta_path])

    def put(modules):
        for name, module in modules.items():
            monkeypatch.setitem(sys.modules, name, module)

    return put
