"""Behaviour in pipelines, cron and Make, with real processes."""

import os
import pty
import resource
import signal
import stat
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import pytest

COMMAND = f"{sys.executable} -m motifsparse_cli"


@pytest.fixture
def shell(tmp_path, samples):
    def call(script, **options):
        script = script.replace("TOOL", COMMAND).replace("TINY", str(samples / "tiny.txt"))
        command = ["/bin/bash", "-o", "pipefail", "-c", script]
        return subprocess.run(
            command, cwd=tmp_path, capture_output=True, text=True, timeout=240, **options
        )

    return call


@pytest.fixture
def clique(tmp_path):
    (tmp_path / "k").write_text("".join(f"{a} {b}\n" for a, b in combinations(range(200), 2)))


def test_pipes_devices_and_substitution(shell):
    ran = shell(
        """set -e
        gzip -c TINY | TOOL weigh - -q > piped
        echo first > log; TOOL weigh <(cat TINY) -q -o /dev/stdout >> log
        mkfifo fifo; cat fifo > named & TOOL weigh TINY -q -o fifo; wait
        TOOL weigh TINY -q -o >(cat > substituted); wait $!
        cmp piped named; cmp piped substituted; cmp log <(echo first; cat piped); test -p fifo
        wc -l < piped"""
    )
    assert (ran.returncode, ran.stdout.strip(), ran.stderr) == (0, "10", "")


def test_head_ends_quietly(shell, clique):
    ran = shell("TOOL enumerate k --motif clique5 -q | head -n 2")
    assert (ran.returncode, ran.stdout.count("\n"), ran.stderr) == (0, 2, "")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_leaves_the_old_file_and_nothing_else(tmp_path, clique, number):
    (tmp_path / "out").write_text("old")
    house = "a-b,b-c,c-d,d-a,a-e,b-e"  # which has no closed form
    endless = f"weigh k --motif {house} --pipeline enumeration --threads 1 -v -o out"
    with subprocess.Popen(
        f"{COMMAND} {endless}".split(),
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        next(line for line in process.stderr if "Weighing" in line)
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(1)
        process.send_signal(number)
        assert process.wait(60) == (-9 if number == signal.SIGKILL else 130)
        assert "Traceback" not in process.stderr.read()
    assert (tmp_path / "out").read_text() == "old"
    if number != signal.SIGKILL or hasattr(os, "O_TMPFILE"):
        assert sorted(path.name for path in tmp_path.iterdir()) == ["k", "out"]


def test_a_full_disk_leaves_the_old_file(shell, tmp_path, clique):
    (tmp_path / "out").write_text("old")
    ran = shell(
        "TOOL weigh k -q -o out",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)),
    )
    assert (ran.returncode, ran.stderr) == (3, "Error: cannot write out: file too large\n")
    assert {path.name: path.read_text()[:3] for path in tmp_path.iterdir()} == {
        "k": "0 1",
        "out": "old",
    }


def test_outputs_are_checked_before_anything_is_read(cli, samples):
    Path("g").write_text((samples / "tiny.txt").read_text())
    Path("link").symlink_to("g")
    for flags, cause in (
        ("-o nowhere/x", "no such file"),
        ("-o .", "directory"),
        ("-o link", "also an input"),
        ("-o x.gml", "cannot write x.gml as .gml"),
        ("-o x --report x", "two outputs"),
        ("-o x --report nowhere/r.json", "no such file"),
    ):
        code, _, err = cli("sparsify", "g", *flags.split())
        assert code == 2 and cause in err and "Read" not in err
    assert sorted(os.listdir()) == ["g", "link"]


def test_replacing_keeps_links_and_permissions(cli, samples):
    Path("real").touch(0o640)
    Path("link").symlink_to("real")
    assert cli("weigh", samples / "tiny.txt", "-q", "-o", "link") == (0, "", "")
    assert Path("link").is_symlink() and Path("real").read_text().count("\n") == 10
    assert stat.S_IMODE(Path("real").stat().st_mode) == 0o640


@pytest.mark.parametrize("no_colour", ["", "1"])
def test_a_terminal_gets_progress_and_inert_labels(tmp_path, no_colour):
    (tmp_path / "g").write_text("[red]a\t\x1b]0;b\x07\n")
    ours, theirs = pty.openpty()
    environment = os.environ | {"TERM": "xterm-256color", "NO_COLOR": no_colour}
    process = subprocess.Popen(
        [*COMMAND.split(), "weigh", "g"],
        cwd=tmp_path,
        stdout=theirs,
        stderr=theirs,
        env=environment,
    )
    os.close(theirs)
    seen = b""
    with pytest.raises(OSError):  # how a terminal says that it has been closed
        while True:
            seen += os.read(ours, 4096)
    assert process.wait() == 0
    assert b"Reading" in seen and b"[red]a\t\\x1b]0;b\\x07\t0" in seen and b"\x1b]" not in seen
    assert (b"\x1b[33m" in seen) != bool(no_colour)


def test_help_and_completion_load_nothing_heavy(shell):
    ran = shell(f"{sys.executable} -X importtime -m motifsparse_cli sparsify --help")
    assert "Examples" in ran.stdout and "numpy" not in ran.stderr
    ran = shell(
        "_MOTIFSPARSE_COMPLETE=bash_complete "
        "COMP_WORDS='motifsparse weigh --motif cl' COMP_CWORD=3 TOOL"
    )
    assert ran.stdout.split() == ["plain,clique4", "plain,clique5"]


def test_eight_copies_share_a_cold_cache_in_an_empty_environment(shell, tmp_path):
    ran = shell(
        "for i in 1 2 3 4 5 6 7 8; do TOOL enumerate TINY --count & done; wait",
        env={"NUMBA_CACHE_DIR": str(tmp_path / "cache")},
    )
    assert ran.stdout == "5\n" * 8
    assert "Compiling" in ran.stderr and "\x1b" not in ran.stderr
