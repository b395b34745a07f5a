"""Further processes, for work that holds the interpreter lock or keeps global state.

`multiprocessing` would either fork a process that has threads, or run the user's script again.
A helper only imports the function that it is given.
"""

import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from motifsparse_cli.errors import LimitError

_PROGRAM = f"from {__name__} import serve; serve()"
_running: set["Helper"] = set()


class Helper:
    """It starts at once, so that its imports overlap with the caller's work."""

    def __init__(self, purpose: str) -> None:
        self._purpose = purpose
        paths = [str(Path(__file__).parents[2]), *filter(None, sys.path)]
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _PROGRAM],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(paths)},
            )
        except OSError as error:
            raise LimitError(f"cannot start a process for {purpose}: {error.strerror}") from None
        _running.add(self)

    def begin(self, function: Callable[..., Any], *arguments: Any) -> None:
        assert self._process.stdin
        with suppress(BrokenPipeError):  # it has ended, which `call` reports
            pickle.dump((function, arguments), self._process.stdin)
            self._process.stdin.flush()

    def call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """The function's result; or its exception is raised here."""
        assert self._process.stdout
        self.begin(function, *arguments)
        try:
            result, error = pickle.load(self._process.stdout)
        except (EOFError, pickle.UnpicklingError):
            raise LimitError(
                f"the process for {self._purpose} ended with code {self._process.wait()}; "
                "too little memory is the usual cause"
            ) from MemoryError()
        if error:
            raise error
        return result

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        _running.discard(self)
        self.kill()
        with suppress(OSError), self._process:
            pass


def stop_helpers() -> None:
    for helper in list(_running):
        helper.close()


def kill_helpers() -> None:
    """On a signal. Closing would wait for a pipe that the halted main thread is reading."""
    for helper in list(_running):
        helper.kill()


def serve() -> None:
    """In the helper: answer calls until the caller has gone."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints is a message
    with suppress(EOFError, BrokenPipeError):
        while True:
            function, arguments = pickle.load(sys.stdin.buffer)
            answer: tuple[Any, Exception | None]
            try:
                answer = function(*arguments), None
            except Exception as error:
                answer = None, error
            pickle.dump(answer, answers)
            answers.flush()
    os._exit(0)
