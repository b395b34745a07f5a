"""Stops at once on Ctrl-C or SIGTERM.

Python runs a signal's handler only between statements of the main thread, which may be minutes away
inside a kernel. So a second thread watches for the signal, tidies up and ends the process.
"""

import os
import signal
import socket
import threading
import time
from collections.abc import Callable
from contextlib import suppress

STOPPING = ("SIGINT", "SIGTERM", "SIGHUP")  # by name, since Windows lacks the last
INTERRUPTED = 130  # the exit code
TIDY_SECONDS = 1.0

tidy_ups: list[Callable[[], object]] = []


def install() -> None:
    reader, writer = socket.socketpair()
    writer.setblocking(False)
    signal.set_wakeup_fd(writer.detach())
    for number in signal.Signals:
        # An ignored signal stays so, as nohup and & ask.
        if number.name in STOPPING and signal.getsignal(number) is not signal.SIG_IGN:
            # Sleeping halts the main thread, and frees the interpreter lock for the watcher.
            signal.signal(number, lambda *_: time.sleep(2 * TIDY_SECONDS))
    threading.Thread(target=_watch, args=(reader,), daemon=True).start()


def _watch(reader: socket.socket) -> None:
    reader.recv(1)
    tidying = threading.Thread(target=_tidy, daemon=True)  # a blocked terminal must not hold us
    try:
        tidying.start()
        tidying.join(TIDY_SECONDS)
    except (RuntimeError, MemoryError):  # no room for a thread
        _tidy()
    finally:
        os._exit(INTERRUPTED)


def _tidy() -> None:
    for tidy_up in tidy_ups:
        with suppress(Exception):
            tidy_up()
