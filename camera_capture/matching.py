"""Which frames of free-running cameras belong together."""

from collections.abc import Sequence

MIN_GAIN_S = 0.002  # of skew, for which it is worth waiting a frame


def closest_in_time(times: Sequence[Sequence[float]], periods: Sequence[float]) -> list[int] | None:
    """For each camera, the place in its `times` of the frame to use; or None, to wait.

    Each camera's times rise. `periods` are the cameras' frame intervals, 0 where unknown.
    """
    if not all(times):
        return None
    moment = min(each[-1] for each in times)
    places = [min(range(len(each)), key=lambda at: abs(each[at] - moment)) for each in times]
    chosen = [each[place] for each, place in zip(times, places, strict=True)]
    skew_s = max(chosen) - min(chosen)
    # The earliest cameras' next frames may fit better. None is waited for twice.
    for camera in sorted(range(len(chosen)), key=chosen.__getitem__)[:-1]:
        if len(times[camera]) > 1:
            break
        chosen[camera] += periods[camera]
        if max(chosen) - min(chosen) < skew_s - MIN_GAIN_S:
            return None
    return places
