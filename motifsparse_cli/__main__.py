"""The process around the commands."""

import gc
import os
import sys
from contextlib import suppress

from motifsparse_cli.caps import caps, is_shortage
from motifsparse_cli.cli import capped, signals


def launch() -> None:
    for descriptor in range(3):
        try:
            os.fstat(descriptor)
        except OSError:  # a closed stream's number would go to the next file opened
            os.open(os.devnull, os.O_RDONLY)
    # threadpoolctl cannot limit Apple's Accelerate, which reads this when it is loaded.
    os.environ["VECLIB_MAXIMUM_THREADS"] = "1"
    # OpenBLAS would start a thread for each core, with 40 MB each, that we never use.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    gc.set_threshold(100_000)  # importing and compiling make countless objects, and little garbage
    try:
        code = capped.run_capped(_run) if caps() else _run()
    except Exception as error:  # a cap can be too low even for click
        if caps() and is_shortage(error):
            capped.fail(capped.shortage())
        raise
    os._exit(code)  # unloading Numba in good order takes a quarter second


def _run() -> int:
    signals.install()  # before the imports, which an early Ctrl-C would break into
    from motifsparse_cli.cli.main import main

    code = 0
    try:
        main()
    except SystemExit as stop:
        code = int(stop.code or 0)
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, AttributeError):
            stream.flush()
    return code


if __name__ == "__main__":
    launch()
