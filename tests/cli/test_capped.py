"""Runs under `ulimit -v` and `ulimit -d`, with real processes."""

import os
import re
import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has these caps")

AMPLE = "-v 1500000"
# The command, with a statement that runs when the graph is about to be read.
PROGRAM = """
import mmap, os, sys, threading, time
from motifsparse_cli.__main__ import launch
from motifsparse_cli.caps import MB, room

def fill(left):
    global held
    held = mmap.mmap(-1, room() - left, flags=mmap.MAP_PRIVATE)

def before_reading(event, arguments):
    if event == "open" and str(arguments[0]).endswith("tiny.txt"):
        exec(os.environ.pop("STATEMENT", ""))

sys.addaudithook(before_reading)
launch()
"""


@pytest.fixture
def start(tmp_path, samples):
    started = []

    def call(cap, *arguments, statement="", **variables):
        arguments = arguments or ("weigh", samples / "tiny.txt", "-q", "-o", "out")
        limited = ["bash", "-c", f'ulimit {cap}; exec "$@"', "-"]
        process = subprocess.Popen(
            [*limited, sys.executable, "-c", PROGRAM, *arguments],
            cwd=tmp_path,
            env=os.environ | {"STATEMENT": statement} | variables,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        started.append(process)
        return process

    yield call
    for process in started:
        with process:
            process.kill()


def ending(process):
    messages = process.communicate(timeout=120)[1]
    return process.returncode, messages


def refusal(process, cap):
    code, messages = ending(process)
    assert (code, messages.count("\n")) == (3, 1), messages
    assert f"(ulimit {cap})" in messages
    return messages


@pytest.mark.parametrize("cap", ["-v 24000", "-v 300000", "-v 450000", "-d 20000", "-d 150000"])
def test_a_low_cap_is_refused_with_the_need(start, tmp_path, cap):
    assert "needs about" in refusal(start(cap), cap)
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize("flag", ["-v", "-d"])
def test_the_cap_that_is_named_suffices_for_any_threads(start, samples, flag):
    weigh = "weigh", samples / "tiny.txt", "--threads", "64"
    assert ending(start(AMPLE, *weigh))[0] == 0  # compiles
    cap = f"{flag} 100000"
    named = re.findall(r"ulimit (-. \d+)", refusal(start(cap), cap))[-1]
    code, messages = ending(start(named, *weigh))
    assert code == 0 and "room for 1 of 64 threads" in messages


def test_help_needs_no_room(start):
    assert ending(start("-v 100000", "sparsify", "--help")) == (0, "")


def test_parquet_is_refused_before_it_loads(start):
    process = start(AMPLE, statement="fill(100 * MB); import pyarrow")
    assert "with Parquet" in refusal(process, AMPLE)


def test_compiling_is_refused_before_it_starts(start, tmp_path):
    process = start(AMPLE, statement="fill(60 * MB)", NUMBA_CACHE_DIR=str(tmp_path))
    assert "to compile" in refusal(process, AMPLE)


def test_blas_needs_no_more_room_once_the_work_has_begun(start):
    products = "a = numpy.eye(200); a @ a; scipy.linalg.blas.dgemm(1, a, a)"
    statement = f"import numpy, scipy; fill(16 * MB); {products}; sys.exit(0)"
    assert ending(start(AMPLE, statement=statement)) == (0, "")


@pytest.mark.parametrize(
    "statement",
    [
        "bytearray(2000 * MB)",
        "fill(4 * MB); threading.Thread().start()",
        "raise ImportError('libx.so: failed to map segment from shared object')",
        "fill(MB // 2); time.sleep(600)",
        "from motifsparse_cli.runtime.helpers import Helper; Helper('x').call(os.abort)",
        "os.abort()",
        "os._exit(1)",  # as OpenBLAS does
    ],
)
def test_a_later_failure_names_the_cap_and_keeps_the_old_file(start, tmp_path, statement):
    (tmp_path / "out").write_text("old")
    refusal(start(AMPLE, statement=statement), AMPLE)
    assert [(x.name, x.read_text()) for x in tmp_path.iterdir()] == [("out", "old")]


def test_other_endings_keep_their_codes(start):
    assert ending(start(AMPLE, statement="sys.exit(1)")) == (1, "")
    assert ending(start(AMPLE, "weigh", "missing"))[0] == 2
    assert "this is a bug" in ending(start(AMPLE, statement="1 / 0"))[1]


@pytest.mark.parametrize(("number", "code"), [(signal.SIGTERM, 130), (signal.SIGKILL, -9)])
def test_a_signal_ends_the_run_even_with_no_room_for_a_thread(start, number, code):
    process = start(AMPLE, statement="fill(4 * MB); print(flush=True); time.sleep(600)")
    process.stdout.readline()
    process.send_signal(number)
    assert ending(process) == (code, "")  # the pipes close only once the child has gone too
