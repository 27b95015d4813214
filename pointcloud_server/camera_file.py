"""A camera file that is read again whenever it changes, so that a new pose needs no restart."""

import logging
from pathlib import Path

from vision_core import Camera, InputError, load_camera

LOOK_PERIOD_S = 0.25


class CameraFile:
    """`camera` is the newest that was read whole. A file that turns bad later is only logged.

    With `may_be_absent`, a file that is yet to be written gives None, not an InputError.
    """

    def __init__(self, path: str, log: logging.Logger, *, may_be_absent: bool = False) -> None:
        self.path, self._log = path, log
        self._stamp, self._looked = self._read_stamp(), 0.0
        self.camera: Camera | None = None
        if self._stamp is None and may_be_absent:
            log.warning("%s is not there yet; until it is, the frames' calibration is used", path)
        else:
            self.camera = load_camera(path)

    def refresh(self, now: float, size: tuple[int, int]) -> None:
        """`size` is that of the images, which a new calibration must fit."""
        if now - self._looked < LOOK_PERIOD_S:
            return
        self._looked = now
        if (stamp := self._read_stamp()) == self._stamp:
            return
        self._stamp = stamp
        try:
            self.camera = load_camera(self.path).fit(*size)
        except InputError as error:
            self._log.warning("keeping the old calibration: %s", error)
        else:
            self._log.info("took the new calibration in %s", self.path)

    def _read_stamp(self) -> tuple[int, ...] | None:
        for name in (self.path, self.path.rpartition("#")[0]):  # FILE#NAME picks one of several
            try:
                status = Path(name).stat() if name else None
            except (OSError, ValueError):
                continue
            return status and (status.st_ino, status.st_mtime_ns, status.st_size)
        return None
