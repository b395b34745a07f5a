"""The commands and their errors. Nothing heavy is imported, so --help answers at once."""

import sys
import traceback
from contextlib import suppress

import click

from motifsparse_cli import __version__
from motifsparse_cli.cli.commands.census import census_command
from motifsparse_cli.cli.commands.cluster import cluster_command
from motifsparse_cli.cli.commands.compare import compare_command
from motifsparse_cli.cli.commands.enumerate import enumerate_command
from motifsparse_cli.cli.commands.sparsify import sparsify_command
from motifsparse_cli.cli.commands.strength import strength_command
from motifsparse_cli.cli.commands.verify_cuts import verify_cuts_command
from motifsparse_cli.cli.commands.weigh import weigh_command
from motifsparse_cli.errors import LimitError, MotifsparseError, as_flag, spelled
from motifsparse_cli.words import printable

EXAMPLES = """\b
Examples:
  motifsparse sparsify graph.txt -o small.tsv
  motifsparse verify-cuts graph.txt small.tsv --epsilon 0.3
  motifsparse enumerate graph.txt --motif ffl --count

\b
Exit codes: 0 done; 1 a cut is over epsilon; 2 bad usage or input;
3 a resource failed or a limit was passed; 130 interrupted.
"""


@click.group(
    commands=[
        enumerate_command,
        weigh_command,
        strength_command,
        sparsify_command,
        verify_cuts_command,
        census_command,
        cluster_command,
        compare_command,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=EXAMPLES,
)
@click.version_option(__version__, prog_name="motifsparse")
def commands() -> None:
    """Shrink a graph while the weight of motif instances across every cut stays within 1 ± ε."""


def main() -> None:
    _prepare_streams()
    try:
        commands(prog_name="motifsparse")
    except MotifsparseError as error:
        _fail(str(error), error.exit_code)
    except MemoryError:
        _fail("the machine ran out of memory; a lower --memory makes it plan for less", 3)
    except Exception as error:  # Python's own exit code, 1, would read as a violated cut
        if {"-v", "--verbose"}.intersection(sys.argv):
            traceback.print_exc()
        _fail(f"{type(error).__name__}: {error} (-v shows where)", LimitError.exit_code)


def _prepare_streams() -> None:
    """Whatever the locale, printing a label must not fail."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError):
            stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]


def _fail(message: str, code: int) -> None:
    with suppress(OSError):
        click.echo(f"Error: {printable(spelled(message, as_flag))}", err=True)
    sys.exit(code)
