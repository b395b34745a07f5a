"""Connects to a Dask scheduler, or starts one on loopback."""

import logging
import multiprocessing
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from multiprocessing import resource_tracker
from typing import Any

from motifsparse_cli import __version__
from motifsparse_cli.errors import InputError, LimitError, option
from motifsparse_cli.runtime.cores import available_cores
from motifsparse_cli.runtime.executor import Executor, Listener
from motifsparse_cli.runtime.extras import require_extra
from motifsparse_cli.runtime.thread_room import fit_threads

CONNECT_SECONDS = 4
LOOPBACK = "127.0.0.1"

_local_folders: list[str] = []


@contextmanager
def executor_for(
    scheduler: str | None, threads: int | None, memory: int, listener: Listener | None = None
) -> Iterator[Executor]:
    """On this machine's threads, or on the scheduler at an address, or on a "local" cluster."""
    wanted = threads or available_cores()  # now, since Dask sets OMP_NUM_THREADS for its workers
    threads = fit_threads(wanted)
    if listener and threads < wanted:
        listener.say(f"Note: the cap on memory leaves room for {threads} of {wanted} threads")
    if scheduler is None:
        yield Executor(threads, memory, listener)
        return
    require_extra("distributed", "distributed", option("scheduler"))
    from motifsparse_cli.runtime.dask_executor import DaskExecutor

    with ExitStack() as stack:
        log = logging.getLogger("distributed")  # what matters in it becomes our own error
        stack.callback(log.setLevel, log.level)
        log.setLevel(logging.CRITICAL)
        if scheduler == "local":
            scheduler = _start_local(stack, threads)
        client = stack.enter_context(_connect(scheduler))
        _check_workers(client)
        yield DaskExecutor(client, threads, memory, listener)


def remove_local_cluster() -> None:
    """Stop its workers and remove its files. A process about to end on a signal calls it too."""
    while _local_folders:
        for worker in multiprocessing.active_children():
            worker.kill()
        shutil.rmtree(_local_folders.pop(), ignore_errors=True)


def _start_local(stack: ExitStack, workers: int) -> str:
    """The address of a new cluster, which ends with the stack."""
    import dask
    from distributed import LocalCluster

    folder = tempfile.mkdtemp(prefix="motifsparse-")
    _local_folders.append(folder)
    stack.callback(remove_local_cluster)
    # After a signal, Python's tracker tidies Dask's semaphores. Started so, it does that quietly.
    sys.warnoptions.append("ignore")
    resource_tracker.ensure_running()
    sys.warnoptions.pop()
    stack.enter_context(dask.config.set({"temporary-directory": folder}))
    cluster = LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host=LOOPBACK,
        memory_limit=0,
        silence_logs=logging.CRITICAL,
        # Dask serves status pages even with no dashboard; by default on every interface.
        dashboard_address=f"{LOOPBACK}:0",
        scheduler_kwargs={"dashboard": False},
    )
    return stack.enter_context(cluster).scheduler_address


def _connect(address: str) -> Any:
    from distributed import Client
    from distributed.comm import get_address_host_port

    try:
        get_address_host_port(address, strict=False)
    except (ValueError, KeyError, NotImplementedError):
        raise InputError(
            f"{option('scheduler')} {address}: give local, or an address such as tcp://host:8786"
        ) from None
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, TypeError, ValueError) as error:
        cause = "" if isinstance(error, OSError) else f" ({error})"
        raise LimitError(
            f"no Dask scheduler answered at {address} within {CONNECT_SECONDS} s{cause}; "
            f"check the address, or use {option('scheduler', 'local')}"
        ) from None


def _check_workers(client: Any) -> None:
    def version() -> str | None:  # nested, so that it is sent whole and needs nothing of ours
        try:
            import motifsparse_cli
        except ImportError:
            return None
        return motifsparse_cli.__version__

    for worker, theirs in client.run(version, on_error="ignore").items():
        if theirs != __version__:
            has = f"has motifsparse {theirs}" if theirs else "lacks motifsparse"
            raise LimitError(f"the worker at {worker} {has}; install version {__version__} there")
