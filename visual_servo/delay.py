"""Joint angles at other times: when an image was taken, and where the arm has been sent by now."""

import numpy as np

from vision_core.arrays import Floats


class History:
    """The newest `length` timed vectors, and the straight lines between them."""

    def __init__(self, time_s: float, value: Floats, length: int = 1024) -> None:
        self._times, self._values, self._length = np.array([time_s]), np.array([value]), length

    @property
    def span(self) -> tuple[float, float]:
        return float(self._times[0]), float(self._times[-1])

    @property
    def latest(self) -> Floats:
        return np.asarray(self._values[-1])

    def add(self, time_s: float, value: Floats) -> None:
        """A time that goes back replaces all that was later, as when a clock has been set."""
        end = int(np.searchsorted(self._times, time_s))
        kept = slice(max(end + 1 - self._length, 0), end)
        self._times = np.append(self._times[kept], time_s)
        self._values = np.vstack([self._values[kept], value])

    def has_hole_at(self, time_s: float, least_s: float) -> bool:
        """Whether the values around that time are further apart than `least_s`, and than usual."""
        gaps = np.diff(self._times)
        place = int(np.searchsorted(self._times, time_s)) - 1
        return bool(0 <= place < len(gaps) and gaps[place] > max(least_s, 3 * np.median(gaps)))

    def at(self, times_s: Floats | float) -> Floats:
        """The value at a time, or a row for each of many. Outside `span` it is the nearest."""
        place = np.interp(np.asarray(times_s), self._times, np.arange(len(self._times)))
        before, after = self._values[place.astype(int)], self._values[np.ceil(place).astype(int)]
        return np.asarray(before + (after - before) * (place % 1)[..., None])


class CommandDelay:
    """Finds how long a commanded move takes to show in the joint angles, up to 15 periods.

    Only changes are compared, so an arm that sags below its commands does not mislead it.
    """

    PERIODS = np.arange(16)
    MEMORY_RAD = 2.0  # evidence fades with the arm's travel, so that none is lost while it rests

    def __init__(self, commands: History) -> None:
        self.commands = commands
        self._misfit = np.zeros(len(self.PERIODS))
        self._gaps: Floats | None = None
        self._q = commands.latest

    @property
    def periods(self) -> int:
        return int(self._misfit.argmin())

    def catch_up(self, time_s: float, q: Floats, period_s: float) -> Floats:
        """`q` of that time, plus the moves that were commanded and do not show in it yet."""
        if np.isnan(q).any():
            return q
        gaps = q - self.commands.at(time_s - period_s * self.PERIODS)
        if self._gaps is not None:
            self._misfit *= np.exp(-np.abs(q - self._q).max() / self.MEMORY_RAD)
            self._misfit += np.square(gaps - self._gaps).sum(axis=1)
        self._gaps, self._q = gaps, q
        return np.asarray(self.commands.latest + gaps[self.periods])
