"""How many cores a run may use."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

VARIABLES = "SLURM_CPUS_PER_TASK", "OMP_NUM_THREADS"
OWN_GROUPS = Path("/proc/self/cgroup")
CGROUPS = Path("/sys/fs/cgroup")


def allowed_cores() -> int:
    try:
        return len(os.sched_getaffinity(0))
    except AttributeError:  # macOS and Windows
        return os.cpu_count() or 1


def available_cores() -> int:
    """The least of what the system, a container and a batch scheduler allow."""
    return min(allowed_cores(), *_named_limits(), *_quotas(), 1024)


def _named_limits() -> Iterator[int]:
    for name in VARIABLES:
        first = os.environ.get(name, "").partition(",")[0].strip()  # OpenMP's is a list by level
        if first.isdecimal() and int(first) > 0:
            yield int(first)


def _quotas() -> Iterator[int]:
    """In cores, rounded up. A group's quota binds those below it too."""
    try:
        lines = OWN_GROUPS.read_text().splitlines()
    except OSError:
        return
    for line in lines:
        _, controllers, group = line.split(":", 2)
        if controllers and "cpu" not in controllers.split(","):
            continue
        files = ["cpu.cfs_quota_us", "cpu.cfs_period_us"] if controllers else ["cpu.max"]
        own = Path(group.lstrip("/"))
        for folder in own, *own.parents:
            with suppress(OSError, ValueError, ZeroDivisionError):  # also where it says `max`
                texts = ((CGROUPS / controllers / folder / name).read_text() for name in files)
                quota, period = map(int, " ".join(texts).split())
                if quota > 0:
                    yield math.ceil(quota / period)
