"""What every browser page has: a viser server that stays private, and values that go stale."""

from typing import Generic, TypeVar

import numpy as np
from scipy.spatial.transform import Rotation

from vision_core.arrays import Floats
from vision_view.server import PrivateServer

T = TypeVar("T")

STALE_AFTER_S = 1.5  # what has not been renewed for this long is taken off, never shown as live
PANEL_WIDTH_PX = 380


class Page:
    """Serves the page at `url` until closed. z is up, and the panel is docked on the right."""

    def __init__(self, host: str = "127.0.0.1", port: int = 8080) -> None:
        self._server = PrivateServer(host, port)
        self.url = f"http://{host}:{self._server.get_port()}/"
        self._server.scene.set_up_direction("+z")
        gui = self._server.gui
        gui.configure_theme(show_logo=False, show_share_button=False)
        gui.main_panel.dock_right()
        gui.main_panel.set_width(PANEL_WIDTH_PX)

    @property
    def is_watched(self) -> bool:
        """Whether a browser is open. While none is, nothing needs drawing."""
        return bool(self._server.get_clients())

    def close(self) -> None:
        self._server.stop()


class Latest(Generic[T]):
    """A value that falls back to `nothing` when it is not renewed."""

    def __init__(self, nothing: T, stale_after_s: float = STALE_AFTER_S) -> None:
        self._stale_after_s = stale_after_s
        self.value = self._nothing = nothing
        self._renewed = 0.0

    def renew(self, value: T | None, now: float) -> bool:
        """Whether it has changed."""
        if value is not None:
            self.value, self._renewed = value, now
        elif self.value is not self._nothing and now - self._renewed > self._stale_after_s:
            self.value = self._nothing
        else:
            return False
        return True


def wxyz(pose: Floats) -> Floats:
    """A pose's rotation as viser takes it."""
    xyzw: Floats = Rotation.from_matrix(pose[:3, :3].copy()).as_quat()
    return np.roll(xyzw, 1)
