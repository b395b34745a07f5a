"""Describes work and divides it, for threads and for a cluster alike.

Items are split into ranges. Ranges that add into one array are dealt out to lanes, each with its
own copy of the array, and the copies are summed in pairs. All this depends on the input alone,
never on the number of threads. That is why every thread count gives the same bytes.
"""

import math
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, Generic, TypeVar

import numpy as np

from motifsparse_cli.runtime.arrays import Floats

Item = TypeVar("Item")
Range = tuple[int, int]  # the first item, and one past the last

# Work is counted in steps of an inner loop, a nanosecond or two each.
THREADED_WORK = 200_000  # less than this is not worth waking a thread
LANE_WORK = 500_000  # pays for a lane, or for one of the first MIN_RANGES ranges
RANGE_WORK = 20_000_000  # pays for each further range
VISIBLE_WORK = 100_000_000  # less than this is over before a progress bar can be read
MIN_RANGES, MAX_RANGES = 64, 4096
MAX_LANES = 256


class Ranges(list[Range]):
    """Consecutive ranges that know their shares of the cost, which one hub can make very uneven."""

    def __init__(self, bounds: list[int], costs: Floats) -> None:
        super().__init__(pairwise(bounds))
        self._costs = costs

    @cached_property
    def shares(self) -> dict[Range, float]:
        total = float(self._costs.sum()) or 1
        return {part: float(self._costs[slice(*part)].sum()) / total for part in self}


def split(costs: Floats) -> Ranges:
    """Consecutive ranges of items, of about equal cost."""
    total = float(costs.sum())
    if total < THREADED_WORK:
        return Ranges([0, len(costs)], costs)
    count = int(min(MAX_RANGES, min(MIN_RANGES, 2 + total / LANE_WORK) + total / RANGE_WORK))
    count -= count % 2  # with three, a second thread would gain only half
    inner = costs.cumsum().searchsorted(np.arange(1, count) * (total / count))
    return Ranges(sorted({0, *inner.tolist(), len(costs)}), costs)


def split_evenly(size: int, count: int) -> list[Range]:
    """`count` consecutive ranges of about equal length, which cover range(size)."""
    return list(pairwise(size * i // count for i in range(count + 1)))


def lane_count(work: float, size: int) -> int:
    """How many private copies of an output of this size the work can pay for: a power of two."""
    if work < THREADED_WORK:
        return 1
    return 1 << int(math.log2(min(max(work / (32 * size + LANE_WORK), 2), MAX_LANES)))


def deal(ranges: list[Range], size: int, work: float) -> list[list[Range]]:
    """The ranges of each lane."""
    lanes = max(1, min(lane_count(work, size), len(ranges)))
    return [ranges[lane::lanes] for lane in range(lanes)]


def run_lane(task: Callable[[Range, Floats], object], size: int, ranges: list[Range]) -> Floats:
    """The lane's array, once task(range, array) has added each of its ranges."""
    out = np.zeros(size)
    for part in ranges:
        task(part, out)
    return out


def sum_in_pairs(parts: Iterator[Item], count: int, add: Callable[[Item, Item], Item]) -> Item:
    """The next `count` parts, added as a balanced tree: an order that a cluster can follow too."""
    if count == 1:
        return next(parts)
    left = sum_in_pairs(parts, count // 2, add)
    return add(left, sum_in_pairs(parts, count - count // 2, add))


@dataclass(frozen=True, eq=False)
class Fixed(Generic[Item]):
    """An argument that many tasks share. A worker gets it once, and keeps it while this lives."""

    value: Item


class Task:
    """Work that can run on another machine, which a closure cannot.

    task((first, stop), ...) is function(*arguments, first, stop, ...), with Fixed unwrapped.
    `prepare` first turns the arguments into others, once on each machine: what is quicker to build
    than to send. Functions must be defined at the top of a module.
    """

    def __init__(
        self,
        function: Callable[..., Any],
        *arguments: Any,
        prepare: Callable[..., tuple[Any, ...]] | None = None,
    ) -> None:
        self.function = function
        self.arguments = arguments
        self.prepare = prepare
        self._lock = threading.Lock()
        self._ready: tuple[Any, ...] | None = None

    @property
    def values(self) -> tuple[Any, ...]:
        return tuple(x.value if isinstance(x, Fixed) else x for x in self.arguments)

    def __call__(self, part: Range, *more: Any) -> Any:
        with self._lock:
            if self._ready is None:
                self._ready = self.prepare(*self.values) if self.prepare else self.values
        return self.function(*self._ready, *part, *more)
