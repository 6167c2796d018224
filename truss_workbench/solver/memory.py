"""Refusing work that would not fit in memory, before it starts."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ..model.errors import InputError

_ALWAYS_FITS = 50e6  # bytes; asking the system takes longer than solving a small model
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def _kilobytes(path: str, key: str) -> int:
    return 1024 * int(Path(path).read_text().partition(f"{key}:")[2].partition("kB")[0])


def _limits() -> Iterator[int]:
    if sys.platform == "win32":
        status = (ctypes.c_uint64 * 8)(64)  # MEMORYSTATUSEX, which starts with its own size
        if ctypes.windll.kernel32.GlobalMemoryStatusEx(status):
            yield status[2]
        return
    import resource

    with suppress(OSError, ValueError):
        yield os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    with suppress(OSError, ValueError):
        yield _kilobytes("/proc/meminfo", "MemAvailable")
    with suppress(OSError, ValueError):
        if (limit := resource.getrlimit(resource.RLIMIT_AS)[0]) != resource.RLIM_INFINITY:
            yield limit - _kilobytes("/proc/self/status", "VmSize")
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            yield int(Path(path).read_text()) - _kilobytes("/proc/self/status", "VmRSS")


def available() -> float:
    """The bytes that this process can still have; infinite where the system does not say."""
    return min(_limits(), default=float("inf"))


def fits(needed: float) -> bool:
    return needed <= _ALWAYS_FITS or needed <= available()


def require_memory(needed: float, purpose: str, advice: str) -> None:
    if not fits(needed):
        raise InputError(
            f"The model is too large for this computer: {purpose} would need about {needed / 1e9:,.2f} GB of memory,"
            f" and {max(available(), 0) / 1e9:,.2f} GB are free. {advice}, or close other programs."
        )
