import re

import click

from motifsparse_cli.cli import flags
from motifsparse_cli.cli.help import Command
from motifsparse_cli.errors import as_flag
from motifsparse_cli.operations.defaults import KEEPS, SEEDS
from motifsparse_cli.ranges import ANY_ERROR
from motifsparse_cli.sparsify.goal import DEFAULT_EPSILON
from motifsparse_cli.sparsify.method_table import METHOD_NAMES

EXAMPLES = """\b
Examples:
  motifsparse compare graph.txt --plot errors.png
  motifsparse compare graph.txt --method fitted rounds --keep 0.1 0.3 --seeds 5 > runs.tsv
  motifsparse compare baskets.txt --hypergraph --report compare.html
"""


class _TakingLists(Command):
    """Lets --keep and --method take several values, which click has no form for."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        forms = {"--keep": r"[\d.]+(e-?\d+)?", "--method": "|".join(METHOD_NAMES)}
        spread: list[str] = []
        flag = ""  # the one that the words are values of
        for word in args:
            if flag and re.fullmatch(f"({forms[flag]})(,({forms[flag]}))*", word):
                if spread[-1] == flag:
                    spread.pop()
                spread += [f"{flag}={value}" for value in word.split(",")]
            else:
                flag = word if word in forms else ""
                spread.append(word)
        return super().parse_args(ctx, spread)


@click.command("compare", cls=_TakingLists, epilog=EXAMPLES)
@click.argument("graph", type=flags.FILE)
@flags.motif()
@flags.hypergraph
@flags.never_induced
@click.option(
    "--method",
    type=click.Choice(METHOD_NAMES),
    multiple=True,
    metavar="METHOD...",
    help="Any of sparsify's.  [default: fitted resistance uniform; for a hypergraph, balanced "
    "replaces resistance]",
)
@flags.number(
    "--keep",
    multiple=True,
    metavar="FRACTION...",
    help=f"The shares of the edges to try.  [default: {' '.join(map(str, KEEPS))}]",
)
@flags.number(
    "--seeds",
    default=SEEDS,
    metavar="N",
    help=f"How many to try, counting from --seed.  [default: {SEEDS}]",
)
@flags.number(
    "--epsilon",
    ANY_ERROR,
    default=DEFAULT_EPSILON,
    metavar="E",
    help=f"The error that the summary and the plot judge by.  [default: {DEFAULT_EPSILON}]",
)
@flags.reports
@flags.common
def command(graph: str, **given: object) -> None:
    """Compare methods by cut error, size and time.

    A terminal gets a table; a pipe or a file gets a row for each run.
    """
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.operations.compare import Compare, Run
    from motifsparse_cli.report.comparison import ComparisonReport

    with running(Compare, given, [graph], "table") as job:
        comparison = job.operation.run(job.read(graph), job.executor)
        report = ComparisonReport(comparison)
        if job.result.is_terminal:
            job.write_lines(report.lines())
        else:
            job.write_cells([Run._fields, *comparison.runs])
        job.outputs.write_reports(report.facts(), report.page_parts(as_flag), [report.figure()])
        job.summary = report.conclusions()
