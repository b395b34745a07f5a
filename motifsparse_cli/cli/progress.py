"""Standard error: messages, and on a terminal a progress bar below them."""

import os
import sys
import threading
import time
from contextlib import suppress
from typing import Any

from motifsparse_cli.errors import as_flag, spelled
from motifsparse_cli.forecast import StageClock
from motifsparse_cli.units import format_seconds
from motifsparse_cli.words import printable

LOG_SECONDS = 15  # between the lines that -v gives a long stage
SETTLING_SECONDS = 1.5  # of a stage, before its pace says anything
SETTLING_SHARE = 0.005  # likewise: a stage may start with work that does not show


def for_terminal(text: str) -> str:
    """With its options as flags, and nothing in it that could steer a terminal."""
    return printable(spelled(text, as_flag))


class Messages:
    def __init__(self, quiet: bool, verbose: bool) -> None:
        self._quiet = quiet or sys.stderr is None
        self._verbose = verbose
        self._started = time.monotonic()
        self._stage = ""
        self._clock = StageClock(SETTLING_SECONDS, SETTLING_SHARE)
        self._logged = 0.0
        self._lock = threading.RLock()
        shows_bar = not self._quiet and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._bar: Any = _progress_bar() if shows_bar else None

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def say(self, *lines: str) -> None:
        if not self._quiet:
            self._print(lines)

    def insist(self, *lines: str) -> None:
        """With or without -q."""
        self.say(*lines)
        self.say_if_quiet(*lines)

    def say_if_quiet(self, *lines: str) -> None:
        """What must be seen, of a summary that -q has hidden."""
        if self._quiet and sys.stderr is not None:
            self._print(lines)

    def _print(self, lines: tuple[str, ...]) -> None:
        with self._lock, suppress(OSError):
            for line in map(for_terminal, lines):
                if self._bar and self._bar.live.is_started:
                    self._bar.console.out(line, highlight=False)
                else:
                    os.write(2, line.encode(sys.stderr.encoding, "backslashreplace") + b"\n")

    def progress(self, stage: str, fraction: float | None) -> None:
        with self._lock:
            name = stage.partition(":")[0]
            is_new = name != self._stage
            self._stage = name
            if is_new:
                self._clock = StageClock(SETTLING_SECONDS, SETTLING_SHARE)
            left = self._clock.left(self.seconds, fraction)
            text = stage if left is None else f"{stage}; about {format_seconds(left)} left"
            if self._verbose and (is_new or self.seconds > self._logged + LOG_SECONDS):
                self._logged = self.seconds
                done = f" ({fraction:.0%})" if fraction else ""
                self.say(f"[{self.seconds:6.2f} s] {text}{'' if is_new else done}")
            if self._bar:
                task = self._bar.tasks[0]
                task.description = for_terminal(text)
                task.completed = fraction or 0
                task.total = None if fraction is None else 1.001  # at 1 the clock would stop
                if is_new:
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
