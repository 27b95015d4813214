"""Keeping a host's memory level under glibc. Elsewhere these do nothing.

glibc gives each thread a heap of its own, and never returns the last megabytes freed there. A host
has a thread for each connection, so every receiver that once stalled would leave its queue behind.
"""

import ctypes
import platform

_GLIBC = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None
_M_ARENA_MAX = -8


def share_one_heap() -> None:
    """Threads that start from now on get no new heap."""
    if _GLIBC:
        _GLIBC.mallopt(_M_ARENA_MAX, 1)


def release_freed_memory() -> None:
    if _GLIBC:
        _GLIBC.malloc_trim(ctypes.c_size_t(0))
