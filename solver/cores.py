"""How many cores the searches of this process may use. It never changes what a seed gives."""

import math
import os
from contextlib import suppress
from functools import cache
from pathlib import Path

from solver.messages import msg

_limit: dict[str, int | None] = {"most": None}


def limit_cores(most: int | None) -> None:
    """It holds at once, for searches under way too. None allows all that the process has."""
    if most is not None and most < 1:
        raise ValueError(msg("A search needs at least one core."))
    _limit["most"] = most


def cores() -> int:
    return min(_limit["most"] or available_cores(), available_cores())


@cache
def available_cores() -> int:
    """Those that the process may run on, within its container's quota."""
    affinity = getattr(os, "sched_getaffinity", None)
    count = len(affinity(0)) if affinity else os.cpu_count() or 1
    return math.ceil(min(count, cpu_quota(Path("/proc/self/cgroup"), Path("/sys/fs/cgroup"))))


def cpu_quota(membership: Path, root: Path) -> float:
    """In cores: the least among the process's control groups and their parents."""
    try:
        groups = [line.split(":", 2)[1:] for line in membership.read_text().splitlines()]
    except OSError:
        return math.inf
    quotas = [math.inf]
    for controllers, name in groups:
        group = Path(name.lstrip("/"))
        if not controllers:
            quotas += (_quota(root / one / "cpu.max") for one in (group, *group.parents))
        elif "cpu" in controllers.split(","):
            folders = (root / controllers / one for one in (group, *group.parents))
            quotas += (_quota(f / "cpu.cfs_quota_us", f / "cpu.cfs_period_us") for f in folders)
    return min(quotas)


def _quota(*files: Path) -> float:
    """The files hold microseconds allowed, or else "max" or -1, and those of the period."""
    with suppress(OSError, ValueError):
        allowed, period = map(int, " ".join(file.read_text() for file in files).split())
        if allowed > 0:
            return allowed / period
    return math.inf
