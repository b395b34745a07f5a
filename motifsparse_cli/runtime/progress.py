"""How far a pass has come, also within one long range."""

import threading
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from typing import Any

from motifsparse_cli.runtime.work import Range, Ranges

_running: ContextVar[tuple["Progress", Any] | None] = ContextVar("running", default=None)


class Progress:
    """Of a pass over these items. `report` gets the fraction of it that is done."""

    def __init__(self, items: Sequence[Any], report: Callable[[float], object]) -> None:
        self._items = items
        self._report = report
        self._lock = threading.Lock()
        self._done = 0.0
        self._reached: dict[Range, float] = {}

    def reach(self, item: Any, fraction: float = 1) -> None:
        """So much of the item is done. Only a range from `split` may be done in part."""
        with self._lock:
            if isinstance(self._items, Ranges):
                gain = min(fraction, 1) - self._reached.get(item, 0)
                self._reached[item] = min(fraction, 1)
                self._done += gain * self._items.shares[item]
            elif fraction == 1:
                self._done += 1 / len(self._items)
            self._report(min(self._done, 1))

    def run(self, task: Callable[..., Any], item: Any, *more: Any) -> Any:
        token = _running.set((self, item))
        try:
            result = task(item, *more)
        finally:
            _running.reset(token)
        self.reach(item)
        return result


def reached(part: Range, fraction: float) -> None:
    """For a task to say how far it is through its range. A hub's may take hours."""
    running = _running.get()
    if running and running[1] == part and fraction < 1:
        running[0].reach(part, fraction)
