"""Work that can run on another machine, which a closure cannot."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

Value = TypeVar("Value")
Range = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Fixed(Generic[Value]):
    """An argument that many tasks share. A worker gets it once, and keeps it while this lives."""

    value: Value


class Task:
    """task((first, stop), ...) is function(*arguments, first, stop, ...), with Fixed unwrapped.

    `prepare` first turns the arguments into others, once on each machine: what is quicker to build
    than to send. Functions must be defined at the top of a module.
    """

    def __init__(
        self,
        function: Callable[..., Any],
        *arguments: Any,
        prepare: Callable[..., tuple[Any, ...]] | None = None,
    ) -> None:
        self.function, self.arguments, self.prepare = function, arguments, prepare
        self._lock = threading.Lock()
        self._ready: tuple[Any, ...] | None = None

    def __call__(self, part: Range, *more: Any) -> Any:
        with self._lock:
            if self._ready is None:
                values = tuple(x.value if isinstance(x, Fixed) else x for x in self.arguments)
                self._ready = self.prepare(*values) if self.prepare else values
        return self.function(*self._ready, *part, *more)
