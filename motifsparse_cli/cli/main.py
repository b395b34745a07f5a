"""The commands and their errors. Nothing heavy is imported, so --help answers at once."""

import sys
import traceback
from contextlib import suppress
from typing import NoReturn

import click

from motifsparse_cli import __version__
from motifsparse_cli.caps import caps, is_shortage
from motifsparse_cli.cli.capped import shortage
from motifsparse_cli.cli.commands import (
    census,
    cluster,
    compare,
    cut,
    enumerate,
    sparsify,
    strength,
    verify_cuts,
    weigh,
)
from motifsparse_cli.cli.help import Commands
from motifsparse_cli.cli.progress import for_terminal
from motifsparse_cli.errors import OUT_OF_MEMORY, LimitError, MotifsparseError

EXAMPLES = """\b
Examples:
  motifsparse sparsify graph.txt -o small.tsv
  motifsparse verify-cuts graph.txt small.tsv --epsilon 0.3
  motifsparse cut graph.txt --around ann --using small.tsv
  motifsparse census graph.txt --null 100
  motifsparse cluster graph.txt --motif clique4 --method partition --clusters 8

\b
Exit codes: 0 done; 1 a cut is over epsilon; 2 bad usage or input;
3 a resource failed, a limit was passed, or a bug; 130 interrupted.
"""


@click.group(
    cls=Commands,
    commands=[
        enumerate.command,
        weigh.command,
        strength.command,
        sparsify.command,
        verify_cuts.command,
        census.command,
        cut.command,
        cluster.command,
        compare.command,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=EXAMPLES,
)
@click.version_option(__version__, prog_name="motifsparse")
def commands() -> None:
    """Shrink a graph while the weight of motif instances across every cut stays within 1 ± ε.

    A motif is a small pattern, such as a triangle. Each command has its own --help.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):  # whatever the locale, printing a label must not fail
        with suppress(AttributeError):
            stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        commands(prog_name="motifsparse")
    except Exception as error:  # Python's own exit code, 1, would read as a violated cut
        _report(error)


def _report(error: Exception) -> None:
    if caps() and is_shortage(error):
        _fail(shortage())
    if isinstance(error, MotifsparseError):
        _fail(str(error), error.exit_code)
    if isinstance(error, MemoryError):
        _fail(OUT_OF_MEMORY)
    if {"-v", "--verbose"}.intersection(sys.argv):
        traceback.print_exc()
    _fail(
        f"this is a bug in motifsparse {__version__}, and no fault of the input "
        f"({type(error).__name__}: {error}). Please report it in the project's issue tracker, "
        "with the command, what it prints with -v, and if you can the input"
    )


def _fail(message: str, code: int = LimitError.exit_code) -> NoReturn:
    with suppress(OSError):
        click.echo(f"Error: {for_terminal(message)}", err=True)
    sys.exit(code)
