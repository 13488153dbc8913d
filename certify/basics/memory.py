"""Amounts of memory: how much is free, and how people write them."""

import re
import sys
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

from certify.basics.errors import InputError

_UNITS = "KMGT"
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def available_memory() -> int:
    """Return the bytes that this process can still take: from the machine, container and ulimit."""
    import psutil

    used = psutil.Process().memory_info()
    room = [psutil.virtual_memory().available]
    for name in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            room.append(int(Path(name).read_text()) - used.rss)
    if (capped := room_under_cap()) is not None:
        room.append(capped)
    return max(min(room), 0)


def room_under_cap() -> int | None:
    """Return the bytes that `ulimit -v` and `ulimit -d` leave, if either is set. Linux only."""
    room = []
    if sys.platform == "linux":
        import resource

        for kind, column in ((resource.RLIMIT_AS, 0), (resource.RLIMIT_DATA, 5)):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                with suppress(OSError):
                    pages = int(Path("/proc/self/statm").read_text().split()[column])
                    room.append(max(limit - pages * resource.getpagesize(), 0))
    return min(room, default=None)


def parse_size(size: int | str) -> int:
    """Return a number of bytes, given as such or as text with a unit.

    >>> parse_size("1.5GB"), parse_size("2 MiB")
    (1500000000, 2097152)
    """
    if type(size) is int and size > 0:
        return size
    match = re.fullmatch(r"(\d{1,12}(?:\.\d{1,12})?) *([KMGT])(I?)B?", str(size).strip().upper())
    if not match:
        raise InputError(f'the memory limit "{size}" is not a size such as 500MB or 8GB.')
    return int(Fraction(match[1]) * (1024 if match[3] else 1000) ** (_UNITS.index(match[2]) + 1))


def size_text(size: int) -> str:
    """
    >>> size_text(723_520_360)
    '723.5 MB'
    """
    power = min(max((len(str(size)) - 1) // 3, 1), len(_UNITS))
    return f"{size / 1000**power:,.1f} {_UNITS[power - 1]}B"
