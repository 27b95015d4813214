"""Which frames of free-running cameras belong together."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

MIN_GAIN_S = 0.002  # of skew, for which it is worth taking older frames, or waiting for newer

Times = Sequence[Sequence[float]]


def closest_in_time(times: Times, periods: Sequence[float]) -> list[int] | None:
    """For each camera, the place in its `times` of the frame to use; or None, to wait.

    Each camera's times rise. `periods` are the cameras' frame intervals, 0 where unknown.
    """
    if not all(times):
        return None
    choices = list(_choices(times))
    least_s = min(skew_s for skew_s, _ in choices)
    # A camera's next frame may fit better. Only its second is waited for, which bounds the wait.
    foreseen = [
        own if len(own) > 1 else [own[0], own[0] + period]
        for own, period in zip(times, periods, strict=True)
    ]
    if any(skew_s < least_s - MIN_GAIN_S for skew_s, _ in _choices(foreseen)):
        return None
    return max(places for skew_s, places in choices if skew_s <= least_s + MIN_GAIN_S)


def _choices(times: Times) -> Iterator[tuple[float, list[int]]]:
    """The skew and the places, with each frame in turn as the earliest of the set."""
    last_start = min(own[-1] for own in times)
    for start in (time for own in times for time in own if time <= last_start):
        places = [bisect_left(own, start) for own in times]
        yield max(own[place] for own, place in zip(times, places, strict=True)) - start, places
