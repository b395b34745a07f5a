"""Standard error: messages, and on a terminal a progress bar below them."""

import os
import sys
import threading
import time
from contextlib import suppress
from typing import Any

from motifsparse_cli.errors import as_flag, spelled
from motifsparse_cli.words import printable


class Messages:
    def __init__(self, quiet: bool, verbose: bool) -> None:
        self._quiet, self._verbose = quiet or sys.stderr is None, verbose
        self._started, self._stage = time.monotonic(), ""
        self._lock = threading.RLock()
        self._bar: Any = None
        if not self._quiet and sys.stderr.isatty() and os.environ.get("TERM") != "dumb":
            self._bar = _progress_bar()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def say(self, text: str) -> None:
        if self._quiet:
            return
        text = spelled(text, as_flag)
        with self._lock, suppress(OSError):
            if self._bar and self._bar.live.is_started:
                self._bar.console.out(printable(text), highlight=False)
            else:
                os.write(2, printable(text).encode(sys.stderr.encoding, "backslashreplace") + b"\n")

    def progress(self, stage: str, fraction: float | None) -> None:
        with self._lock:
            name, shown = stage.partition(":")[0], self._stage
            if self._verbose and name != shown:
                self.say(f"[{self.seconds:6.2f} s] {stage}")
            self._stage = name
            if self._bar:
                task = self._bar.tasks[0]
                task.description, task.completed = printable(stage), fraction or 0
                task.total = None if fraction is None else 1.001  # at 1 the clock would stop
                if name != shown:
                    self._bar.start()

    def hide_bar(self) -> None:
        """Until the next stage: the terminal is needed for something else."""
        with self._lock:
            if self._bar and self._bar.live.is_started:
                self._bar.stop()


def _progress_bar() -> Any:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    bar = Progress(
        BarColumn(24),
        TimeElapsedColumn(),
        TextColumn("{task.description}", markup=False),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    bar.add_task("")
    return bar
